using System.Globalization;
using Prebind.Html;

namespace Prebind.Values;

/// <summary>Other spellings to offer a type's own converter, such as NodaTime's, when it has refused the text as posted.</summary>
internal static class Respellings
{
    private static readonly string[] IsoFormats = ["yyyy-MM-ddTHH:mm:ss.FFFFFFF", "yyyy-MM-dd", "HH:mm:ss.FFFFFFF"];

    /// <summary>Each spelling, with the test that the value which it converts to must pass.</summary>
    public static IEnumerable<(string Text, Predicate<object?> Fits)> Of(string text, Notation notation)
    {
        var plain = Keyboard.Normalize(text);
        if (plain != text)
        {
            yield return (plain, _ => true);
        }

        // A browser drops zero seconds.
        if (notation.Kind is ControlKind.Time or ControlKind.DateTime && plain.Count(character => character == ':') == 1)
        {
            yield return (plain + ":00", _ => true);
        }
        else if (notation.Kind == ControlKind.Month)
        {
            yield return (plain + "-01", _ => true);
        }
        else if (notation.IsTyped && TimeOf(text, notation) is { } time)
        {
            // Such types show themselves in the culture, but convert only from ISO 8601.
            foreach (var format in IsoFormats)
            {
                yield return (time.ToString(format, CultureInfo.InvariantCulture), value => ShowsAs(value, time, notation));
            }
        }
    }

    private static bool ShowsAs(object? value, DateTime time, Notation notation) =>
        value is IFormattable && TimeOf(ValueText.Show(value, notation.Culture, notation.Format), notation) == time;

    private static DateTime? TimeOf(string text, Notation notation) => (DateTime?)DateText.Read(typeof(DateTime), text, notation);
}
