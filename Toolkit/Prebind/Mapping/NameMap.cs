using System.Collections;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Mapping;

/// <summary>The built-in mapper: members of the same name and type, flattened or nested.</summary>
internal sealed class NameMap : FormMap
{
    public NameMap(TypeModel entity, TypeModel form, string owner, TypeModel[] enclosing)
        : base(entity, form)
    {
        if (enclosing.Contains(form) || !form.CanCreate)
        {
            var cause = form.CanCreate ? "contains itself" : "cannot be created";
            throw new InvalidOperationException($"`{owner}`: the form type `{form.Type.Name}` {cause}, so it cannot be filled by name.");
        }

        foreach (var member in form.Properties)
        {
            if ((!member.IsComputed || form.IsConstructorParameter(member)) && !member.Attributes.OfType<FormOnlyAttribute>().Any())
            {
                Links[member] = LinkOf(member, owner, [.. enclosing, form]);
            }
        }
    }

    public override object ToForm(object entity, IServiceProvider services)
    {
        var values = new List<(Member, object?)>();
        foreach (var (member, link) in Links)
        {
            var shape = member.Shape;
            if (link.Path.Read(entity) is { } value)
            {
                values.Add((member, Copy(value, shape, link, services)));
            }
            else if (shape.Metadata.IsReferenceOrNullableType && shape.Kind is not (ShapeKind.Rows or ShapeKind.ValueList))
            {
                values.Add((member, null));
            }
        }

        return Form.Create(values);
    }

    public override IEnumerable<EntityWrite> WritesOf(RowEdit row, object? entity, IServiceProvider services)
    {
        foreach (var edit in row.OwnFields())
        {
            if (edit.Plan.Entity is { } target && (edit.IsWrite || (entity is null && edit.IsRequested)))
            {
                yield return new(target.Path, ValueFor(target, edit), edit);
            }
        }
    }

    private static object? Copy(object value, Shape shape, MemberLink link, IServiceProvider services)
    {
        var linked = link is { Inner: null, Path.Last.Shape: { KeyedType: not null } held } ? held : null;
        return shape.Kind switch
        {
            ShapeKind.Rows or ShapeKind.ValueList => shape.Collection.Create([.. CollectionType.Items(value).Select(CopyOne)]),
            ShapeKind.Dictionary => Activator.CreateInstance(shape.DictionaryClass, value),
            _ => CopyOne(value),
        };

        object? CopyOne(object? item) => item is null ? null : linked?.KeyOf(item) ?? link.Inner?.ToForm(item, services) ?? item;
    }

    private static object? ValueFor(FieldPlan target, FieldEdit edit)
    {
        if (target.LinkedType is not null)
        {
            var before = KeysIn(edit.Old);
            var after = KeysIn(edit.New);
            return target.Shape.Kind == ShapeKind.Rows
                ? new LinkChange([.. after.Except(before)], [.. before.Except(after)])
                : new LinkChange([.. after.Where(key => !KeyText.IsUnset(key))], Removed: null);
        }

        return target.Shape.Kind == ShapeKind.ValueList && edit.New is not null
            ? target.Shape.Collection.Create(CollectionType.Items(edit.New))
            : edit.New;
    }

    private static object?[] KeysIn(object? value) => value is null or (IEnumerable and not string) ? CollectionType.Items(value) : [value];

    private MemberLink LinkOf(Property member, string owner, TypeModel[] enclosing)
    {
        var claim = $"`{owner}`: `{Form.Type.Name}.{member.Name}`";
        var steps = FindByName(Entity, member.Name) ?? throw new InvalidOperationException(
            $"{claim} has nowhere to go in `{Entity.Type.Name}`."
            + Spelling.Suggestion(member.Name, Entity.Properties.Select(property => property.Name))
            + " If it belongs to the form alone, mark it [FormOnly].");
        var path = new MemberPath(steps);
        var from = member.Shape;
        var to = path.Last.Shape;
        return (from.Kind, to.Kind) switch
        {
            (ShapeKind.Object, ShapeKind.Object) =>
                new MemberLink(path, IsExact: false, new NameMap(to.Model, from.Model, owner, enclosing)),
            (ShapeKind.Rows, ShapeKind.Rows) =>
                new MemberLink(path, IsExact: false, new NameMap(to.Element.Model, from.Element.Model, owner, enclosing), KeepsOrder: true),
            _ when Fits(from, to) => new MemberLink(path, IsExact: true),
            _ => throw new InvalidOperationException(
                $"{claim} is a `{from.Type.Name}`, but `{Entity.Type.Name}.{path.Text}` is a `{to.Type.Name}`. "
                + "Give them one type, or map them with an `IFormMapper`."),
        };
    }

    private static bool Fits(Shape from, Shape to) => (from.Kind, to.Kind) switch
    {
        (ShapeKind.Value, ShapeKind.Object) or (ShapeKind.ValueList, ShapeKind.Rows) =>
            to.KeyedType?.Key[0].Shape.Type == ClrTypes.Underlying(from.Kind == ShapeKind.Value ? from.Type : from.Element.Type),
        (ShapeKind.ValueList, ShapeKind.ValueList) => from.Element.Type == to.Element.Type,
        (ShapeKind.Dictionary, ShapeKind.Dictionary) =>
            from.Element.Kind == ShapeKind.Value && from.DictionaryTypes!.SequenceEqual(to.DictionaryTypes!),
        _ => ClrTypes.Underlying(from.Type) == ClrTypes.Underlying(to.Type),
    };
}
