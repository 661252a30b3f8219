using AngleSharp.Dom;
using AngleSharp.Html;
using AngleSharp.Html.Parser;
using AngleSharp.Text;

namespace Prebind.Html;

/// <summary>Walks the HTML inside a form as a browser would, and finds its controls, options and templates.</summary>
internal sealed class FormReader
{
    private readonly List<(bool Disabled, bool LegendSeen, bool InLegend)> _fieldsets = [];
    private readonly Stack<(int Start, int Content)> _templates = new();
    private FormElement? _select;
    private FormElement? _textArea;
    private FormOption? _option;
    private bool _groupDisabled;
    private bool _inNoScript;

    private FormReader(ReadOnlyMemory<char> html, string? formId)
    {
        Html = html;
        FormId = formId;
    }

    public ReadOnlyMemory<char> Html { get; }

    public string? FormId { get; }

    public List<FormElement> Elements { get; } = [];

    /// <summary>The other places that the form submits to: each a verb and a URL.</summary>
    public List<(string Verb, string Url)> Actions { get; } = [];

    /// <summary>The handlers that elements name in <c>data-prebind-handlers</c>.</summary>
    public List<string> Handlers { get; } = [];

    /// <summary>The outermost templates: where each starts, and where its content is.</summary>
    public List<(int Start, Range Content)> Templates { get; } = [];

    public static FormReader Read(ReadOnlyMemory<char> html, string? formId)
    {
        // The tokenizer takes U+FFFF for the end of its input.
        if (html.Span.Contains('\uFFFF'))
        {
            html = html.ToString().Replace('\uFFFF', '\uFFFD').AsMemory();
        }

        var reader = new FormReader(html, formId);
        using var tokenizer = Tokenize(html);
        tokenizer.SkipScriptText = tokenizer.SkipRawText = tokenizer.SkipComments = true;
        tokenizer.ShouldEmitAttribute = static (ref _, name) => !TagAttributes.IsDecoration(name.Span);
        while (true)
        {
            var start = tokenizer.InsertionPoint;
            tokenizer.SkipDataText = reader._option is null;
            ref var token = ref tokenizer.GetStructToken();
            switch (token.Type)
            {
                case HtmlTokenType.EndOfFile:
                    return reader;
                case HtmlTokenType.StartTag:
                    tokenizer.State = reader.Open(token.Name, new TagAttributes(ref token), start..tokenizer.InsertionPoint);
                    break;
                case HtmlTokenType.EndTag:
                    reader.Close(token.Name, start);
                    break;
                case HtmlTokenType.Character when reader._textArea is { } textArea:
                    textArea.Value += token.Data.ToString();
                    textArea.Content = textArea.Content.Start..Math.Min(tokenizer.InsertionPoint, html.Length);
                    break;
                case HtmlTokenType.Character when reader._option is { } option:
                    option.Text += token.Data.ToString();
                    break;
            }
        }
    }

    public static HtmlTokenizer Tokenize(ReadOnlyMemory<char> html)
    {
        // For a text in memory the tokenizer rents a buffer of the same size, which the pool would keep.
        var source = html.Length <= FormText.MostPooled
            ? new TextSource(new ReadOnlyMemoryTextSource(html))
            : new TextSource(html.ToString());
        var entities = (IEntityProviderExtended)HtmlEntityProvider.ResolverExtended;
        return new HtmlTokenizer(source, entities) { DisableElementPositionTracking = true };
    }

    /// <summary>Handles a start tag, and returns how the text after it is to be read.</summary>
    private HtmlParseMode Open(ReadOnlySpan<char> tag, in TagAttributes attributes, Range range)
    {
        if (attributes.Actions is not null)
        {
            Actions.AddRange(attributes.Actions);
        }

        if (attributes.Handlers is not null)
        {
            Handlers.AddRange(attributes.Handlers);
        }

        switch (tag)
        {
            case "input":
                EndSelect();
                Add(tag, attributes, range);
                break;
            case "button":
                Add(tag, attributes, range);
                break;
            case "textarea":
                EndSelect();
                _textArea = Add(tag, attributes, range);
                return HtmlParseMode.RCData;
            case "select":
                EndSelect();
                _select = Add(tag, attributes, range);
                break;
            case "optgroup":
                _option = null;
                _groupDisabled = attributes.Disabled;
                break;
            case "option" when _select is not null:
                _option = new FormOption(range, attributes.Value, attributes.Selected, attributes.Disabled || _groupDisabled);
                _select.Options!.Add(_option);
                break;
            case "fieldset":
                _fieldsets.Add((attributes.Disabled, false, false));
                break;
            case "legend" when _fieldsets is [.., { LegendSeen: false } fieldset]:
                _fieldsets[^1] = (fieldset.Disabled, true, true);
                break;
            case "template":
                _templates.Push((range.Start.Value, range.End.Value));
                break;
            case "noscript":
                _inNoScript = true;
                break;
            case "script":
                return HtmlParseMode.Script;
            case "style" or "xmp" or "iframe" or "noembed" or "noframes":
                return HtmlParseMode.Rawtext;
            case "plaintext":
                return HtmlParseMode.Plaintext;
        }

        return HtmlParseMode.PCData;
    }

    private void Close(ReadOnlySpan<char> tag, int start)
    {
        switch (tag)
        {
            case "textarea" when _textArea is not null:
                // The parser drops one line break after the start tag.
                _textArea.Value = _textArea.Value.StartsWith('\n') ? _textArea.Value[1..] : _textArea.Value;
                _textArea = null;
                break;
            case "option":
                _option = null;
                break;
            case "optgroup":
                _option = null;
                _groupDisabled = false;
                break;
            case "select":
                EndSelect();
                break;
            case "legend" when _fieldsets is [.., var fieldset]:
                _fieldsets[^1] = fieldset with { InLegend = false };
                break;
            case "fieldset" when _fieldsets.Count > 0:
                _fieldsets.RemoveAt(_fieldsets.Count - 1);
                break;
            case "template" when _templates.TryPop(out var template) && _templates.Count == 0:
                Templates.Add((template.Start, template.Content..start));
                break;
            case "noscript":
                _inNoScript = false;
                break;
        }
    }

    private void EndSelect()
    {
        _select = null;
        _option = null;
        _groupDisabled = false;
    }

    private FormElement? Add(ReadOnlySpan<char> tag, in TagAttributes attributes, Range range)
    {
        var inDisabledFieldset = _fieldsets.Exists(static fieldset => fieldset is { Disabled: true, InLegend: false });
        var around = new Surroundings(FormId, inDisabledFieldset, InTemplate: _templates.Count > 0, _inNoScript);
        var element = ControlReader.Read(tag, attributes, range, around);
        if (element is not null)
        {
            Elements.Add(element);
        }

        return element;
    }
}
