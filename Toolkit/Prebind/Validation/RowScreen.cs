using Prebind.Html;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind.Validation;

/// <summary>
/// Tells cheaply that rows break no rule. A post's untouched rows then need no edits, which exist only to have errors hung on them.
/// </summary>
internal static class RowScreen
{
    /// <summary>False where one may break a rule, or where only its validators can tell.</summary>
    public static bool AllPass(this RuleCatalog rules, TypeModel type, object?[] rows)
    {
        if (rules.AppValidator is not null || rules.Of(type).Length > 0
            || !Array.TrueForAll(rows, row => row is null || row.GetType() == type.Type))
        {
            return false;
        }

        foreach (var property in type.Properties.Where(property => !property.IsComputed))
        {
            var own = rules.Of(property);
            var isPlain = property is { Shape.Kind: ShapeKind.Value, IsBindingRequired: false, IsAutomatic: true };
            if (!isPlain || !Array.TrueForAll(own, rule => rule.Screen is not null) || !AllPass(property, own, rows))
            {
                return false;
            }
        }

        return true;
    }

    private static bool AllPass(Property property, Rule[] rules, object?[] rows)
    {
        // An unset date is required even where no rule says so, and a text that is left out counts as null.
        var mayBeDate = property.Shape.Type is { IsValueType: true, IsPrimitive: false } type && !Parsers.IsNumber(type);
        if (rules.Length == 0 && !mayBeDate)
        {
            return true;
        }

        var takesNull = Array.TrueForAll(rules, rule => rule.IsSureToPass(null));
        foreach (var row in rows)
        {
            var value = row is null ? null : property.Get(row);
            if ((value is "" && !takesNull) || (mayBeDate && DateParts.IsUnset(value, ControlKind.Date)))
            {
                return false;
            }

            foreach (var rule in rules)
            {
                if (!rule.IsSureToPass(value))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
