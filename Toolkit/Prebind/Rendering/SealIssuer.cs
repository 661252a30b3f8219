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
using Microsoft.AspNetCore.OutputCaching;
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
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;
using Prebind.Values;

namespace Prebind.Rendering;

/// <summary>Makes the seals of one request's forms.</summary>
internal sealed class SealIssuer(
    HttpContext http, string page, SealedUrls urls, KeptValues? kept, SealProtector protector, TimeProvider time)
{
    /// <summary>Whether even a form with no bound object needs one, since it names the draft.</summary>
    public bool SealsEveryForm => kept is not null;

    /// <summary>Returns the markup of the seal's hidden input.</summary>
    public string Issue(UrlValues own, FormActions actions, List<BoundObject> objects, SealedTarget[] targets)
    {
        var shown = objects.FindAll(bound => targets.Any(target => bound.Target.IsNamed(target.Name)));
        var text = protector.Protect(new Seal
        {
            Id = Guid.NewGuid(),
            Issued = time.GetUtcNow(),
            IsShared = http.Features.Get<IOutputCacheFeature>() is { Context: { EnableOutputCaching: true, AllowCacheStorage: true } }
                || http.Response.Headers.CacheControl.ToString().Contains("public", StringComparison.OrdinalIgnoreCase),
            Page = page,
            User = UserId.Of(http.User),
            Handlers = [.. actions.Handlers],
            Url = urls.For(UrlValues.SiteOf(http.Request), own, actions.Urls.ConvertAll(action => action.Url), shown),
            Draft = kept?.Tab ?? "",
            Kept = kept?.StoredNames ?? [],
            Targets = targets,
        });
        return $"<input name=\"{Seal.FieldName}\" type=\"hidden\" autocomplete=\"off\" value=\"{text}\" />";
    }
}
