using System.Globalization;

namespace Prebind.Html;

/// <summary>
/// The values that a control offered, exactly. Whole numbers are kept apart, since keys in order take a byte each in a seal.
/// </summary>
internal sealed class Choices(long[] numbers, string[] texts) : IEquatable<Choices>
{
    private int? _hash;

    /// <summary>In ascending order.</summary>
    public long[] Numbers => numbers;

    /// <summary>In ordinal order.</summary>
    public string[] Texts => texts;

    public int Count => numbers.Length + texts.Length;

    public IEnumerable<string> Values => numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)).Concat(texts);

    public static Choices Of(IEnumerable<string> values)
    {
        var numbers = new List<long>();
        var texts = new List<string>();
        foreach (var value in values.Distinct())
        {
            if (IsNumber(value, out var number))
            {
                numbers.Add(number);
            }
            else
            {
                texts.Add(value);
            }
        }

        numbers.Sort();
        texts.Sort(StringComparer.Ordinal);
        return new([.. numbers], [.. texts]);
    }

    public bool Contains(string value) => IsNumber(value, out var number)
        ? Array.BinarySearch(numbers, number) >= 0
        : texts.AsSpan().BinarySearch(value, StringComparer.Ordinal) >= 0;

    public bool Equals(Choices? other) =>
        other == this || (other is not null && numbers.SequenceEqual(other.Numbers) && texts.SequenceEqual(other.Texts));

    public override bool Equals(object? obj) => Equals(obj as Choices);

    public override int GetHashCode() => _hash ??= texts.Aggregate(numbers.Aggregate(0, HashCode.Combine), HashCode.Combine);

    // Only the one spelling of a number, so that "007" stays a text.
    private static bool IsNumber(string value, out long number) =>
        long.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out number)
            && char.IsAsciiDigit(value[^1]) && (value[0] != '0' || value.Length == 1);
}
