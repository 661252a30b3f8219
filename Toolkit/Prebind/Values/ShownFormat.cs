using System.Globalization;
using Prebind.Html;

namespace Prebind.Values;

/// <summary>Tells the format of a control that no helper wrote, from the text that it shows for its value.</summary>
internal static class ShownFormat
{
    private static readonly string[] Percentages = [.. Enumerable.Range(0, 7).Select(digits => $"{{0:P{digits}}}")];
    private static readonly string[] Currencies = [.. Enumerable.Range(0, 5).Select(digits => $"{{0:C{digits}}}")];
    private static readonly string[] PlainNumbers = ["{0}", "{0:N0}", "{0:N1}", "{0:N2}", "{0:F0}", "{0:F1}", "{0:F2}"];

    private static readonly string[] Dates =
    [
        .. from date in new[] { "dd/MM/yyyy", "d/M/yyyy", "dd.MM.yyyy", "d.M.yyyy", "dd-MM-yyyy", "MM/dd/yyyy", "M/d/yyyy", "MM-dd-yyyy" }
           from time in new[] { "", " HH:mm", " HH:mm:ss" }
           select $"{{0:{date}{time}}}",
    ];

    /// <summary>Null where the text needs no format to be read, or none is certain.</summary>
    public static string? Infer(object value, string shown, CultureInfo culture)
    {
        var read = ValueText.Read(value.GetType(), shown, new Notation(ControlKind.Text, culture));
        if (Parsers.IsNumber(value.GetType()))
        {
            return read is null ? InferNumber(value, shown, culture) : null;
        }

        return DayOf(read) == DayOf(value) ? null : FirstThatShows(Dates, value, shown, culture);
    }

    private static string? InferNumber(object value, string shown, CultureInfo culture)
    {
        var percentage = FirstThatShows(Percentages, value, shown, culture);
        var withUnit = PlainNumbers.Select(format => WithUnit(format, value, shown, culture)).FirstOrDefault(format => format is not null);

        // 0% does not tell whether 20% is stored as 0.2 or as 20.
        if (percentage is not null)
        {
            return withUnit is null ? percentage : null;
        }

        return FirstThatShows(Currencies, value, shown, culture) ?? withUnit;
    }

    /// <summary>The format with the words that stand round the number, as in <c>2.5 kg</c>.</summary>
    private static string? WithUnit(string format, object value, string shown, CultureInfo culture) =>
        shown.Split(ValueText.Show(value, culture, format)) is [var before, var after]
        && !(before + after).Any(character => char.IsDigit(character) || character is '{' or '}')
            ? before + format + after
            : null;

    private static string? FirstThatShows(string[] formats, object value, string shown, CultureInfo culture) =>
        Array.Find(formats, format => ValueText.Show(value, culture, format) == shown);

    private static DateOnly? DayOf(object? value) => value switch
    {
        DateOnly day => day,
        DateTime time => DateOnly.FromDateTime(time),
        DateTimeOffset instant => DateOnly.FromDateTime(instant.DateTime),
        _ => null,
    };
}
