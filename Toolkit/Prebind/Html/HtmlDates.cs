namespace Prebind.Html;

/// <summary>Dates as HTML writes them. Taking them apart by position is far quicker than .NET's parsers, even the exact ones.</summary>
internal static class HtmlDates
{
    /// <summary>For <c>2026-02-03</c>; null for any other spelling.</summary>
    public static DateOnly? DateOf(ReadOnlySpan<char> text)
    {
        if (text is not [_, _, _, _, '-', _, _, '-', _, _])
        {
            return null;
        }

        var year = NumberOf(text[..4]);
        var month = NumberOf(text[5..7]);
        var day = NumberOf(text[8..]);
        var exists = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day) : null;
    }

    /// <summary>For <c>2026-02-03T04:05</c>; null for any other spelling.</summary>
    public static DateTime? MinuteOf(ReadOnlySpan<char> text)
    {
        if (text is not [.. var day, 'T', _, _, ':', _, _] || DateOf(day) is not { } date)
        {
            return null;
        }

        var hour = NumberOf(text[^5..^3]);
        var minute = NumberOf(text[^2..]);
        return hour is >= 0 and < 24 && minute is >= 0 and < 60 ? date.ToDateTime(new TimeOnly(hour, minute)) : null;
    }

    /// <summary>-1 where a character is no digit.</summary>
    private static int NumberOf(ReadOnlySpan<char> digits)
    {
        var number = 0;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            number = (number * 10) + (digit - '0');
        }

        return number;
    }
}
