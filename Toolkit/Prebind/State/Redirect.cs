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
using Microsoft.AspNetCore.Http.HttpResults;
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

/// <summary>Where a reply that has not been sent yet leads, by a redirect or by htmx's header.</summary>
internal sealed record Redirect(string Header, string Location)
{
    public bool IsLocal => RedirectHttpResult.IsLocalUrl(Location) || !Location.Contains("//", StringComparison.Ordinal);

    public static Redirect? Of(HttpResponse response)
    {
        var header = response.Headers.ContainsKey("HX-Redirect") ? "HX-Redirect" : "Location";
        return !response.HasStarted && response.Headers[header] is [{ } location] ? new Redirect(header, location) : null;
    }
}
