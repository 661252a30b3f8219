using AngleSharp.Html.Parser.Tokens.Struct;
using Prebind.Metadata;

namespace Prebind.Html;

/// <summary>The attributes of a start tag that decide what a form posts, and where.</summary>
internal readonly struct TagAttributes
{
    public const string HandlersAttribute = "data-prebind-handlers";

    public TagAttributes(ref StructHtmlToken token)
    {
        var attributes = token.Attributes;
        for (var i = 0; i < attributes.Count; i++)
        {
            var attribute = attributes[i];
            ReadOnlySpan<char> name = attribute.Name;
            ReadOnlySpan<char> value = attribute.Value;
            switch (name)
            {
                case "name": Name = value.ToString(); break;
                case "value": Value = value.ToString(); break;
                case "type": Type = TypeOf(value); break;
                case "form": Form = value.ToString(); break;
                case "min": Min = value.ToString(); break;
                case "max": Max = value.ToString(); break;
                case "step": Step = value.ToString(); break;
                case "checked": Checked = true; break;
                case "selected": Selected = true; break;
                case "disabled": Disabled = true; break;
                case "readonly": ReadOnly = true; break;
                case "multiple": Multiple = true; break;
                case "size": IsListBox = Labels.IndexOf(value.Trim()) > 1; break;
                case "wrap": WrapsHard = value.Equals("hard", StringComparison.OrdinalIgnoreCase); break;
                case "data-prebind": Markers = Words(value).Aggregate(Markers.None, (all, word) => all | MarkerOf(word)); break;
                case HandlersAttribute: Handlers = Words(value); break;
                default:
                    if (VerbOf(name) is { } verb)
                    {
                        (Actions ??= []).Add((verb, value.ToString()));
                    }

                    break;
            }
        }
    }

    public string? Name { get; }

    public string? Value { get; }

    public string? Type { get; }

    public string? Form { get; }

    public string? Min { get; }

    public string? Max { get; }

    public string? Step { get; }

    public bool Checked { get; }

    public bool Selected { get; }

    public bool Disabled { get; }

    public bool ReadOnly { get; }

    public bool Multiple { get; }

    public bool IsListBox { get; }

    public bool WrapsHard { get; }

    public Markers Markers { get; }

    public string[]? Handlers { get; }

    public List<(string Verb, string Url)>? Actions { get; }

    /// <summary>The verb with which an attribute sends the form to the URL that it holds, if it does.</summary>
    public static string? VerbOf(ReadOnlySpan<char> attribute) => (attribute.StartsWith("data-hx-") ? attribute[5..] : attribute) switch
    {
        "formaction" or "hx-post" => "Post",
        "hx-put" => "Put",
        "hx-patch" => "Patch",
        _ => null,
    };

    /// <summary>Whether an attribute is one of those that MVC puts on nearly every element, and that say nothing of the post.</summary>
    public static bool IsDecoration(ReadOnlySpan<char> name) =>
        name is "id" or "class" or "for" or "maxlength" || name.StartsWith("data-val");

    public static string[] Words(ReadOnlySpan<char> value) =>
        value.ToString().Split([',', .. BrowserValue.Whitespace], StringSplitOptions.RemoveEmptyEntries);

    // The two commonest are not allocated anew.
    private static string TypeOf(ReadOnlySpan<char> value) => value switch
    {
        "text" => "text",
        "hidden" => "hidden",
        _ => value.ToString().ToLowerInvariant(),
    };

    private static Markers MarkerOf(string word) => word.ToUpperInvariant() switch
    {
        "OPEN" => Markers.Open,
        "ALWAYS" => Markers.Always,
        "POSITION" => Markers.Open | Markers.Position,
        _ => Markers.None,
    };
}
