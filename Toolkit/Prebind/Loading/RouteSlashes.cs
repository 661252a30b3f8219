using Microsoft.AspNetCore.Http;
using Prebind.State;

namespace Prebind.Loading;

/// <summary>
/// Routing unescapes all of a value but its slashes. So <c>%2F</c> in one is a slash, or those three characters, escaped once more.
/// </summary>
internal static class RouteSlashes
{
    private const string Escaped = "%2F";

    public static string Unescape(string value) => value.Replace(Escaped, "/", StringComparison.OrdinalIgnoreCase);

    /// <summary>What the parts of a key may mean, the likelier first. Only a server that keeps the raw URL can tell for certain.</summary>
    public static string?[][] MeaningsOf(string?[] texts, HttpContext http)
    {
        if (!texts.Any(IsInDoubt))
        {
            return [texts];
        }

        var segments = AskedUrl.RawOf(http)?.Split('?')[0].Split('/');
        var unescaped = Array.ConvertAll(texts, text => IsInDoubt(text) ? Exact(text!) ?? Unescape(text!) : text);
        return segments is null ? [texts, unescaped] : [unescaped];

        bool IsInDoubt(string? text) =>
            text?.Contains(Escaped, StringComparison.OrdinalIgnoreCase) == true && http.Request.RouteValues.Values.Contains(text);

        string? Exact(string text) =>
            segments?.FirstOrDefault(raw => PathString.FromUriComponent("/" + raw).Value == "/" + text) is { } segment
                ? Uri.UnescapeDataString(segment)
                : null;
    }
}
