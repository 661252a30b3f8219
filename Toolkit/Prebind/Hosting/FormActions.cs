using System.Globalization;
using System.Net;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using Microsoft.AspNetCore.WebUtilities;
using Prebind.Sealing;

namespace Prebind.Hosting;

/// <summary>Works out which of the page's handlers a form submits to.</summary>
internal sealed class FormActions
{
    private readonly HttpContext _http;
    private readonly Uri _page;

    public FormActions(HttpContext http, TagHelperAttributeList form)
    {
        (_http, _page) = (http, new(http.Request.GetEncodedUrl()));
        if ("post".Equals(TextOf(form["method"]), StringComparison.OrdinalIgnoreCase))
        {
            Add("Post", TextOf(form["action"]) ?? "");
        }

        foreach (var attribute in form)
        {
            if (TagAttributes.VerbOf(attribute.Name) is { } verb)
            {
                Add(verb, TextOf(attribute) ?? "");
            }
        }

        Add(TagAttributes.Words(TextOf(form[TagAttributes.HandlersAttribute])));
    }

    /// <summary>Each a verb and a handler's name, as in <c>PostDelete</c>.</summary>
    public HashSet<string> Handlers { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether one of them is known to be on this page.</summary>
    public bool LeadsHere { get; private set; }

    public static string? TextOf(TagHelperAttribute? attribute)
    {
        if (attribute?.Value is not IHtmlContent content)
        {
            return attribute?.Value?.ToString();
        }

        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        content.WriteTo(writer, HtmlEncoder.Default);
        return WebUtility.HtmlDecode(writer.ToString());
    }

    public void Add(IReadOnlyCollection<string> handlers)
    {
        Handlers.UnionWith(handlers);
        LeadsHere |= handlers.Count > 0;
    }

    public void Add(string verb, string url)
    {
        // A seal is of no use to another site, and would tell it that this one uses Prebind.
        if (!Uri.TryCreate(_page, url, out var target) || !target.Host.Equals(_page.Host, StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        var route = target.AbsolutePath == _page.AbsolutePath ? _http.Request.RouteValues : Match(PathString.FromUriComponent(target));
        Handlers.Add(verb + (route?["handler"]?.ToString() is { Length: > 0 } name ? name : QueryHelpers.ParseQuery(target.Query)
            .GetValueOrDefault("handler").FirstOrDefault()));
        LeadsHere |= route is not null;
    }

    private RouteValueDictionary? Match(PathString path)
    {
        var values = new RouteValueDictionary();
        return _http.GetEndpoint() is RouteEndpoint endpoint && path.StartsWithSegments(_http.Request.PathBase, out var rest)
            && new TemplateMatcher(new(endpoint.RoutePattern), []).TryMatch(rest, values) ? values : null;
    }
}
