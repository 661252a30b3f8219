using System.Globalization;
using System.Text.RegularExpressions;

namespace Prebind.Values;

/// <summary>The format of a date or time, and the parts of it that this shows.</summary>
internal sealed partial class DatePattern
{
    private readonly string _letters;

    private DatePattern(string specifier, DateTimeFormatInfo culture)
    {
        IsCustom = specifier.Length > 1;
        Text = specifier switch
        {
            "d" => culture.ShortDatePattern,
            "D" => culture.LongDatePattern,
            "f" => $"{culture.LongDatePattern} {culture.ShortTimePattern}",
            "F" => culture.FullDateTimePattern,
            "g" => $"{culture.ShortDatePattern} {culture.ShortTimePattern}",
            "G" => $"{culture.ShortDatePattern} {culture.LongTimePattern}",
            "m" or "M" => culture.MonthDayPattern,
            "t" => culture.ShortTimePattern,
            "T" => culture.LongTimePattern,
            "y" or "Y" => culture.YearMonthPattern,
            _ => specifier,
        };
        _letters = IsFixed ? "yMdH" : Literal().Replace(Text, "");
    }

    public string Text { get; }

    /// <summary>Whether it is one of .NET's formats that no pattern of the culture stands for, such as <c>O</c>.</summary>
    public bool IsFixed => Text.Length == 1;

    /// <summary>Whether it is the view's own, and so may have another order than the culture's.</summary>
    public bool IsCustom { get; }

    public bool HasDate => _letters.AsSpan().ContainsAny("yMd");

    public bool HasTime => _letters.AsSpan().ContainsAny("Hhms");

    public bool LacksYear => HasDate && !_letters.Contains('y');

    public bool LacksCentury => !IsFixed && _letters.Count(letter => letter == 'y') is 1 or 2;

    public bool HasOffset => IsFixed ? Text is not "s" : _letters.AsSpan().ContainsAny('z', 'K');

    /// <summary>Whether it shows a <see cref="DateTime"/> converted to UTC, and does not say so.</summary>
    public bool ConvertsToUtc => Text is "U";

    /// <summary>Whether it shows a <see cref="DateTime"/> without a Kind as if that were the server's local time.</summary>
    public bool AssumesLocalTime => ConvertsToUtc || _letters.Contains('z');

    /// <summary>A short date with the day, month and year in this pattern's order.</summary>
    public string Order => string.Join('/', _letters.Where(letter => letter is 'd' or 'M' or 'y').Concat("dMy").Distinct());

    /// <summary>Null where the view has named no format.</summary>
    public static DatePattern? Of(Notation notation) =>
        notation.Specifier is { Length: > 0 } specifier ? new DatePattern(specifier, notation.Culture.DateTimeFormat) : null;

    [GeneratedRegex(@"'[^']*'|""[^""]*""|\\.|d{3,}")]
    private static partial Regex Literal();
}
