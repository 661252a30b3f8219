using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Prebind.State;

/// <summary>The path and query that the browser asked for, which middleware may have rewritten since.</summary>
internal static class AskedUrl
{
    private static readonly object Key = new();

    /// <summary>Before any middleware: notes them where the server does not. The test server does not.</summary>
    public static void Note(HttpContext http)
    {
        if (RawOf(http) is null)
        {
            http.Items[Key] = (http.Request.PathBase + http.Request.Path).ToUriComponent() + http.Request.QueryString.ToUriComponent();
        }
    }

    public static (PathString Path, string Query)? Of(HttpContext http) =>
        (RawOf(http) ?? http.Items[Key] as string)?.Split('?', 2) is [['/', ..] path, .. var query]
            ? (PathString.FromUriComponent(path), query.FirstOrDefault() ?? "")
            : null;

    /// <summary>The request's target with the browser's own escapes, where the server keeps it.</summary>
    public static string? RawOf(HttpContext http) => http.Features.Get<IHttpRequestFeature>()?.RawTarget is ['/', ..] raw ? raw : null;
}
