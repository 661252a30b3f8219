using System.Globalization;
using System.Numerics;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Values;

/// <summary>Parses the common types, plainly spelled, without MVC's binders. A parser gives null for all that it is not sure of.</summary>
internal static class Parsers
{
    private static readonly Dictionary<Type, Func<string, NumberStyles, CultureInfo, object?>> Numbers = new()
    {
        [typeof(sbyte)] = Number<sbyte>,
        [typeof(byte)] = Number<byte>,
        [typeof(short)] = Number<short>,
        [typeof(ushort)] = Number<ushort>,
        [typeof(int)] = (text, styles, culture) => int.TryParse(text, styles, culture, out var value) ? Boxes.Of(value) : null,
        [typeof(uint)] = Number<uint>,
        [typeof(long)] = Number<long>,
        [typeof(ulong)] = Number<ulong>,
        [typeof(decimal)] = Number<decimal>,
        [typeof(double)] = Number<double>,
        [typeof(float)] = Number<float>,
    };

    public static bool IsNumber(Type type) => Numbers.ContainsKey(type);

    public static bool IsFraction(Type type) => type == typeof(decimal) || type == typeof(double) || type == typeof(float);

    public static bool IsFinite(object? value) => value switch
    {
        double wide => double.IsFinite(wide),
        float narrow => float.IsFinite(narrow),
        _ => true,
    };

    public static Func<string, CultureInfo, object?>? For(Type type)
    {
        if (Numbers.TryGetValue(type, out var parse))
        {
            var styles = IsFraction(type) ? NumberStyles.Float : NumberStyles.Integer;
            return (text, culture) => parse(text, styles, culture);
        }

        return type switch
        {
            { IsEnum: true } => (text, _) => ParseEnum(type, text),
            _ when type == typeof(bool) => (text, _) => bool.TryParse(text, out var value) ? Boxes.Of(value) : null,
            _ when type == typeof(Guid) => (text, _) => Guid.TryParse(text, out var value) ? value : null,
            _ when type == typeof(DateOnly) => (text, culture) => IsGregorian(culture) ? HtmlDates.DateOf(text) : null,
            _ when type == typeof(DateTime) => ParseDateTime,
            _ => null,
        };
    }

    /// <summary>Parses text of the invariant culture.</summary>
    public static object? ParseNumber(Type type, string text, NumberStyles styles) =>
        Numbers[type](text, styles, CultureInfo.InvariantCulture);

    private static object? ParseEnum(Type type, string text) =>
        !text.Contains(',') && Enum.TryParse(type, text, ignoreCase: true, out var value) && Enum.IsDefined(type, value) ? value : null;

    private static object? ParseDateTime(string text, CultureInfo culture) =>
        IsGregorian(culture) && HtmlDates.MinuteOf(text) is { } minute ? minute : (object?)DateText.Parse(text, culture);

    private static bool IsGregorian(CultureInfo culture) => culture.DateTimeFormat.Calendar is GregorianCalendar;

    private static object? Number<T>(string text, NumberStyles styles, CultureInfo culture)
        where T : struct, INumberBase<T> =>
        T.TryParse(text, styles, culture, out var value) && T.IsFinite(value) ? value : null;
}
