using System.Collections;
using System.ComponentModel;
using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Prebind.Metadata;

/// <summary>
/// Short fingerprints of texts and values. They are part of the seal's format, so a value's digest never changes.
/// They only detect change, and grant nothing: someone who forges a collision loses their own edit.
/// </summary>
internal static class Digest
{
    public const int Bytes = 6;

    /// <summary>The digest of null, and of a control that posts nothing.</summary>
    public const ulong None = 0;

    public const ulong Mask = (1UL << (8 * Bytes)) - 1;
    private static readonly JsonSerializerOptions Json = new() { ReferenceHandler = ReferenceHandler.IgnoreCycles, IncludeFields = true };

    public static ulong Empty { get; } = OfText("");

    public static ulong OfText(ReadOnlySpan<char> text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text)) & Mask;

    public static ulong Combine(ulong first, ulong second) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes([first, second])) & Mask;

    /// <summary>Equal for values that a database gives back as each other, such as 1.5 and 1.50.</summary>
    public static ulong Of(object? value) => value switch
    {
        null => None,
        string text => OfText(text),
        int number => Format(number),
        bool flag => OfText(flag ? "true" : "false"),
        decimal number => OfDecimal(number),

        // PostgreSQL keeps microseconds, and SQLite keeps no Kind.
        DateTime time => Format(time.Ticks / TimeSpan.TicksPerMicrosecond),
        DateTimeOffset time => Format(time.UtcTicks / TimeSpan.TicksPerMicrosecond),
        TimeOnly time => Format(time.Ticks / TimeSpan.TicksPerMicrosecond),
        DateOnly date => Format(date, "O"),
        Enum member => OfText(member.ToString("D")),
        byte[] bytes => XxHash3.HashToUInt64(bytes) & Mask,
        IFormattable formattable => OfText(formattable.ToString(null, CultureInfo.InvariantCulture)),
        IDictionary entries => OfEntries(entries),
        IEnumerable items => items.Cast<object?>().Aggregate(Empty, (all, item) => Combine(all, Of(item))),
        _ => OfText(Describe(value)),
    };

    /// <summary>Whether writing one value over the other would change nothing.</summary>
    public static bool Same(object? first, object? second) => (first, second) switch
    {
        (null, _) or (_, null) => first == second,
        (string or int or decimal, _) => first.Equals(second),
        (DateTimeOffset a, DateTimeOffset b) => a.EqualsExact(b),
        (IFormattable or bool, _) and not (Uri, _) => first.Equals(second),
        _ => Of(first) == Of(second),
    };

    private static ulong Format<T>(T value, string? format = null)
        where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out var length, format, CultureInfo.InvariantCulture);
        return OfText(text[..length]);
    }

    private static ulong OfEntries(IDictionary entries) =>
        entries.Keys.Cast<object>().Aggregate(Empty, (all, key) => all ^ Combine(Of(key), Of(entries[key])));

    private static ulong OfDecimal(decimal number)
    {
        Span<char> buffer = stackalloc char[32];
        number.TryFormat(buffer, out var length, default, CultureInfo.InvariantCulture);
        ReadOnlySpan<char> text = buffer[..length];
        return OfText(number.Scale > 0 ? text.TrimEnd('0').TrimEnd('.') : text);
    }

    private static string Describe(object value)
    {
        var text = TypeDescriptor.GetConverter(value).ConvertToInvariantString(value) ?? "";

        // A type without a text of its own prints its name; a record prints its members in the request's culture.
        return text == value.GetType().ToString() || text.StartsWith(value.GetType().Name + " {", StringComparison.Ordinal)
            ? JsonSerializer.Serialize(value, Json)
            : text;
    }
}
