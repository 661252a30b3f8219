using System.Globalization;
using System.Text;

namespace Prebind.Values;

/// <summary>Keyboards, input methods and cultures each have their own characters for digits, signs and spaces.</summary>
internal static class Keyboard
{
    private const int FullWidthShift = '！' - '!';

    /// <summary>The text with those in ASCII, and without the invisible marks of right-to-left scripts.</summary>
    public static string Normalize(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var plain = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (Rune.IsDigit(rune))
            {
                plain.Append((int)Rune.GetNumericValue(rune));
            }
            else if (Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format)
            {
                plain.Append(InAscii(rune).ToString());
            }
        }

        return plain.ToString();
    }

    private static Rune InAscii(Rune rune) => rune.Value switch
    {
        >= '！' and <= '～' => new Rune(rune.Value - FullWidthShift),

        // The minus sign, the dashes, and what the minus key gives in a Japanese input method.
        '\u2212' or (>= '\u2010' and <= '\u2013') or '\u30FC' => new Rune('-'),
        '\u2019' => new Rune('\''),
        '￥' => new Rune('¥'),
        _ => Rune.IsWhiteSpace(rune) ? new Rune(' ') : rune,
    };
}
