using System.Globalization;
using System.Text.RegularExpressions;

namespace Prebind.Values;

/// <summary>A <see cref="TimeSpan"/> as people type it. .NET reads 23:00:00 as hours, but 24:00:00 as days.</summary>
internal static partial class DurationText
{
    public static TimeSpan? Read(string text, Notation notation)
    {
        text = notation.WithoutLiterals(Keyboard.Normalize(text));
        if (notation.Specifier is { Length: > 1 } format)
        {
            if (TimeSpan.TryParseExact(text, [format, Padded().Replace(format, "$1")], notation.Culture, out var exact))
            {
                return exact;
            }

            // What follows would take minutes and seconds for hours and minutes.
            if (!format.Contains('h'))
            {
                return null;
            }
        }

        if (Clock().Match(text) is { Success: true } clock)
        {
            var hours = int.Parse(clock.Groups["hours"].ValueSpan, CultureInfo.InvariantCulture);
            var rest = clock.Groups["rest"].Value.Replace(',', '.');
            var withDays = string.Create(CultureInfo.InvariantCulture, $"{clock.Groups["sign"].Value}{hours / 24}.{hours % 24}{rest}");
            return TimeSpan.TryParse(withDays, CultureInfo.InvariantCulture, out var span) ? span : null;
        }

        return TimeSpan.TryParse(text, notation.Culture, out var parsed) ? parsed : null;
    }

    [GeneratedRegex(@"^(?<sign>-?)(?<hours>[0-9]{1,9})(?<rest>:[0-9]+(:[0-9]+([.,][0-9]+)?)?)\z")]
    private static partial Regex Clock();

    [GeneratedRegex(@"([hms])\1")]
    private static partial Regex Padded();
}
