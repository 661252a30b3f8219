using System.Globalization;

namespace Prebind.Metadata;

/// <summary>What stands between a row's brackets.</summary>
internal static class Labels
{
    public const string Template = "*";

    /// <summary>What a template's names hold where a row's hold its label.</summary>
    public const string Placeholder = $"[{Template}]";

    private static readonly string?[] Common = new string?[2048];

    public static string Of(int index) => index < Common.Length
        ? Common[index] ??= index.ToString(CultureInfo.InvariantCulture)
        : index.ToString(CultureInfo.InvariantCulture);

    /// <summary>The index that a label spells, or -1.</summary>
    public static int IndexOf(ReadOnlySpan<char> label) =>
        int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out var index) ? index : -1;

    /// <summary>The name of the template that an entry such as <c>Settings[theme]</c> would be made from, or null for no entry.</summary>
    public static string? TemplateOf(ReadOnlySpan<char> name)
    {
        var open = name.IndexOf('[');
        var close = open < 0 ? -1 : PathResolver.CloseOf(name, open);
        return close > open + 1 ? $"{name[..open]}{Placeholder}{name[(close + 1)..]}" : null;
    }

    public static bool IsInTemplate(string name) => name.Contains(Placeholder, StringComparison.Ordinal);
}
