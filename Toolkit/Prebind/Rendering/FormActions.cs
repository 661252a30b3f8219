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
        Add(form.Own, form.Own.OfForm(), resolve);
        foreach (var element in form.Submitters)
        {
            Add(element, element.OfElementIn(form.Own), resolve);
        }
    }

    /// <summary>Each a verb and a handler's name, as in <c>PostDelete</c>.</summary>
    public HashSet<string> Handlers { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<FormAction> Urls { get; } = [];

    private void Add(Submission submission, List<(string Verb, string Url)> destinations, Func<string, string, UrlValues?> resolve)
    {
        foreach (var handler in submission.Handlers)
        {
            Handlers.Add(handler);
        }

        foreach (var (verb, url) in destinations)
        {
            if (resolve(verb, url) is { } own)
            {
                Handlers.Add(verb + own.Handler);
                Urls.Add(new FormAction(verb + own.Handler, url, own));
            }
        }
    }
}
