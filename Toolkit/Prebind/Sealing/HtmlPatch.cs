using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;
using Microsoft.Extensions.Primitives;

namespace Prebind.Sealing;

/// <summary>A form's HTML with a few places changed, and all else as the view wrote it.</summary>
internal sealed class HtmlPatch(ReadOnlyMemory<char> html, HtmlEncoder encoder) : IHtmlContent
{
    private readonly SortedDictionary<(int Start, int End), string> _changes = [];

    public void Insert(Index position, string markup) =>
        _changes[(position.Value, position.Value)] = _changes.GetValueOrDefault((position.Value, position.Value)) + markup;

    /// <summary>Replaces a text wherever it stands between tags.</summary>
    public void ReplaceText(string text, string replacement)
    {
        var encoded = $">{encoder.Encode(text)}<";
        for (var at = 0; html.Span[at..].IndexOf(encoded) is >= 0 and var found;)
        {
            at += found + 1;
            _changes[(at, at + encoded.Length - 2)] = encoder.Encode(replacement);
        }
    }

    public void InsertOption(FormElement select, string value, string label) =>
        Insert(select.Tag.End, $"<option value=\"{encoder.Encode(value)}\" selected=\"selected\">{encoder.Encode(label)}</option>");

    /// <summary>Makes the controls of one name show these values, as a browser would after the user had entered them.</summary>
    public void Show(ControlGroup group, StringValues values)
    {
        var texts = new Queue<string?>(values.Select(value => BrowserValue.WithLineFeeds(value ?? "")));
        foreach (var element in group.Editable.Where(element => !element.IsButton))
        {
            switch (element.Kind)
            {
                case ControlKind.Password or ControlKind.File:
                    break;
                case ControlKind.Checkbox or ControlKind.Radio:
                    SetFlag(element.Tag, "checked", element.IsChecked, texts.Contains(BrowserValue.WithLineFeeds(element.Value), group.Comparer));
                    break;
                case ControlKind.Select or ControlKind.MultiSelect:
                    ShowOptions(element, texts, group.IsOpen);
                    break;
                case ControlKind.TextArea or ControlKind.WrappedTextArea when texts.TryDequeue(out var text):
                    _changes[(element.Content.Start.Value, element.Content.End.Value)] = "\n" + encoder.Encode(text!);
                    break;
                case < ControlKind.File when texts.TryDequeue(out var text) && (text != element.Value || element.NeedsValue):
                    SetAttribute(element.Tag, "value", text);
                    break;
            }
        }
    }

    /// <summary>Sets an attribute of a start tag, or with null removes it.</summary>
    public void SetAttribute(Range tag, string name, string? value)
    {
        using var tokenizer = FormReader.Tokenize(html[tag]);
        ref var token = ref tokenizer.GetStructToken();
        var markup = new StringBuilder("<").Append(token.Name.Memory);
        for (var i = 0; i < token.Attributes.Count; i++)
        {
            if (token.Attributes[i].Name != name)
            {
                markup.Append(' ').Append(token.Attributes[i].Name.Memory).Append("=\"")
                    .Append(encoder.Encode(token.Attributes[i].Value.ToString())).Append('"');
            }
        }

        _changes[(tag.Start.Value, tag.End.Value)] = $"{markup}{(value is null ? "" : $" {name}=\"{encoder.Encode(value)}\"")}>";
    }

    public void WriteTo(TextWriter writer, HtmlEncoder encoder)
    {
        var written = 0;
        foreach (var ((start, end), markup) in _changes)
        {
            if (start >= written)
            {
                writer.Write(html.Span[written..start]);
                writer.Write(markup);
                written = end;
            }
        }

        writer.Write(html.Span[written..]);
    }

    public override string ToString()
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        WriteTo(writer, encoder);
        return writer.ToString();
    }

    private void ShowOptions(FormElement select, Queue<string?> values, bool isOpen)
    {
        var missing = values.Where(value => !select.Options!.Exists(option => BrowserValue.WithLineFeeds(option.Value) == value)).ToList();
        if (select.Kind == ControlKind.Select && (values.Count == 0 || (missing.Count > 0 && !isOpen)))
        {
            return;
        }

        foreach (var option in select.Options!.Where(option => !option.IsDisabled))
        {
            SetFlag(option.Tag, "selected", option.IsSelected, values.Contains(BrowserValue.WithLineFeeds(option.Value)));
        }

        foreach (var value in missing.Where(value => isOpen && value != Control.KeepValue))
        {
            InsertOption(select, value!, value!);
        }
    }

    private void SetFlag(Range tag, string name, bool isSet, bool wanted)
    {
        if (isSet == wanted)
        {
            _changes.Remove((tag.Start.Value, tag.End.Value));
        }
        else
        {
            SetAttribute(tag, name, wanted ? name : null);
        }
    }
}
