using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Html;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>One URL of the page that a form submits to: its handler, its text in the markup, and its values.</summary>
internal sealed record FormAction(string Handler, string Text, UrlValues Url);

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
                Urls.Add(new FormAction(verb + own.Handler, url, own));
            }
        }
    }

    /// <summary>Each a verb and a handler's name, as in <c>PostDelete</c>.</summary>
    public HashSet<string> Handlers { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<FormAction> Urls { get; } = [];
}
