using System.Globalization;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Values;

/// <summary>Turns a value into text and back. Whatever a view can show of a number, date or time, this reads.</summary>
internal static class ValueText
{
    /// <summary>Reading tries several spellings, each a copy of the text, and a post may hold megabytes.</summary>
    public const int LongestText = 1000;

    public static bool Reads(Type type) => Parsers.IsNumber(type) || DateText.Reads(type) || type == typeof(TimeSpan);

    /// <summary>Null where the text spells no value of the type, or could be misread.</summary>
    public static object? Read(Type type, string text, Notation notation) => type switch
    {
        _ when text.Length > LongestText => null,
        _ when Parsers.IsNumber(type) => NumberText.Read(type, text, notation),
        _ when type == typeof(TimeSpan) => DurationText.Read(text, notation),
        _ => DateText.Read(type, text, notation),
    };

    /// <summary>Never throws. A date that the culture's calendar lacks, or a format that the type lacks, is shown invariantly.</summary>
    public static string Show(object? value, CultureInfo culture, string? format = null)
    {
        try
        {
            return format is null ? Convert.ToString(value, culture) ?? "" : string.Format(culture, format, value);
        }
        catch (Exception exception) when (exception is FormatException or ArgumentOutOfRangeException)
        {
            return Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        }
    }

    /// <summary>A select's option for a value or key, however the view is likely to have spelled it.</summary>
    public static FormOption? OptionFor(FormField select, object? value)
    {
        string[] spellings = value switch
        {
            null => [""],
            Enum member => [member.ToString(), member.ToString("D")],
            _ =>
            [
                Show(value, CultureInfo.CurrentCulture),
                Show(value, CultureInfo.InvariantCulture),
                Show(ClrTypes.InnerValueOf(value) ?? value, CultureInfo.InvariantCulture),
            ],
        };
        var comparer = value is string ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return select.Main.Options?.Find(option => spellings.Contains(option.Value, comparer));
    }
}
