using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;

namespace Prebind.Rendering;

/// <summary>Is shown a form once it is sealed, with the markup of its seal.</summary>
internal delegate void FormObserver(HttpContext http, RenderedForm form, string sealInput);

/// <summary>
/// Lets Prebind.Testing see the forms that its own requests render, within one process. Nothing of it reaches a reply, and in an app
/// that no test runs there is no observer.
/// </summary>
internal static class FormObservers
{
    /// <summary>The request's header that holds its observer's key.</summary>
    public const string HeaderName = "Prebind-Observer";

    public static ConcurrentDictionary<string, FormObserver> ByKey { get; } = new();

    public static FormObserver? Of(HttpContext http) => http.Request.Headers[HeaderName] is [{ } key] ? ByKey.GetValueOrDefault(key) : null;
}
