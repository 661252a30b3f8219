using AngleSharp.Html.Parser.Tokens.Struct;
using Prebind.Metadata;

namespace Prebind.Html;

/// <summary>The attributes of a start tag that decide what a form posts, and where.</summary>
internal struct TagAttributes
{
    public TagAttributes(ref StructHtmlToken token)
    {
        var attributes = token.Attributes;
        for (var i = 0; i < attributes.Count; i++)
        {
            Add(attributes[i].Name, attributes[i].Value);
        }
    }

    /// <summary>Read for a form only.</summary>
    public string? Id { get; private set; }

    public string? Name { get; private set; }

    public string? Value { get; private set; }

    public string? Type { get; private set; }

    public string? Form { get; private set; }

    public string? Min { get; private set; }

    public string? Max { get; private set; }

    public string? Step { get; private set; }

    public bool Checked { get; private set; }

    public bool Selected { get; private set; }

    public bool Disabled { get; private set; }

    public bool ReadOnly { get; private set; }

    public bool Multiple { get; private set; }

    public bool IsListBox { get; private set; }

    public bool WrapsHard { get; private set; }

    public Markers Markers { get; private set; }

    public int Columns { get; private set; }

    /// <summary>Whether Alpine or Vue gives the control its value, so that the markup does not say what the user sees.</summary>
    public bool HasScriptedValue { get; private set; }

    public Submission? Submission { get; private set; }

    /// <summary>Whether an attribute is one of those that MVC puts on nearly every element, and that say nothing of the post.</summary>
    public static bool IsDecoration(ReadOnlySpan<char> name) =>
        name is "id" or "class" or "for" or "maxlength" || name.StartsWith("data-val");

    public static string[] Words(ReadOnlySpan<char> value) =>
        value.ToString().Split([',', .. BrowserValue.Whitespace], StringSplitOptions.RemoveEmptyEntries);

    /// <param name="name">In lower case, and not given before.</param>
    /// <param name="value">Decoded.</param>
    public void Add(ReadOnlySpan<char> name, ReadOnlySpan<char> value)
    {
        switch (name)
        {
            case "id": Id = value.ToString(); break;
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
            case "cols": Columns = Labels.IndexOf(value.Trim()); break;
            case "wrap": WrapsHard = value.Equals("hard", StringComparison.OrdinalIgnoreCase); break;
            case "data-prebind": Markers = Words(value).Aggregate(Markers.None, (all, word) => all | MarkerOf(word)); break;
            default:
                HasScriptedValue |= IsValueBinding(name);
                if (Submission.Reads(name))
                {
                    Submission ??= new Submission();
                    Submission.Add(name, value.ToString());
                }

                break;
        }
    }

    private static bool IsValueBinding(ReadOnlySpan<char> name) => name.StartsWith("x-model") || name.StartsWith("v-model")
        || name is ":value" or ":checked" or "x-bind:value" or "x-bind:checked" or "v-bind:value" or "v-bind:checked";

    // The commonest are not allocated anew.
    private static string TypeOf(ReadOnlySpan<char> value) => value switch
    {
        "text" => "text",
        "hidden" => "hidden",
        "number" => "number",
        _ => value.ToString().ToLowerInvariant(),
    };

    private static Markers MarkerOf(string word) => word.ToUpperInvariant() switch
    {
        "OPEN" => Markers.Open,
        "ALWAYS" => Markers.Always,
        "IGNORE" => Markers.Ignore,
        "POSITION" => Markers.Open | Markers.Position,
        _ => Markers.None,
    };
}
