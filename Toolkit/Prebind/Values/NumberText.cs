using System.Globalization;
using System.Text.RegularExpressions;

namespace Prebind.Values;

/// <summary>
/// Numbers as people type them. What a format puts round a number, and whether it scales it as a percentage does, is found by letting it
/// show a million. So there is no list of formats here, and a custom one is read like a standard one.
/// </summary>
internal static partial class NumberText
{
    private const long Probe = 1_000_000;

    public static object? Read(Type type, string text, Notation notation)
    {
        if (notation.Specifier is ['X' or 'x' or 'B' or 'b', .. var width] && width.All(char.IsAsciiDigit))
        {
            var radix = notation.Specifier[0] is 'X' or 'x' ? NumberStyles.HexNumber : NumberStyles.BinaryNumber;
            return Parsers.IsFraction(type) ? null : Parsers.ParseNumber(type, notation.WithoutLiterals(Keyboard.Normalize(text)), radix);
        }

        // MVC takes these too, and a colour control posts the first.
        if (HexPrefix().Match(text) is { Success: true } prefix && notation.Format is null && !Parsers.IsFraction(type))
        {
            return Parsers.ParseNumber(type, text[prefix.Length..], NumberStyles.HexNumber);
        }

        if (ToInvariant(text, notation) is { } plain)
        {
            // A whole number that was not shown with a fraction takes none: 1.000 may be meant as a thousand.
            var styles = notation.Format is null && !Parsers.IsFraction(type) ? NumberStyles.Integer : NumberStyles.Float;
            return Parsers.ParseNumber(type, plain, styles);
        }

        if (notation.Format is not null)
        {
            return ReadMask(type, Keyboard.Normalize(text).Trim(), notation);
        }

        // The values of choices and hidden inputs come from the view or a script, which may spell them invariantly.
        return notation.IsTyped ? null : Parsers.For(type)!(text, CultureInfo.InvariantCulture);
    }

    /// <summary>Whether the text has a separator in the wrong place, or other symbols than its format.</summary>
    public static bool IsMisspelled(string text, Notation notation)
    {
        var plain = Keyboard.Normalize(text).Trim();
        var hasSeparator = plain.AsSpan().ContainsAny('.', ',', ' ') || Separators.Of(notation).Any(own => own.AreIn(plain));
        return (hasSeparator || notation.Format is not null) && !plain.Any(char.IsLetter) && ToInvariant(text, notation) is null;
    }

    /// <summary>The number as the invariant culture writes it, or null where the text is no well-formed number.</summary>
    private static string? ToInvariant(string text, Notation notation)
    {
        var allowsGroups = notation.IsTyped || notation.Format is not null;
        foreach (var separators in Separators.Of(notation))
        {
            foreach (var (before, digits, after) in Split(Keyboard.Normalize(text), separators.Point))
            {
                if (SignOf(before, after, notation) is { } sign && WithExponent(digits, separators, allowsGroups) is var (number, exponent))
                {
                    exponent -= ScaleOf(notation);
                    return exponent == 0 ? sign + number : string.Create(CultureInfo.InvariantCulture, $"{sign}{number}E{exponent}");
                }
            }
        }

        return null;
    }

    /// <summary>A format such as <c>000-000</c> puts text between the digits. They are the number if it shows as that text.</summary>
    private static object? ReadMask(Type type, string text, Notation notation)
    {
        var value = Parsers.ParseNumber(type, string.Concat(text.Where(char.IsAsciiDigit).Prepend('0')), NumberStyles.Integer);
        return value is not null && Shown(value, notation) == text ? value : null;
    }

    /// <summary>A separator beside the digits may be part of a symbol, as in <c>kr.5</c>, or of the number, as in <c>.5</c>.</summary>
    private static IEnumerable<(string Before, string Digits, string After)> Split(string text, string point)
    {
        var first = text.AsSpan().IndexOfAnyInRange('0', '9');
        if (first < 0)
        {
            yield break;
        }

        var end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        var (before, digits, after) = (text[..first], text[first..end], text[end..]);
        yield return (before, digits, after);
        if (before.EndsWith(point, StringComparison.Ordinal))
        {
            yield return (before[..^point.Length], $"0{point}{digits}", after);
        }
        else if (after.StartsWith(point, StringComparison.Ordinal) && !digits.Contains(point, StringComparison.Ordinal))
        {
            yield return (before, digits + point, after[point.Length..]);
        }
    }

    /// <summary>"-" or "", from what stands round the digits. Null where that is neither a sign nor what the format shows.</summary>
    private static string? SignOf(string before, string after, Notation notation)
    {
        var typed = Without(" ", before + after);
        var isBare = string.IsNullOrWhiteSpace(after) && typed is "" or "+" or "-";
        if (isBare || notation.Format is null)
        {
            return isBare ? Without("+", typed) : null;
        }

        var positive = SymbolsOf(Probe, notation);
        var negative = SymbolsOf(-Probe, notation);
        if (typed == positive || Without("+", typed) == positive)
        {
            return "";
        }

        var isNegative = typed == negative || typed == Without(positive, negative)
            || (typed.Count(symbol => symbol == '-') == 1 && Without("-", typed) == positive);
        return isNegative ? "-" : null;
    }

    private static (string Number, int Exponent)? WithExponent(string digits, Separators separators, bool allowsGroups)
    {
        var match = Exponent().Match(digits);
        if (separators.ToInvariant(match.Success ? digits[..match.Index] : digits, allowsGroups) is not { } number)
        {
            return null;
        }

        return (number, match.Success ? int.Parse(match.ValueSpan[1..], CultureInfo.InvariantCulture) : 0);
    }

    /// <summary>The power of ten by which the format multiplies: 2 for a percentage.</summary>
    private static int ScaleOf(Notation notation)
    {
        if (notation.Format is null)
        {
            return 0;
        }

        var separators = Separators.Of(notation).First();
        var digits = Split(Shown(Probe, notation), separators.Point).FirstOrDefault().Digits;
        if (digits is null || WithExponent(digits, separators, allowsGroups: true) is not var (number, exponent))
        {
            return 0;
        }

        var shown = double.Parse(number, CultureInfo.InvariantCulture);
        return shown == 0 ? 0 : (int)Math.Round(Math.Log10(shown / Probe)) + exponent;
    }

    private static string SymbolsOf(long number, Notation notation)
    {
        var (before, _, after) = Split(Shown(number, notation), ".").FirstOrDefault();
        return Without(" ", before + after);
    }

    private static string Shown(object value, Notation notation) =>
        Keyboard.Normalize(ValueText.Show(value, notation.Culture, notation.Format)).Trim();

    private static string Without(string part, string text) => part.Length == 0 ? text : text.Replace(part, "", StringComparison.Ordinal);

    [GeneratedRegex(@"^\s*(#|0[xX]|&[hH])")]
    private static partial Regex HexPrefix();

    [GeneratedRegex(@"[eE][-+]?[0-9]{1,4}\z")]
    private static partial Regex Exponent();
}
