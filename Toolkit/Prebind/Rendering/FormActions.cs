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

/// <summary>The page's handlers that a form submits to, and the URLs by which it does.</summary>
internal sealed class FormActions
{
    /// <param name="form">The form.</param>
    /// <param name="resolve">Given a verb and a URL, the URL's values if it leads to this page.</param>
    public FormActions(FormMarkup form, Func<string, string, UrlValues?> resolve)
    {
        Handlers.UnionWith(form.Submitters.Append(form.Own).SelectMany(submission => submission.Handlers));
        foreach (var (verb, url) in form.Own.OfForm().Concat(form.Submitters.SelectMany(element => element.OfElementIn(form.Own))))
        {
            if (resolve(verb, url) is { } own)
            {
                Handlers.Add(verb + own.Handler);
                Urls.Add((verb + own.Handler, own));
            }
        }
    }

    /// <summary>Each a verb and a handler's name, as in <c>PostDelete</c>.</summary>
    public HashSet<string> Handlers { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<(string Handler, UrlValues Url)> Urls { get; } = [];
}
