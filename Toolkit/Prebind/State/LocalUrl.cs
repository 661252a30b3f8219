using Microsoft.AspNetCore.Http;
using Prebind.Seals;

namespace Prebind.State;

/// <summary>
/// Resolves a URL against the request's, as a browser would. The Host header is left out, since a client may send any, or none.
/// </summary>
internal static class LocalUrl
{
    private const string StandInHost = "prebind.invalid";

    /// <summary>Null where the URL is malformed or leads to another host. Only the result's path and query mean anything.</summary>
    public static Uri? Resolve(HttpRequest request, string url) =>
        Combine(request, url) is { Scheme: "http" or "https" } target
        && (target.Host == StandInHost || target.IdnHost.Equals(UrlValues.HostOf(request), StringComparison.OrdinalIgnoreCase))
            ? target
            : null;

    /// <summary>Null where the URL is malformed.</summary>
    public static Uri? Combine(HttpRequest request, string url)
    {
        var own = $"http://{StandInHost}{(request.PathBase + request.Path).ToUriComponent()}{request.QueryString.ToUriComponent()}";
        return Uri.TryCreate(own, UriKind.Absolute, out var page) && Uri.TryCreate(page, url, out var target) ? target : null;
    }
}
