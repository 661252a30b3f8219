using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace Prebind.Html;

/// <summary>The attributes of a form, or of an element in it, that say where it is sent: HTML's own, htmx's and jQuery's.</summary>
internal sealed class Submission
{
    private const string HandlersAttribute = "data-prebind-handlers";

    private static readonly (string Verb, string Htmx)[] Verbs = [("Post", "hx-post"), ("Put", "hx-put"), ("Patch", "hx-patch")];

    private readonly Dictionary<string, (string Attribute, string Value)> _values = [];

    /// <summary>Where its element's start tag is; null for a form whose tag is the tag helper's.</summary>
    public Range? Tag { get; set; }

    /// <summary>The handlers that it names itself.</summary>
    public string[] Handlers => this[HandlersAttribute] is { } names ? TagAttributes.Words(names) : [];

    private string? this[string name] => _values.TryGetValue(name, out var own) ? own.Value : null;

    /// <param name="attribute">An attribute's name in lower case.</param>
    public static bool Reads(ReadOnlySpan<char> attribute) => WithoutDataPrefix(attribute)
        is "method" or "action" or "formmethod" or "formaction" or "data-ajax-method" or "data-ajax-url" or HandlersAttribute
        or "hx-post" or "hx-put" or "hx-patch" or "hx-method" or "hx-action";

    public void Add(ReadOnlySpan<char> attribute, string value) =>
        _values.TryAdd(WithoutDataPrefix(attribute).ToString(), (attribute.ToString(), value));

    /// <summary>Replaces the URLs that have a replacement, and returns the attributes that are changed.</summary>
    public List<(string Attribute, string Value)> ReplaceUrls(Dictionary<string, string> replacements)
    {
        var changed = new List<(string, string)>();
        foreach (var (name, (attribute, url)) in _values.ToList())
        {
            if (!name.EndsWith("method", StringComparison.Ordinal) && replacements.TryGetValue(url, out var other))
            {
                _values[name] = (attribute, other);
                changed.Add((attribute, other));
            }
        }

        return changed;
    }

    /// <summary>Where a form with these attributes sends a body.</summary>
    public List<(string Verb, string Url)> OfForm()
    {
        var destinations = new List<(string Verb, string Url)>();
        if (IsPost(this["method"]))
        {
            destinations.Add(("Post", this["action"] ?? ""));
        }

        if (VerbOf(this["data-ajax-method"] ?? this["method"]) is { } verb && (this["data-ajax-url"] ?? this["data-ajax-method"]) != null)
        {
            destinations.Add((verb, this["data-ajax-url"] ?? this["action"] ?? ""));
        }

        AddOfHtmx(destinations, this["method"]);
        return destinations;
    }

    /// <summary>Where a button, or another element with these attributes, sends its form.</summary>
    public List<(string Verb, string Url)> OfElementIn(Submission form)
    {
        var destinations = new List<(string Verb, string Url)>();
        AddOfHtmx(destinations, this["formmethod"] ?? form["hx-method"]);
        var posts = this["formmethod"] is { } method
            ? IsPost(method)
            : this["formaction"] is not null && (form.Handlers.Length > 0 || form.OfForm().Count > 0);
        if (posts)
        {
            destinations.Add(("Post", this["formaction"] ?? form["action"] ?? ""));
        }

        return destinations;
    }

    private static ReadOnlySpan<char> WithoutDataPrefix(ReadOnlySpan<char> attribute) =>
        attribute.StartsWith("data-hx-") ? attribute["data-".Length..] : attribute;

    private static bool IsPost(string? method) => VerbOf(method) == "Post";

    private static string? VerbOf(string? method) =>
        Array.Find(Verbs, own => own.Verb.Equals(method, StringComparison.OrdinalIgnoreCase)).Verb;

    private void AddOfHtmx(List<(string Verb, string Url)> destinations, string? usualMethod)
    {
        foreach (var (verb, attribute) in Verbs)
        {
            if (this[attribute] is { } url)
            {
                destinations.Add((verb, url));
            }
        }

        if (this["hx-action"] is { } action && VerbOf(this["hx-method"] ?? usualMethod) is { } method)
        {
            destinations.Add((method, action));
        }
    }
}
