using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using Prebind.Metadata;
using Prebind.Sealing;

namespace Prebind.Binding;

/// <summary>
/// Adds to an unsealed post the fields that it could have named and did not, as a partial post leaves those of its form uncovered.
/// They are never written. They are there to be validated.
/// </summary>
internal sealed class LeftOutFields(Subject subject, PrebindOptions options, string handler, JsonSerializerOptions? json)
{
    private readonly HashSet<object> _seenRows = new(IdentityComparer.Instance);

    public ValueTask AddAsync(OpenScope root, ScopePlan plan) => AddAsync(root, plan, root.Type, "", [root.Type]);

    private async ValueTask AddAsync(OpenScope scope, ScopePlan plan, TypeModel type, string prefix, TypeModel[] enclosing)
    {
        foreach (var property in type.Properties)
        {
            if (scope.Type.Paths.Resolve(prefix + property.Name, scope.Instance) is not { } path)
            {
                continue;
            }

            var field = plan.Field(path);
            if (field.TraversalRefusal is not null || (property.IsComputed && !type.IsConstructorParameter(property)))
            {
                continue;
            }

            if (property.Shape.Kind == ShapeKind.Rows && !field.IsManyToMany)
            {
                await AddRowsAsync(scope, field);
                continue;
            }

            if (!scope.Mentions(path) && IsField(field))
            {
                scope.Add(NameOf(field), path, new PostedValue { State = FieldState.Uncovered });
            }
            else if (property.Shape.Kind == ShapeKind.Object)
            {
                await AddObjectAsync(scope, field, enclosing);
            }
        }
    }

    private async ValueTask AddObjectAsync(OpenScope scope, FieldPlan field, TypeModel[] enclosing)
    {
        var property = field.Path.Property;
        var isNavigation = property.Stored?.Navigates is not null;
        var value = isNavigation ? null : field.Path.Read(scope.Instance);
        var type = value is null ? property.Shape.Model : subject.Store.Types.Of(value);
        var belongsToOwner = !isNavigation && (value is not null || property.Metadata.IsRequired);

        // A recursive type is followed only as deep as the post goes.
        if (scope.Mentions(field.Path) || (belongsToOwner && !enclosing.Contains(type)))
        {
            await AddAsync(scope, field.Scope, type, field.Path.Text + ".", [.. enclosing, type]);
        }
    }

    private async ValueTask AddRowsAsync(OpenScope scope, FieldPlan field)
    {
        var checksUntouched = field.RowPlan(field.Shape.Element.Model).WholeRules.ApplyTo(handler);
        if (!scope.Mentions(field.Path) && !checksUntouched && !HasExplicitRule(field))
        {
            return;
        }

        var rows = await scope.RowsAsync(NameOf(field), field.Path, subject, options);
        for (var index = 0; checksUntouched && index < rows.Items.Length; index++)
        {
            if (rows.Items[index] is { } item && !rows.Rows.ContainsKey(index) && _seenRows.Add(item))
            {
                var row = rows.At(index);
                row.IsLeftOut = true;
                row.Place = json is null ? "" : $"{scope.Place}{JsonPatchReader.PlaceOf(field.Path, json)}[{index}]";
            }
        }

        foreach (var row in rows.Rows.Values.Where(row => !row.IsRemoved))
        {
            await AddAsync(row, field.RowPlan(row.Type), row.Type, "", [row.Type]);
        }
    }

    // A row's navigation is not required just for being non-nullable: the post may give its foreign key.
    private static bool IsField(FieldPlan field) => field.Shape.Kind switch
    {
        ShapeKind.Value or ShapeKind.ValueList or ShapeKind.File => true,
        ShapeKind.Object => field.Shape.Stored is { IsReference: true } && (field.Scope.Rows is null || HasExplicitRule(field)),
        _ => HasExplicitRule(field),
    };

    private static bool HasExplicitRule(FieldPlan field) => field.Path.Property.Attributes.OfType<ValidationAttribute>().Any();

    private string NameOf(FieldPlan field) =>
        field.Scope.Rows is null && subject.Names.Prefix.Length > 0 ? $"{subject.Names.Prefix}.{field.Path.Text}" : field.Path.Text;
}
