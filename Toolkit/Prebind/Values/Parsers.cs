using System.Globalization;
using System.Numerics;

namespace Prebind.Values;

/// <summary>Parses the common types without MVC's binders. A parser gives null for all that it is not sure of.</summary>
internal static class Parsers
{
    private static readonly object True = true;
    private static readonly object False = false;

    public static object Box(bool value) => value ? True : False;

    public static bool IsNumber(Type type) => IsFraction(type) || (!type.IsEnum && Type.GetTypeCode(type)
        is TypeCode.SByte or TypeCode.Byte or TypeCode.Int16 or TypeCode.UInt16
        or TypeCode.Int32 or TypeCode.UInt32 or TypeCode.Int64 or TypeCode.UInt64);

    public static bool IsFraction(Type type) => type == typeof(decimal) || type == typeof(double) || type == typeof(float);

    public static bool IsFinite(object? value) => value switch
    {
        double wide => double.IsFinite(wide),
        float narrow => float.IsFinite(narrow),
        _ => true,
    };

    public static Func<string, CultureInfo, object?>? For(Type type) => type switch
    {
        { IsEnum: true } => (text, _) => ParseEnum(type, text),
        _ when type == typeof(int) => Number<int>(NumberStyles.Integer),
        _ when type == typeof(long) => Number<long>(NumberStyles.Integer),
        _ when type == typeof(short) => Number<short>(NumberStyles.Integer),
        _ when type == typeof(byte) => Number<byte>(NumberStyles.Integer),
        _ when type == typeof(decimal) => Number<decimal>(NumberStyles.Float),
        _ when type == typeof(double) => Number<double>(NumberStyles.Float),
        _ when type == typeof(float) => Number<float>(NumberStyles.Float),
        _ when type == typeof(bool) => (text, _) => bool.TryParse(text, out var value) ? Box(value) : null,
        _ when type == typeof(Guid) => (text, _) => Guid.TryParse(text, out var value) ? value : null,
        _ when type == typeof(DateOnly) => (text, _) => ParseIsoDate(text),
        _ when type == typeof(DateTime) => (text, culture) => ParseDateTime(text, culture),
        _ => null,
    };

    /// <summary>The types of time that MVC's binders convert, for comparing two spellings.</summary>
    public static object? ParseTime(Type type, string text, CultureInfo culture) => type switch
    {
        _ when type == typeof(TimeOnly) && TimeOnly.TryParse(text, culture, out var time) => time,
        _ when type == typeof(TimeSpan) && TimeSpan.TryParse(text, culture, out var span) => span,
        _ when type == typeof(DateTimeOffset) => ParseDateTime(text, culture),
        _ => null,
    };

    private static object? ParseEnum(Type type, string text) =>
        !text.Contains(',') && Enum.TryParse(type, text, ignoreCase: true, out var value) && Enum.IsDefined(type, value) ? value : null;

    private static DateOnly? ParseIsoDate(string text) =>
        CultureInfo.CurrentCulture.Calendar is GregorianCalendar
        && DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : null;

    private static DateTime? ParseDateTime(string text, CultureInfo culture) =>
        DateTime.TryParse(text, culture, DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces, out var time) ? time : null;

    private static Func<string, CultureInfo, object?> Number<T>(NumberStyles styles)
        where T : struct, INumberBase<T> =>
        (text, culture) => T.TryParse(text, styles, culture, out var value) && T.IsFinite(value) ? value : null;
}
