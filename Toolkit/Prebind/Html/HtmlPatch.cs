using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;
using Microsoft.Extensions.Primitives;

namespace Prebind.Html;

/// <summary>
/// A form's HTML with a few places changed, and all else as the view wrote it. Texts are encoded only as they are written.
/// </summary>
internal sealed class HtmlPatch(ReadOnlyMemory<char> html) : IHtmlContent
{
    private readonly SortedDictionary<(int Start, int End), HtmlContentBuilder> _changes = [];
    private readonly Dictionary<int, OrderedDictionary<string, string?>> _attributes = [];

    /// <summary>The content that is added at a position, to append to.</summary>
    public IHtmlContentBuilder InsertAt(Index position) =>
        _changes.GetValueOrDefault((position.Value, position.Value)) ?? Replace(position..position);

    public void InsertOption(FormElement select, string value, string label) => InsertAt(select.Tag.End)
        .AppendHtml("<option value=\"").Append(value).AppendHtml("\" selected=\"selected\">").Append(label).AppendHtml("</option>");

    /// <summary>Makes the controls of one name show these values, as a browser would after the user had entered them.</summary>
    public void Show(FormField field, StringValues values)
    {
        var texts = new Queue<string>(values.Select(value => BrowserValue.WithLineFeeds(value ?? "")));
        foreach (var element in field.Editable.Where(element => !element.IsButton))
        {
            switch (element.Kind)
            {
                case ControlKind.Password or ControlKind.File:
                    break;
                case ControlKind.Checkbox or ControlKind.Radio:
                    var isTicked = texts.Contains(BrowserValue.WithLineFeeds(element.Value), field.Comparer);
                    SetFlag(element.Tag, "checked", element.IsChecked, isTicked);
                    break;
                case ControlKind.Select or ControlKind.MultiSelect when element.IsCustom:
                    SetAttribute(element.Tag, "value", string.Join(' ', texts));
                    break;
                case ControlKind.Select or ControlKind.MultiSelect:
                    ShowOptions(element, texts, field.IsOpen);
                    break;
                default:
                    // Of the controls in a script's templates, any one may be the one that it shows.
                    if (element.IsDormant ? texts.TryPeek(out var text) : texts.TryDequeue(out text))
                    {
                        ShowText(element, text);
                    }

                    break;
            }
        }
    }

    /// <summary>Keeps the user from changing a control.</summary>
    public void Lock(FormElement element)
    {
        if (element.Kind != ControlKind.Hidden)
        {
            var attribute = element.Kind.CanBeReadOnly ? "readonly" : "disabled";
            SetAttribute(element.Tag, attribute, attribute);
        }
    }

    /// <summary>Sets an attribute of a start tag, or with null removes it.</summary>
    public void SetAttribute(Range tag, string name, string? value)
    {
        _attributes.TryAdd(tag.Start.Value, []);
        var changed = _attributes[tag.Start.Value];
        changed[name] = value;

        using var tokenizer = FormReader.Tokenize(html[tag]);
        ref var token = ref tokenizer.GetStructToken();
        var markup = Replace(tag).AppendHtml($"<{token.Name}");
        for (var i = 0; i < token.Attributes.Count; i++)
        {
            var attribute = token.Attributes[i];
            if (!changed.ContainsKey(attribute.Name.ToString()))
            {
                AppendAttribute(markup, attribute.Name.ToString(), attribute.Value.ToString());
            }
        }

        foreach (var attribute in changed.Where(attribute => attribute.Value is not null))
        {
            AppendAttribute(markup, attribute.Key, attribute.Value!);
        }

        markup.AppendHtml(">");
    }

    public void WriteTo(TextWriter writer, HtmlEncoder encoder)
    {
        foreach (var piece in Pieces())
        {
            piece.WriteTo(writer, encoder);
        }
    }

    /// <summary>The same in short pieces. MVC holds all that one piece of content writes in memory before it sends any.</summary>
    public List<IHtmlContent> Pieces()
    {
        var pieces = new List<IHtmlContent>();
        var written = 0;
        foreach (var ((start, end), markup) in _changes)
        {
            if (start >= written)
            {
                Piece.Split(html[written..start], pieces);
                pieces.Add(new Change(markup));
                written = end;
            }
        }

        Piece.Split(html[written..], pieces);
        return pieces;
    }

    private static void AppendAttribute(IHtmlContentBuilder markup, string name, string value) =>
        markup.AppendHtml($" {name}=\"").Append(value).AppendHtml("\"");

    private HtmlContentBuilder Replace(Range range) => _changes[(range.Start.Value, range.End.Value)] = new();

    private void ShowText(FormElement element, string text)
    {
        if (element is { Kind.IsTextArea: true, IsCustom: false })
        {
            // The parser drops one line break after the start tag.
            Replace(element.Content).AppendHtml("\n").Append(text);
        }
        else if (text != element.Value || _attributes.ContainsKey(element.Tag.Start.Value))
        {
            SetAttribute(element.Tag, "value", text);
        }
    }

    private void ShowOptions(FormElement select, Queue<string> values, bool isOpen)
    {
        var missing = values.Except(select.Options!.Select(option => BrowserValue.WithLineFeeds(option.Value))).ToList();
        if (select.Kind == ControlKind.Select && (values.Count == 0 || (missing.Count > 0 && !isOpen)))
        {
            return;
        }

        var chosen = values.ToHashSet();
        foreach (var option in select.Options!.Where(option => !option.IsDisabled))
        {
            SetFlag(option.Tag, "selected", option.IsSelected, chosen.Contains(BrowserValue.WithLineFeeds(option.Value)));
        }

        foreach (var value in missing.Where(value => isOpen && value != Control.KeepValue))
        {
            InsertOption(select, value, value);
        }
    }

    private void SetFlag(Range tag, string name, bool isSet, bool wanted)
    {
        if (isSet != wanted || _attributes.ContainsKey(tag.Start.Value))
        {
            SetAttribute(tag, name, wanted ? name : null);
        }
    }

    /// <summary>MVC would move a builder's content into its own buffer, and a form that is sealed anew needs it once more.</summary>
    private sealed class Change(HtmlContentBuilder markup) : IHtmlContent
    {
        public void WriteTo(TextWriter writer, HtmlEncoder encoder) => markup.WriteTo(writer, encoder);
    }

    private sealed class Piece(ReadOnlyMemory<char> text) : IHtmlContent
    {
        // A TextWriter copies each span into a pooled array of that size, and the pool keeps it.
        private const int MostCharacters = 8 * 1024;

        public static void Split(ReadOnlyMemory<char> text, List<IHtmlContent> pieces)
        {
            for (var start = 0; start < text.Length; start += MostCharacters)
            {
                pieces.Add(new Piece(text.Slice(start, Math.Min(MostCharacters, text.Length - start))));
            }
        }

        public void WriteTo(TextWriter writer, HtmlEncoder encoder) => writer.Write(text.Span);
    }
}
