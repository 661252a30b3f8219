using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using Prebind.Seals;
using Prebind.Testing.Auditing;
using Prebind.Testing.Browsing;

namespace Prebind.Testing;

/// <summary>A reply, as a user would see it.</summary>
public sealed class TestPage
{
    private readonly Dictionary<IHtmlFormElement, TestForm> _forms = [];

    internal TestPage(Tab tab, Uri url, HttpResponseMessage response, string body, FormAuditor auditor)
    {
        Tab = tab;
        Url = url;
        Response = response;
        Body = body;
        Auditor = auditor;
    }

    /// <summary>Its address, after the redirects that the client has followed.</summary>
    public Uri Url { get; }

    /// <summary>Its status and headers.</summary>
    public HttpResponseMessage Response { get; }

    /// <summary>Its text.</summary>
    public string Body { get; }

    /// <summary>Its HTML. No script runs, so a test changes this where one would.</summary>
    public IHtmlDocument Document => field ??= new HtmlParser(new HtmlParserOptions { IsScripting = true }).ParseDocument(Body);

    /// <summary>
    /// The messages of its validation summary and fields, or of its problem details. A control that is marked invalid without a message
    /// counts too, and so does a status of 400 or more.
    /// </summary>
    public IReadOnlyList<string> Errors => field ??= [.. FieldErrors.SelectMany(messages => messages)];

    /// <summary>The same by field name. Those that the page shows at no field are under the empty name.</summary>
    public ILookup<string, string> FieldErrors => field ??= PageErrors.Of(this);

    internal Tab Tab { get; }

    internal FormAuditor Auditor { get; }

    /// <summary>Gets one of its forms to fill in.</summary>
    /// <param name="selector">A CSS selector of the form, or of anything in it. By default the first sealed form, else the first.</param>
    /// <returns>The form.</returns>
    /// <exception cref="InvalidOperationException">It holds no such form.</exception>
    public TestForm GetForm(string? selector = null)
    {
        var found = selector is null
            ? Document.QuerySelector($"form [name='{Seal.FieldName}']") ?? Document.QuerySelector("form[method='post' i]")
                ?? Document.QuerySelector("form")
            : Document.QuerySelector(selector);
        if (found?.Closest("form") is not IHtmlFormElement form)
        {
            var redirect = Response.Headers.Location is { } location ? $" It redirects to {location}." : "";
            throw new InvalidOperationException(
                $"The reply from {Url}, with status {(int)Response.StatusCode}, has no form{(selector is null ? "" : $" at `{selector}`")}."
                + redirect);
        }

        _forms.TryAdd(form, new TestForm(this, form));
        return _forms[form];
    }

    /// <summary>Gets the page that it redirects to, where the client does not follow redirects by itself.</summary>
    /// <returns>That page, or this one if it is no redirect.</returns>
    public Task<TestPage> FollowAsync() => Response.Headers.Location is { } location
        ? Tab.SendAsync(new HttpRequestMessage(HttpMethod.Get, new Uri(Url, location)))
        : Task.FromResult(this);
}
