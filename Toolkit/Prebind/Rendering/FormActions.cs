using System.Globalization;
using System.Net;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Html;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>Works out which of the page's handlers a form submits to.</summary>
internal sealed class FormActions
{
    private readonly Func<string, string, UrlValues?> _resolve;

    /// <param name="form">The form's own attributes.</param>
    /// <param name="resolve">Given a verb and a URL, the URL's values if it leads to this page.</param>
    public FormActions(TagHelperAttributeList form, Func<string, string, UrlValues?> resolve)
    {
        _resolve = resolve;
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

    /// <summary>Adds the places that the elements within the form submit it to.</summary>
    public void Add(FormReader content)
    {
        content.Actions.ForEach(action => Add(action.Verb, action.Url));
        Add(content.Handlers);
    }

    private void Add(IReadOnlyCollection<string> handlers)
    {
        Handlers.UnionWith(handlers);
        Posts |= handlers.Count > 0;
    }

    private void Add(string verb, string url)
    {
        Posts = true;
        if (_resolve(verb, url) is { } own)
        {
            Handlers.Add(verb + own.Handler);
            Urls.Add(own);
        }
    }
}
