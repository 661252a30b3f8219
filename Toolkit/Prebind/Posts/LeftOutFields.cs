using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Posts;

/// <summary>
/// Adds to an unsealed post the fields that it could have named and did not, as a partial post leaves those of its form uncovered.
/// They are never written. They are there to be validated.
/// </summary>
internal sealed class LeftOutFields(
    FieldNames names, LoadedObject loaded, PrebindOptions options, string handler, JsonSerializerOptions? json)
{
    private readonly HashSet<object> _seenRows = new(IdentityComparer.Instance);

    public ValueTask AddAsync(UnsealedRow root, RowPlan plan) => AddAsync(root, plan, root.Type, "", [root.Type]);

    private async ValueTask AddAsync(UnsealedRow row, RowPlan plan, TypeModel type, string prefix, TypeModel[] enclosing)
    {
        foreach (var property in type.Properties)
        {
            if (row.Resolve(prefix + property.Name) is not { } path)
            {
                continue;
            }

            var field = plan.Field(path);
            if (field.Standing.NeverBeneath is not null || (property.IsComputed && !type.IsConstructorParameter(property)))
            {
                continue;
            }

            if (property.Shape.Kind == ShapeKind.Rows && !field.IsManyToMany)
            {
                await AddRowsAsync(row, field);
                continue;
            }

            if (!row.Mentions(path) && IsField(field))
            {
                row.Add(NameOf(field), path, new PostedValue { Intent = Intent.Uncovered });
            }
            else if (property.Shape.Kind == ShapeKind.Object)
            {
                await AddObjectAsync(row, field, enclosing);
            }
        }
    }

    private async ValueTask AddObjectAsync(UnsealedRow row, FieldPlan field, TypeModel[] enclosing)
    {
        var property = field.Path.Property;
        var isNavigation = property.Stored?.Navigates is not null;
        var value = isNavigation ? null : field.Path.Read(row.Instance);
        var type = value is null ? property.Shape.Model : loaded.Store.Types.Of(value);
        var belongsToOwner = !isNavigation && (value is not null || property.Metadata.IsRequired);

        // A recursive type is followed only as deep as the post goes.
        if (row.Mentions(field.Path) || (belongsToOwner && !enclosing.Contains(type)))
        {
            await AddAsync(row, field.Row, type, field.Path.Text + ".", [.. enclosing, type]);
        }
    }

    private async ValueTask AddRowsAsync(UnsealedRow row, FieldPlan field)
    {
        var checksUntouched = field.PlanOfRows().WholeRules.ApplyTo(handler);
        if (!row.Mentions(field.Path) && !checksUntouched && !HasExplicitRule(field))
        {
            return;
        }

        var collection = await row.CollectionAsync(NameOf(field), field.Path, loaded, options);
        for (var index = 0; checksUntouched && index < collection.Items.Length; index++)
        {
            if (collection.Items[index] is { } item && !collection.Rows.ContainsKey(index) && _seenRows.Add(item))
            {
                var inner = collection.At(index);
                inner.IsLeftOut = true;
                inner.Place = json is null ? "" : $"{row.Place}{JsonPatchReader.PlaceOf(field.Path, json)}[{index}]";
            }
        }

        foreach (var inner in collection.Rows.Values.Where(inner => !inner.IsRemoved))
        {
            await AddAsync(inner, field.PlanOfRows(inner.Type), inner.Type, "", [inner.Type]);
        }
    }

    // A row's navigation is not required just for being non-nullable: the post may give its foreign key.
    private static bool IsField(FieldPlan field) => field.Shape.Kind switch
    {
        ShapeKind.Value or ShapeKind.ValueList or ShapeKind.File => true,
        ShapeKind.Object => field.Shape.Stored is { IsReference: true } && (field.Row.Collection is null || HasExplicitRule(field)),
        _ => HasExplicitRule(field),
    };

    private static bool HasExplicitRule(FieldPlan field) => field.Path.Property.Attributes.OfType<ValidationAttribute>().Any();

    private string NameOf(FieldPlan field) => field.Row.Collection is null ? names.NameOf(field.Path.Text) : field.Path.Text;
}
