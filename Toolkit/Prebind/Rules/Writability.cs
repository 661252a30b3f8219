using System.Collections;
using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>How an object takes a write: in place, or by being rebuilt and replaced in its parent.</summary>
/// <param name="CanReplaceRoot">False where a handler or a context holds on to the bound object itself.</param>
internal readonly record struct Writability(bool CanReplaceRoot)
{
    /// <summary>Rows may be reached through a backing field. A list of values behind a read-only view is meant to be read-only.</summary>
    public static bool CanFill(Property collection, object? owner) => !collection.IsComputed
        && (collection.Shape.Kind == ShapeKind.Rows || owner is null || collection.Shape.Collection.CanFill(collection.Get(owner)));

    public static bool CanRebuild(Owner owner, Member member)
    {
        if (owner is { Original: null, Type.CanCreate: false })
        {
            return false;
        }

        if (member is not Property { HasPublicSetter: false } property)
        {
            return true;
        }

        // A private setter says that only the object itself changes the member, and a stored entity is never replaced.
        var isImmutableValue = property.Info.SetMethod is null && owner.Type!.Stored is not { IsEntity: true };
        return owner.Type!.IsConstructorParameter(property) && (owner.IsNew || isImmutableValue);
    }

    public bool IsInPlace(Owner owner, Member member) => owner.Original is not null && member switch
    {
        Item => owner.Original is IDictionary { IsReadOnly: false },
        Property property => owner.Original is not ValueType && property.HasPublicSetter && (!property.IsInitOnly || KeepsIdentity(owner)),
        _ => true,
    };

    // EF Core knows a tracked object by its identity.
    private bool KeepsIdentity(Owner owner) =>
        owner.Type!.Stored is { IsTracked: true } stored ? !owner.IsNew || stored.IsEntity : owner.Parent is null && !CanReplaceRoot;
}
