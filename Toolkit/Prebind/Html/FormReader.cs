using AngleSharp.Dom;
using AngleSharp.Html;
using AngleSharp.Html.Parser;
using AngleSharp.Text;

namespace Prebind.Html;

/// <summary>Walks HTML as a browser would, and finds each form's controls, options and templates.</summary>
internal sealed class FormReader
{
    private readonly ReadOnlyMemory<char> _html;
    private readonly List<FormMarkup> _forms = [];
    private readonly List<(string FormId, int Position, FormElement? Element, Submission? Submission)> _joining = [];
    private readonly Ancestors _ancestors = new();
    private readonly ForeignContent _foreign = new();
    private readonly OptionReader _options = new();
    private FormMarkup? _form;
    private FormElement? _textArea;
    private bool _followsTemplateTag;
    private bool _isWholePage;

    // The tokenizer takes U+FFFF for the end of its input.
    private FormReader(ReadOnlyMemory<char> html) =>
        _html = html.Span.Contains('\uFFFF') ? html.ToString().Replace('\uFFFF', '\uFFFD').AsMemory() : html;

    /// <summary>Reads the content of one form.</summary>
    public static FormMarkup Read(ReadOnlyMemory<char> content, string? id, Submission? own = null)
    {
        var reader = new FormReader(content);
        reader._form = new FormMarkup(reader._html, id, own ?? new Submission());
        reader._forms.Add(reader._form);
        return reader.Read()[0];
    }

    public static List<FormMarkup> ReadPage(ReadOnlyMemory<char> html) => new FormReader(html) { _isWholePage = true }.Read();

    public static HtmlTokenizer Tokenize(ReadOnlyMemory<char> html) => Tokenize(SourceOf(html));

    // For a text in memory the tokenizer rents a buffer of the same size, which the pool would keep.
    private static TextSource SourceOf(ReadOnlyMemory<char> html) =>
        html.Length <= FormText.MostPooled ? new TextSource(new ReadOnlyMemoryTextSource(html)) : new TextSource(html.ToString());

    private static HtmlTokenizer Tokenize(TextSource source) =>
        new(source, (IEntityProviderExtended)HtmlEntityProvider.ResolverExtended) { DisableElementPositionTracking = true };

    private static HtmlParseMode ModeWithin(ReadOnlySpan<char> tag) => tag switch
    {
        "textarea" or "title" => HtmlParseMode.RCData,
        "script" => HtmlParseMode.Script,
        "style" or "xmp" or "iframe" or "noembed" or "noframes" => HtmlParseMode.Rawtext,
        "plaintext" => HtmlParseMode.Plaintext,
        _ => HtmlParseMode.PCData,
    };

    private static void Add(FormMarkup form, FormElement? element, Submission? submission)
    {
        if (element is not null)
        {
            form.Elements.Add(element);
        }

        if (submission is not null)
        {
            form.Submitters.Add(submission);
        }
    }

    private List<FormMarkup> Read()
    {
        var position = ReadPlainTags(0);
        if (position < _html.Length)
        {
            ReadTokens(position);
        }

        _options.End();
        Join();
        return _forms;
    }

    /// <summary>Reads on as far as needs no tokenizer, and returns that position.</summary>
    private int ReadPlainTags(int position)
    {
        var html = _html.Span;
        while (_options.Current is null && _textArea is null && !_foreign.IsCurrent)
        {
            var distance = html[position..].IndexOf('<');
            if (distance < 0)
            {
                return html.Length;
            }

            var start = position + distance;
            var tag = new PlainTag(html[start..]);
            if (!tag.IsPlain || tag.Name is "form" or "svg" or "math" || ModeWithin(tag.Name) != HtmlParseMode.PCData)
            {
                return start;
            }

            position = start + tag.Length;
            if (!tag.IsEnd)
            {
                Open(tag.Name, tag.Attributes, start..position);
            }
            else if (!_foreign.TryClose(tag.Name))
            {
                Close(tag.Name, start);
            }
        }

        return position;
    }

