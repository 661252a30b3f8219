using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Entities.Saving;
using Prebind.Html;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.Validation;
using Prebind.Values;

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
