using System.Text;

namespace Prebind.Html;

/// <summary>
/// Does the work of <c>wrap="hard"</c>. A browser's own line breaks cannot be told from the user's, so the attribute is taken out of the
/// markup, and only a text that the user has changed is wrapped.
/// </summary>
internal static class HardWrap
{
    /// <summary>HTML's value for a textarea without <c>cols</c>.</summary>
    public const int DefaultWidth = 20;

    /// <summary>Breaks each long line after the last space that fits. As in a browser, that space may hang over the edge.</summary>
    public static string Apply(string text, int width)
    {
        var wrapped = new StringBuilder();
        foreach (var line in BrowserValue.WithLineFeeds(text).Split('\n'))
        {
            var rest = line.AsSpan();
            var length = rest.TrimEnd(' ').Length;
            while (length > width)
            {
                var end = rest[..(width + 1)].LastIndexOf(' ') + 1;
                if (end == 0)
                {
                    end = char.IsLowSurrogate(rest[width]) ? width + 1 : width;
                }

                wrapped.Append(rest[..end]).Append(end < length ? "\n" : "");
                rest = rest[end..];
                length -= end;
            }

            wrapped.Append(rest).Append('\n');
        }

        return wrapped.ToString(0, wrapped.Length - 1);
    }
}
