using System.Globalization;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;

namespace Prebind.Metadata;

/// <summary>Keys as text, to compare them and to carry them in a seal.</summary>
internal static class KeyText
{
    public static string Of(object? value) => value switch
    {
        null => "",
        string text => text,
        int number => number.ToString(CultureInfo.InvariantCulture),
        DateTime time => time.Ticks.ToString(CultureInfo.InvariantCulture),
        DateTimeOffset time => time.UtcTicks.ToString(CultureInfo.InvariantCulture),
        TimeOnly time => time.Ticks.ToString(CultureInfo.InvariantCulture),
        byte[] bytes => Convert.ToHexString(bytes),
        IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),
        _ => value.ToString() is { } text && text != value.GetType().ToString() ? text : OfFields(value),
    };

    /// <summary>Each part of a composite key carries its length, so that no two keys run together into the same text.</summary>
    public static string Join(IReadOnlyList<object?> parts) =>
        parts.Count == 1 ? Of(parts[0]) : string.Concat(parts.Select(Of).Select(part => $"{part.Length}:{part}"));

    /// <summary>The SHA-256 of the joined parts in hexadecimal, for a key whose parts a client chooses.</summary>
    public static string Hash(IReadOnlyList<object?> parts) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Join(parts))));

    public static bool IsUnset(object? value) =>
        value is null or "" || (value is int number ? number == 0 : value.Equals(ClrTypes.DefaultOf(value.GetType())));

    /// <summary>For a key of the app's own type that has no <c>ToString</c>, and would give the same text for every row.</summary>
    private static string OfFields(object key)
    {
        var fields = new List<FieldInfo>();
        for (var type = key.GetType(); type is not null; type = type.BaseType)
        {
            fields.AddRange(type.GetRuntimeFields().Where(field => !field.IsStatic && field.DeclaringType == type));
        }

        return Join([.. fields.OrderBy(field => field.Name, StringComparer.Ordinal).Select(field => field.GetValue(key))]);
    }
}
