using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Primitives;
using Prebind.Metadata;

namespace Prebind.Html;

/// <summary>What browsers make of a control's value: HTML's value sanitization, and the spellings that mean the same.</summary>
internal static partial class BrowserValue
{
    // Each address may cost an exception, since IdnMapping has no other way to refuse one.
    private const int MostAddresses = 1000;

    public static readonly char[] Whitespace = [' ', '\t', '\n', '\f', '\r'];

    /// <summary>The value that a browser holds for an input with this <c>value</c> attribute.</summary>
    public static string Sanitize(ControlKind kind, string value) => kind switch
    {
        ControlKind.Number => IsNumber(value) ? value : "",
        ControlKind.Date => IsDate(value) ? value : "",
        ControlKind.Month => IsDate(value + "-01") ? value : "",
        ControlKind.Week => WeekStart(value) is null ? "" : value,
        ControlKind.Time => SanitizeTime(value),
        ControlKind.DateTime => SanitizeDateTime(value),
        ControlKind.Color => SanitizeColor(value),
        ControlKind.File => "",
        _ => value,
    };

    /// <summary>One spelling for all that a browser may post for the same content.</summary>
    public static string Canonical(ControlKind kind, string value) => kind switch
    {
        ControlKind.Text or ControlKind.Password or ControlKind.WrappedTextArea => WithoutLineBreaks(value),
        ControlKind.Url => WithoutLineBreaks(value).Trim(Whitespace),
        ControlKind.Email => CanonicalAddresses(WithoutLineBreaks(value)),
        ControlKind.Number or ControlKind.Date => value,
        ControlKind.Color => value.ToLowerInvariant(),
        ControlKind.Range => double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : value,
        ControlKind.Time or ControlKind.DateTime => WithoutZeroSeconds(value),
        _ => WithLineFeeds(value),
    };

    /// <summary>The digest of what is posted under one name. For checkboxes and multi-selects the order does not count.</summary>
    public static ulong DigestOf(ControlKind kind, StringValues values) => values.Count switch
    {
        0 => Digest.None,
        1 => Digest.OfText(Canonical(kind, values[0] ?? "")),
        _ => DigestOfSeveral(kind, values),
    };

    public static string WithLineFeeds(string value) =>
        value.Contains('\r') ? value.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n') : value;

    public static bool IsNumber(string value) =>
        Number().IsMatch(value) && double.IsFinite(double.Parse(value, CultureInfo.InvariantCulture));

    /// <summary>The Monday of a week written as <c>2026-W07</c>.</summary>
    public static DateTime? WeekStart(string value)
    {
        if (value is not [_, _, _, _, '-', 'W', _, _])
        {
            return null;
        }

        var year = Labels.IndexOf(value.AsSpan(0, 4));
        var week = Labels.IndexOf(value.AsSpan(6));
        return year > 0 && week > 0 && week <= ISOWeek.GetWeeksInYear(year) ? ISOWeek.ToDateTime(year, week, DayOfWeek.Monday) : null;
    }

    private static ulong DigestOfSeveral(ControlKind kind, StringValues values)
    {
        var texts = values.Select(value => Canonical(kind, value ?? ""));
        return Digest.Of(kind.IsTickable ? texts.Order(StringComparer.Ordinal) : texts);
    }

    private static string CanonicalAddresses(string list) => list.AsSpan().Count(',') > MostAddresses
        ? list
        : string.Join(',', list.Split(',').Select(address => WithAsciiDomain(address.Trim(Whitespace))));

    private static string WithoutLineBreaks(string value) =>
        value.AsSpan().ContainsAny('\r', '\n')
            ? value.Replace("\r", "", StringComparison.Ordinal).Replace("\n", "", StringComparison.Ordinal)
            : value;

    // Chromium posts an international domain in Punycode, even untouched. Browsers differ on ß and ς, so those are folded.
    private static string WithAsciiDomain(string address)
    {
        var at = address.IndexOf('@') + 1;
        if (at == 0 || (Ascii.IsValid(address) && !address.Contains("xn--", StringComparison.OrdinalIgnoreCase)))
        {
            return address;
        }

        try
        {
            var names = new IdnMapping();
            var domain = names.GetUnicode(names.GetAscii(address[at..]));
            return address[..at] + names.GetAscii(domain.Replace("ß", "ss", StringComparison.Ordinal).Replace('ς', 'σ'));
        }
        catch (ArgumentException)
        {
            return address;
        }
    }

    // Browsers drop a zero fraction and zero seconds, so 10:11:00.000 comes back as 10:11.
    private static string WithoutZeroSeconds(string value)
    {
        var text = value.Contains('.') ? value.AsSpan().TrimEnd('0').TrimEnd('.') : value;
        text = text.Count(':') == 2 && text.EndsWith(":00") ? text[..^3] : text;
        return text.Length == value.Length ? value : text.ToString();
    }

    private static bool IsDate(ReadOnlySpan<char> value) => HtmlDates.DateOf(value) is not null;

    // HTML allows three digits of a fraction, where .NET's round-trip format has seven.
    private static string SanitizeTime(string value) =>
        Time().IsMatch(value) ? value[..Math.Min(value.Length, "00:00:00.000".Length)] : "";

    private static string SanitizeDateTime(string value)
    {
        var split = value.IndexOfAny(['T', ' ']);
        var time = SanitizeTime(value[(split + 1)..]);
        return split > 0 && IsDate(value.AsSpan(..split)) && time.Length > 0 ? $"{value[..split]}T{time}" : "";
    }

    private static string SanitizeColor(string value)
    {
        if (Color().IsMatch(value))
        {
            return value.Length == 7 ? value : $"#{value[1]}{value[1]}{value[2]}{value[2]}{value[3]}{value[3]}";
        }

        return System.Drawing.Color.FromName(value) is { IsKnownColor: true, IsSystemColor: false } named
            ? $"#{named.ToArgb() & 0xFFFFFF:x6}"
            : "#000000";
    }

    [GeneratedRegex(@"^-?([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"^([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?\z")]
    private static partial Regex Time();

    [GeneratedRegex(@"^#([0-9a-fA-F]{3}){1,2}\z")]
    private static partial Regex Color();
}
