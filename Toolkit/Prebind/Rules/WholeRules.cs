using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>
/// Knows whether a row must be validated though a post leaves it untouched: for a handler's own rules, and for values that are not stored.
/// </summary>
internal sealed class WholeRules
{
    private readonly HashSet<string> _handlers = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<TypeModel> _seen = [];
    private bool _hasUnstoredValue;

    public WholeRules(RowPlan rows) => VisitRows(rows);

    public bool ApplyTo(string handler) => _hasUnstoredValue || _handlers.Contains(handler);

    private void VisitRows(RowPlan rows)
    {
        _hasUnstoredValue |= !rows.IsStored && rows.Type.Metadata.HasValidators != false;
        Visit(rows, rows.Type, []);
    }

    private void Visit(RowPlan rows, TypeModel type, Member[] prefix)
    {
        if (!_seen.Add(type))
        {
            return;
        }

        NoteHandlers(type.Attributes);
        foreach (var property in type.Properties.Where(property => !property.IsComputed))
        {
            var plan = rows.Field(new MemberPath([.. prefix, property]));
            if (plan.Standing.NeverBeneath is not null)
            {
                continue;
            }

            NoteHandlers(property.Attributes);
            _hasUnstoredValue |= !plan.IsStored && (property.Metadata.HasValidators != false || property.IsBindingRequired);
            if (property.Shape.Kind == ShapeKind.Object && property.Stored is not { IsReference: true })
            {
                Visit(rows, property.Shape.Model, plan.Path.Steps);
            }
            else if (property.Shape.Kind == ShapeKind.Rows && !plan.IsManyToMany)
            {
                VisitRows(plan.PlanOfRows());
            }
        }
    }

    private void NoteHandlers(IEnumerable<object> attributes) =>
        _handlers.UnionWith(attributes.OfType<ValidateOnlyAttribute>().SelectMany(only => only.Handlers));
}
