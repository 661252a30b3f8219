using System.Globalization;

namespace Prebind.Values;

/// <summary>Dates and times of day as people type them: in the view's format, or else as loosely as the culture allows.</summary>
internal static class DateText
{
    private const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;

    // A day that only some years have, as 29 February, comes round within this many in each calendar.
    private const int YearsToTry = 12;

    public static bool Reads(Type type) =>
        type == typeof(DateTime) || type == typeof(DateTimeOffset) || type == typeof(DateOnly) || type == typeof(TimeOnly);

    /// <summary>As MVC does it: a text with an offset gives UTC.</summary>
    public static DateTime? Parse(string text, CultureInfo culture) => DateTime.TryParse(text, culture, Styles, out var time) ? time : null;

    /// <summary>A <see cref="DateTimeOffset"/> without an offset is given as a <see cref="DateTime"/>.</summary>
    public static object? Read(Type type, string text, Notation notation)
    {
        var pattern = DatePattern.Of(notation);
        var culture = notation.Culture;
        text = notation.WithoutLiterals(text);
        var plain = Keyboard.Normalize(text);
        if (pattern is not null && (ReadExactly(type, text, pattern, culture) ?? ReadExactly(type, plain, pattern, culture)) is { } exact)
        {
            return exact;
        }

        culture = pattern is { IsCustom: true, HasDate: true } ? InOrderOf(pattern, culture) : culture;
        return ReadLoosely(type, text, culture) ?? (plain == text ? null : ReadLoosely(type, plain, culture));
    }

    /// <summary>Whether the text has just the parts that the format has. A user may type more.</summary>
    public static bool Follows(string text, DatePattern pattern, Notation notation) =>
        new[] { text, Keyboard.Normalize(text) }
            .Any(spelling => ReadExactly(typeof(DateTime), notation.WithoutLiterals(spelling), pattern, notation.Culture) is not null);

    private static object? ReadExactly(Type type, string text, DatePattern pattern, CultureInfo culture)
    {
        if (!pattern.LacksYear)
        {
            return ReadExactly(type, text, pattern.Text, pattern, culture);
        }

        return Enumerable.Range(0, YearsToTry)
            .Select(back => DateTime.UtcNow.AddYears(-back).ToString("yyyy", culture))
            .Select(year => ReadExactly(type, $"{text}|{year}", $"{pattern.Text}|yyyy", pattern, culture))
            .FirstOrDefault(value => value is not null);
    }

    private static object? ReadExactly(Type type, string text, string format, DatePattern pattern, CultureInfo culture)
    {
        try
        {
            if (type == typeof(DateOnly) && pattern.IsFixed)
            {
                return DateOnly.TryParseExact(text, format, culture, DateTimeStyles.None, out var date) ? date : null;
            }

            if (type == typeof(DateTimeOffset) && pattern.HasOffset)
            {
                return DateTimeOffset.TryParseExact(text, format, culture, DateTimeStyles.None, out var instant) ? instant : null;
            }

            return DateTime.TryParseExact(text, format, culture, Styles, out var time) ? As(type, time) : null;
        }
        catch (FormatException)
        {
            // The format itself is not valid. The view has shown no value in it yet, or it would have thrown.
            return null;
        }
    }

    private static object? ReadLoosely(Type type, string text, CultureInfo culture)
    {
        if (type == typeof(DateOnly))
        {
            return DateOnly.TryParse(text, culture, out var date) ? date : null;
        }

        if (type == typeof(TimeOnly))
        {
            return TimeOnly.TryParse(text, culture, out var timeOfDay) ? timeOfDay : null;
        }

        var time = Parse(text, culture);
        if (type == typeof(DateTimeOffset) && time is { Kind: DateTimeKind.Utc })
        {
            return DateTimeOffset.TryParse(text, culture, out var instant) ? instant : null;
        }

        return time;
    }

    private static object As(Type type, DateTime time) => type switch
    {
        _ when type == typeof(DateOnly) => DateOnly.FromDateTime(time),
        _ when type == typeof(TimeOnly) => TimeOnly.FromDateTime(time),
        _ => time,
    };

    /// <summary>.NET takes the order of day and month from these patterns. Under dd/MM/yyyy, 5/6/22 is in June for everyone.</summary>
    private static CultureInfo InOrderOf(DatePattern pattern, CultureInfo culture)
    {
        var copy = (CultureInfo)culture.Clone();
        copy.DateTimeFormat.ShortDatePattern = pattern.Order;
        copy.DateTimeFormat.MonthDayPattern = pattern.Order.Replace("y", "", StringComparison.Ordinal).Trim('/');
        return copy;
    }
}
