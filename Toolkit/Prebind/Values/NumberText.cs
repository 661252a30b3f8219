using System.Globalization;
using System.Text;

namespace Prebind.Values;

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

        var fraction = rest.IsEmpty ? rest : rest[format.NumberDecimalSeparator.Length..];
        var hasStraySeparator = digits.ToString().AsSpan().ContainsAny('.', ',')
            || fraction.ContainsAny('.', ',')
            || fraction.Contains(format.NumberGroupSeparator, StringComparison.Ordinal);
        var isBadlyGrouped = groups.Count > 1
            && (!allowsGroups || whole[firstDigit] == '0' || !IsWellGrouped(groups, format.NumberGroupSizes));
        return hasStraySeparator || isBadlyGrouped ? null : digits.Append(rest).ToString();
    }

    private static bool IsGroupSeparator(char character, NumberFormatInfo format) =>
        character is ' ' or '\u00A0' or '\u202F' or '\u2009' || format.NumberGroupSeparator.Contains(character)
        || (character == '\'' && format.NumberGroupSeparator == "\u2019");

    // Groups of three are understood everywhere, also where the culture has other sizes, as India's does.
    private static bool IsWellGrouped(List<int> groups, int[] sizes) => Fits(groups, [3]) || (sizes.Length > 0 && Fits(groups, sizes));

    /// <summary>The sizes count from the decimal point, and the last repeats. The leftmost group may be shorter.</summary>
    private static bool Fits(List<int> groups, int[] sizes)
    {
        for (var i = 0; i < groups.Count; i++)
        {
            var digits = groups[^(i + 1)];
            var size = sizes[Math.Min(i, sizes.Length - 1)];
            var isLeftmost = i == groups.Count - 1;
            if (isLeftmost ? digits == 0 || digits > size : digits != size)
            {
                return false;
            }
        }

        return true;
    }
}