    private void ReadTokens(int position)
    {
        var source = SourceOf(_html);
        using var tokenizer = Tokenize(source);
        source.Index = position;
        tokenizer.SkipScriptText = true;
        tokenizer.SkipRawText = true;
        tokenizer.SkipComments = true;
        tokenizer.ShouldEmitAttribute = static (ref token, name) => !TagAttributes.IsDecoration(name.Span) || token.Name == "form";
        while (true)
        {
            var start = tokenizer.InsertionPoint;
            tokenizer.SkipDataText = _options.Current is null;
            tokenizer.IsAcceptingCharacterData = _foreign.IsCurrent;
            ref var token = ref tokenizer.GetStructToken();
            switch (token.Type)
            {
                case HtmlTokenType.EndOfFile:
                    return;
                case HtmlTokenType.StartTag when !_foreign.TryOpen(token.Name, token.IsSelfClosing):
                    Open(token.Name, new TagAttributes(ref token), start..tokenizer.InsertionPoint);
                    tokenizer.State = ModeWithin(token.Name);
                    break;
                case HtmlTokenType.EndTag when !_foreign.TryClose(token.Name):
                    Close(token.Name, start);
                    break;
                case HtmlTokenType.Character when _textArea is not null:
                    _textArea.Value += token.Data.ToString();
                    _textArea.Content = _textArea.Content.Start..Math.Min(tokenizer.InsertionPoint, _html.Length);
                    break;
                case HtmlTokenType.Character when _options.Current is { } option:
                    option.Text += token.Data.ToString();
                    break;
            }

            if (tokenizer.State == HtmlParseMode.PCData && source.Index < _html.Length)
            {
                source.Index = ReadPlainTags(source.Index);
            }
        }
    }

    private void Open(ReadOnlySpan<char> tag, in TagAttributes attributes, Range range)
    {
        attributes.Submission?.Tag = range;

        // Browsers drop the start tag of a form within a form.
        if (tag is "form")
        {
            if (_form is null)
            {
                _form = new FormMarkup(_html, attributes.Id, attributes.Submission ?? new Submission()) { Tag = range };
                _form.Content = range.End.._html.Length;
                _forms.Add(_form);
                _ancestors.EnterForm();
            }

            return;
        }

        var isOption = _options.TryOpen(tag, attributes, range);
        var element = isOption ? null : ControlReader.Read(tag, attributes, range, _ancestors.Surroundings);
        element?.IsFirstInTemplate = _followsTemplateTag;
        if (attributes.Form is { } id)
        {
            _joining.Add((id, range.Start.Value, element, attributes.Submission));
        }
        else if (_form is not null)
        {
            Add(_form, element, attributes.Submission);
        }

        if (element is { Options: not null })
        {
            _options.Begin(tag, element);
        }

        _textArea = tag is "textarea" ? element : null;
        _followsTemplateTag = tag is "template";
        _ancestors.Open(tag, attributes, range);
    }

    private void Close(ReadOnlySpan<char> tag, int start)
    {
        _options.Close(tag);
        if (_textArea is not null)
        {
            // The parser drops one line break after the start tag.
            _textArea.Value = _textArea.Value.StartsWith('\n') ? _textArea.Value[1..] : _textArea.Value;
            _textArea = null;
        }

        if (tag is "form" && _isWholePage && _form is not null)
        {
            _form.Content = _form.Content.Start..start;
            _form = null;
        }

        if (_ancestors.Close(tag) is { } opening && tag is "template" && !_ancestors.Surroundings.HasFlag(Surroundings.Template))
        {
            _form?.Templates.Add((opening.Start.Value, opening.End..start));
        }
    }

    /// <summary>An element may name a form that comes after it.</summary>
    private void Join()
    {
        if (_joining.Count == 0)
        {
            return;
        }

        foreach (var joining in _joining.GroupBy(one => one.FormId))
        {
            if (_forms.Find(form => form.Id == joining.Key) is not { } form)
            {
                continue;
            }

            foreach (var (_, position, element, submission) in joining)
            {
                Add(form, element, submission);
                var isOutside = position < form.Content.Start.Value || position > form.Content.End.Value;
                form.IsJoined |= isOutside && (element is not null || submission is not null);
            }

            form.Elements.Sort((first, second) => first.Tag.Start.Value.CompareTo(second.Tag.Start.Value));
        }
    }
}
