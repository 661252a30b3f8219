using Prebind.Changes;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Mapping;

/// <summary>Where a form's member lives in the entity.</summary>
/// <param name="Path">The entity's member.</param>
/// <param name="IsExact">Whether the value is copied as it is.</param>
/// <param name="Inner">For a nested form object or its rows, their map.</param>
/// <param name="KeepsOrder">For rows, whether the form has all of the entity's, in their order.</param>
internal sealed record MemberLink(MemberPath Path, bool IsExact, FormMap? Inner = null, bool KeepsOrder = false);

/// <summary>One write that a form's changes mean for its entity.</summary>
internal sealed record EntityWrite(MemberPath Path, object? Value, FieldEdit? Source)
{
    /// <summary>
    /// Whether the mapping takes the value from elsewhere than the form, so that it is the app's write and not the user's.
    /// </summary>
    public bool IsStamp { get; init; }
}

/// <summary>Makes the maps that a mapping library knows.</summary>
internal interface IFormMapSource
{
    FormMap? Find(TypeModel entity, TypeModel form, string owner);
}

/// <summary>The mapping between one entity type and one form type.</summary>
internal abstract class FormMap(TypeModel entity, TypeModel form) : Mirror
{
    public override TypeModel Entity => entity;

    public TypeModel Form => form;

    /// <summary>The form's members that are known to correspond to one of the entity's.</summary>
    public Dictionary<Property, MemberLink> Links { get; } = [];

    /// <summary>The entity's paths that filling a form reads, so that their navigations can be loaded first.</summary>
    public virtual IEnumerable<MemberPath> Reads => Links.Values.Select(link => link.Path);

    public static FormMap Of(Target target) => (FormMap)target.Mirror!;

    public abstract object ToForm(object entity, IServiceProvider services);

    /// <summary>What the changed fields of a form object or row, its rows aside, write to its entity.</summary>
    public abstract IEnumerable<EntityWrite> WritesOf(RowEdit row, object? entity, IServiceProvider services);

    /// <summary>The changed fields of a form object or row that are filled from its entity, and that nothing carries back.</summary>
    public virtual IEnumerable<FieldEdit> OneWayEditsOf(RowEdit row, object? entity, IServiceProvider services) => [];

    /// <summary>Whether the member is filled from the entity.</summary>
    public virtual bool Fills(Member member) => false;

    /// <summary>The member of a form's row that holds this part of its entity's key.</summary>
    public virtual Property? MemberWith(Property key) => Form.Find(key.Name);

    public override (MemberPath Path, bool IsExact)? PathOf(MemberPath formPath) => Follow(formPath.Steps) is { } found
        ? (new MemberPath(found.Steps, formPath.RemovesItem ? formPath.Rest : "").OrItsLink, found.Link.IsExact)
        : null;

    public override Mirror? RowsOf(MemberPath formPath) => Follow(formPath.Steps)?.Link.Inner;

    public override object? CreateBlank(IServiceProvider services) => Entity.TryCreateBlank() is { } blank ? ToForm(blank, services) : null;

    /// <summary>
    /// The member of the same name; else, flattened, <c>Address.City</c> for <c>AddressCity</c>; else <c>Tags</c> for <c>TagIds</c>.
    /// </summary>
    protected static Member[]? FindByName(TypeModel type, string name)
    {
        if (type.Properties.FirstOrDefault(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } direct)
        {
            return [direct];
        }

        foreach (var branch in type.Branches)
        {
            if (branch.Shape.Kind == ShapeKind.Object && name.Length > branch.Name.Length
                && name.StartsWith(branch.Name, StringComparison.OrdinalIgnoreCase)
                && FindByName(branch.Shape.Model, name[branch.Name.Length..]) is { } rest)
            {
                // A linked entity's key names the link. It is never a change to that entity.
                return rest is [{ Stored.IsKey: true }] && branch.Stored?.Link is not null ? [branch] : [branch, .. rest];
            }
        }

        var links = type.Branches.FirstOrDefault(branch => branch.Shape.Kind == ShapeKind.Rows && NamesKeysOf(branch, name));
        return links is null ? null : [links];
    }

    private static bool NamesKeysOf(Property links, string name) => name.EndsWith("Ids", StringComparison.Ordinal)
        && (name[..^3] == (links.Shape.KeyedType ?? links.Shape.Element.Model).Type.Name || name[..^3] + "s" == links.Name);

    private (Member[] Steps, MemberLink Link)? Follow(Member[] steps)
    {
        if (steps[0] is not Property first || !Links.TryGetValue(first, out var link))
        {
            return null;
        }

        if (steps.Length == 1)
        {
            return (link.Path.Steps, link);
        }

        if (link.Inner is null)
        {
            return link.IsExact && steps[1] is Item ? ([.. link.Path.Steps, .. steps[1..]], link) : null;
        }

        return link.Inner.Follow(steps[1..]) is { } rest ? ([.. link.Path.Steps, .. rest.Steps], rest.Link) : null;
    }
}
