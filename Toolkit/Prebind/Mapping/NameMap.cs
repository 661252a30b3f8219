using System.Collections;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Metadata;

namespace Prebind.Mapping;

/// <summary>The built-in mapper: members of the same name and type, flattened or nested.</summary>
internal sealed class NameMap : FormMap
{
    public NameMap(TypeModel entity, TypeModel form, string owner, TypeModel[] enclosing)
        : base(entity, form)
    {
        if (enclosing.Contains(form) || !form.CanCreate)
        {
            throw new InvalidOperationException(
                $"`{owner}`: the form type `{form.Type.Name}` {(form.CanCreate ? "contains itself" : "cannot be created")}, so it cannot be filled by name.");
        }

        foreach (var member in form.Properties.Where(
            member => (!member.IsComputed || form.IsConstructorParameter(member)) && !member.Attributes.OfType<FormOnlyAttribute>().Any()))
        {
            var claim = $"`{owner}`: `{form.Type.Name}.{member.Name}`";
            var path = new MemberPath(FindByName(entity, member.Name) ?? throw new InvalidOperationException(
                $"{claim} has nowhere to go in `{entity.Type.Name}`.{Spelling.Suggestion(member.Name, entity.Properties.Select(property => property.Name))} "
                + "If it belongs to the form alone, mark it [FormOnly]."));
            var (from, to) = (member.Shape, path.Last.Shape);
            Links[member] = (from.Kind, to.Kind) switch
            {
                (ShapeKind.Object, ShapeKind.Object) => new(path, false, new NameMap(to.Model, from.Model, owner, [.. enclosing, form])),
                (ShapeKind.Rows, ShapeKind.Rows) =>
                    new(path, false, new NameMap(to.Element.Model, from.Element.Model, owner, [.. enclosing, form]), KeepsOrder: true),
                _ when Fits(from, to) => new(path, true),
                _ => throw new InvalidOperationException(
                    $"{claim} is a `{from.Type.Name}`, but `{entity.Type.Name}.{path.Text}` is a `{to.Type.Name}`. "
                    + "Give them one type, or map them with an `IFormMapper`."),
            };
        }
    }

    public override object ToForm(object entity, IServiceProvider services)
    {
        var values = new List<(Member, object?)>();
        foreach (var (member, link) in Links)
        {
            var (shape, value) = (member.Shape, link.Path.Read(entity));
            if (value is null && (shape.Kind is ShapeKind.Rows or ShapeKind.ValueList || !shape.Metadata.IsReferenceOrNullableType))
            {
                continue;
            }

            var key = link.Inner is null ? link.Path.Last.Shape.LinkedType?.Key[0] : null;
            values.Add((member, value is null ? null : shape.Kind switch
            {
                ShapeKind.Rows or ShapeKind.ValueList => shape.Collection.Create([.. CollectionType.Items(value).Select(Copy)]),
                ShapeKind.Dictionary => Activator.CreateInstance(shape.DictionaryClass, value),
                _ => Copy(value),
            }));

            object? Copy(object? item) => item is null ? null : key?.Get(item) ?? link.Inner?.ToForm(item, services) ?? item;
        }

        return Form.Create(values);
    }

    public override IEnumerable<EntityWrite> WritesOf(ScopeEdit scope, object? entity, IServiceProvider services)
    {
        foreach (var edit in scope.OwnFields())
        {
            if (edit.Plan.Entity is { } target && (edit.Verdict == Verdict.Written || (entity is null && edit.IsRequested)))
            {
                yield return new(target.Path, ValueFor(target, edit), edit);
            }
        }
    }

    private static object? ValueFor(FieldPlan target, FieldEdit edit)
    {
        if (target.LinkedType is not null)
        {
            var (before, after) = (KeysIn(edit.Old), KeysIn(edit.New));
            return target.Shape.Kind == ShapeKind.Rows
                ? new LinkChange([.. after.Except(before)], [.. before.Except(after)])
                : new LinkChange([.. after], null);
        }

        return target.Shape.Kind == ShapeKind.ValueList && edit.New is not null
            ? target.Shape.Collection.Create(CollectionType.Items(edit.New))
            : edit.New;

        static object?[] KeysIn(object? value) => value is IEnumerable and not string or null ? CollectionType.Items(value) : [value];
    }

    private static bool Fits(Shape from, Shape to) => (from.Kind, to.Kind) switch
    {
        (ShapeKind.Value, ShapeKind.Object) or (ShapeKind.ValueList, ShapeKind.Rows) =>
            to.LinkedType?.Key[0].Shape.Type == ClrTypes.Underlying(from.Kind == ShapeKind.Value ? from.Type : from.Element.Type),
        (ShapeKind.ValueList, ShapeKind.ValueList) => from.Element.Type == to.Element.Type,
        (ShapeKind.Dictionary, ShapeKind.Dictionary) =>
            from.Element.Kind == ShapeKind.Value && from.DictionaryTypes!.SequenceEqual(to.DictionaryTypes!),
        _ => ClrTypes.Underlying(from.Type) == ClrTypes.Underlying(to.Type),
    };
}
