using System.Globalization;
using Prebind.Html;

namespace Prebind.Values;

/// <summary>How a control spells its value.</summary>
/// <param name="Kind">The control's kind.</param>
/// <param name="Culture">The culture of its text.</param>
/// <param name="Format">The composite format that the view showed it in, such as <c>{0:C}</c>.</param>
internal readonly record struct Notation(ControlKind Kind, CultureInfo Culture, string? Format = null)
{
    /// <summary>Whether a person writes the text, and not the view, a script or the browser.</summary>
    public bool IsTyped => Kind != ControlKind.Hidden && !Kind.HasChoices && !Kind.IsInvariant;

    /// <summary>What follows the colon in the format; empty where it has none.</summary>
    public string Specifier => Split().Specifier;

    public static Notation Of(Control control, CultureInfo typed) =>
        new(control.Kind, control.Kind.IsInvariant ? CultureInfo.InvariantCulture : typed, control.Format);

    /// <summary>The text without the words that the format puts before and after the value.</summary>
    public string WithoutLiterals(string text)
    {
        var (before, _, after) = Split();
        var rest = text.AsSpan().Trim();
        rest = rest.StartsWith(before) ? rest[before.Length..] : rest;
        rest = rest.EndsWith(after) ? rest[..^after.Length] : rest;
        return rest.Trim().ToString();
    }

    private (string Before, string Specifier, string After) Split()
    {
        var open = Format?.IndexOf("{0", StringComparison.Ordinal) ?? -1;
        var close = open < 0 ? -1 : Format!.IndexOf('}', open);
        if (close < 0)
        {
            return ("", "", "");
        }

        var colon = Format!.IndexOf(':', open, close - open);
        return (Format[..open].Trim(), colon < 0 ? "" : Format[(colon + 1)..close], Format[(close + 1)..].Trim());
    }
}
