using System.Globalization;
using System.Net;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Html;
using Prebind.Seals;

namespace Prebind.Hosting;

/// <summary>Works out which of the page's handlers a form submits to.</summary>
internal sealed class FormActions
{
    private readonly HttpContext _http;
    private readonly PageRoutes _routes;

    public FormActions(HttpContext http, PageRoutes routes, TagHelperAttributeList form)
    {
        _http = http;
        _routes = routes;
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

    /// <summary>The URLs of this page that the form submits to.</summary>
    public List<UrlValues> Urls { get; } = [];

    /// <summary>Whether it submits a body at all, here or elsewhere.</summary>
    public bool Posts { get; private set; }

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
        Posts |= handlers.Count > 0;
    }

    public void Add(string verb, string url)
    {
        Posts = true;
        if (_routes.Resolve(_http, verb, url) is { } own)
        {
            Handlers.Add(verb + own.Handler);
            Urls.Add(own);
        }
    }
}
