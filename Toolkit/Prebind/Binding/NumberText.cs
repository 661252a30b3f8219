using System.Globalization;
using System.Text;

namespace Prebind.Binding;

/// <summary>Numbers as people type them. .NET skips group separators wherever they stand, and so reads a German 7.25 as 725.</summary>
internal static class NumberText
{
    /// <summary>The text without its group separators, or null where one is misplaced.</summary>
    public static string? Ungroup(string text, NumberFormatInfo format, bool allowsGroups)
    {
        var number = text.AsSpan().Trim();
        var point = number.IndexOf(format.NumberDecimalSeparator);
        var whole = point < 0 ? number : number[..point];
        var rest = number[whole.Length..];
        var firstDigit = Math.Max(0, whole.IndexOfAnyInRange('0', '9'));
        var digits = new StringBuilder().Append(whole[..firstDigit]).Replace("\u2212", format.NegativeSign);
        var groups = new List<int> { 0 };
        foreach (var character in whole[firstDigit..])
        {
            if (IsGroupSeparator(character, format))
            {
                groups.Add(0);
            }
            else
            {
                groups[^1]++;
                digits.Append(character);
            }
        }

        var fraction = point < 0 ? [] : rest[format.NumberDecimalSeparator.Length..];
        var isMisplaced = whole.ContainsAny('.', ',') && digits.ToString().AsSpan().ContainsAny('.', ',')
            || fraction.ContainsAny('.', ',') || fraction.Contains(format.NumberGroupSeparator, StringComparison.Ordinal)
            || (groups.Count > 1 && (!allowsGroups || whole[firstDigit] == '0' || !IsWellGrouped(groups, format.NumberGroupSizes)));
        return isMisplaced ? null : digits.Append(rest).ToString();
    }

    private static bool IsGroupSeparator(char character, NumberFormatInfo format) =>
        character is ' ' or '\u00A0' or '\u202F' or '\u2009' || format.NumberGroupSeparator.Contains(character)
        || (character == '\'' && format.NumberGroupSeparator == "\u2019");

    private static bool IsWellGrouped(List<int> groups, int[] sizes)
    {
        // Groups of three are understood everywhere, also where the culture has other sizes, as India's does.
        return Fits([3]) || (sizes.Length > 0 && Fits(sizes));

        bool Fits(int[] expected) => Enumerable.Reverse(groups).Index().All(group =>
            expected[Math.Min(group.Index, expected.Length - 1)] is var size
                && (group.Index == groups.Count - 1 ? group.Item > 0 && group.Item <= size : group.Item == size));
    }
}
