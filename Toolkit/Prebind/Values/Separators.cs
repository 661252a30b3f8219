namespace Prebind.Values;

/// <summary>What stands between a number's digits. .NET skips group separators anywhere, and so reads a German 7.25 as 725.</summary>
/// <param name="Point">The decimal separator.</param>
/// <param name="Group">The group separator.</param>
/// <param name="Sizes">The groups' sizes, from the decimal point. The last repeats.</param>
internal sealed record Separators(string Point, string Group, int[] Sizes)
{
    /// <summary>The ways to write a number in this notation, the one that its format shows first.</summary>
    public static IEnumerable<Separators> Of(Notation notation)
    {
        var culture = notation.Culture.NumberFormat;
        if (notation.Specifier is ['C' or 'c', ..])
        {
            yield return Of(culture.CurrencyDecimalSeparator, culture.CurrencyGroupSeparator, culture.CurrencyGroupSizes);
        }
        else if (notation.Specifier is ['P' or 'p', ..])
        {
            yield return Of(culture.PercentDecimalSeparator, culture.PercentGroupSeparator, culture.PercentGroupSizes);
        }

        var usual = Of(culture.NumberDecimalSeparator, culture.NumberGroupSeparator, culture.NumberGroupSizes);
        yield return usual;

        // Few keyboards have the Arabic separators.
        if (!(usual.Point + usual.Group).AsSpan().ContainsAny('.', ','))
        {
            yield return usual with { Point = "." };
        }
    }

    public bool AreIn(string text) => text.Contains(Point, StringComparison.Ordinal) || text.Contains(Group, StringComparison.Ordinal);

    /// <summary>The digits with at most a point between them, or null where anything else is misplaced among them.</summary>
    public string? ToInvariant(string number, bool allowsGroups)
    {
        var parts = number.Split(Point);
        var groups = parts[0].Split([Group, " "], StringSplitOptions.None);
        var isWellGrouped = groups.Length == 1 || (allowsGroups && number[0] != '0' && (Fit(groups, [3]) || Fit(groups, Sizes)));
        if (!isWellGrouped || parts.Length > 2 || !groups.Concat(parts.Skip(1)).All(digits => digits.All(char.IsAsciiDigit)))
        {
            return null;
        }

        return parts.Length == 1 ? string.Concat(groups) : $"{string.Concat(groups)}.{parts[1]}";
    }

    private static Separators Of(string point, string group, int[] sizes) =>
        new(Keyboard.Normalize(point), Keyboard.Normalize(group), sizes);

    /// <summary>The leftmost group may be shorter, or of any length where the sizes end in 0.</summary>
    private static bool Fit(string[] groups, int[] sizes)
    {
        for (var i = 0; i < groups.Length; i++)
        {
            var digits = groups[^(i + 1)].Length;
            var size = sizes.Length == 0 ? 0 : sizes[Math.Min(i, sizes.Length - 1)];
            var isLeftmost = i == groups.Length - 1;
            if (digits == 0 || (isLeftmost ? size > 0 && digits > size : digits != size))
            {
                return false;
            }
        }

        return true;
    }
}
