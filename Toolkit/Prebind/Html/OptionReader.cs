namespace Prebind.Html;

/// <summary>Collects the options of the select, native or custom, that is being read.</summary>
internal sealed class OptionReader
{
    private FormElement? _select;
    private string _tag = "";
    private bool _isGroupDisabled;

    /// <summary>The option whose text comes next.</summary>
    public FormOption? Current { get; private set; }

    public void Begin(ReadOnlySpan<char> tag, FormElement select)
    {
        End();
        _select = select;
        _tag = select.IsCustom ? tag.ToString() : "select";
    }

    /// <summary>Takes a start tag, if it is an option's.</summary>
    public bool TryOpen(ReadOnlySpan<char> tag, in TagAttributes attributes, Range range)
    {
        if (_select is null)
        {
            return false;
        }

        if (tag is "option" || (_select.IsCustom && CustomElements.IsOption(tag)))
        {
            var isSelected = attributes.Selected || attributes.Checked;
            Current = new FormOption(range, attributes.Value, isSelected, attributes.Disabled || _isGroupDisabled);
            _select.Options!.Add(Current);
            return true;
        }

        if (tag is "optgroup")
        {
            Current = null;
            _isGroupDisabled = attributes.Disabled;
        }
        else if (tag is "input" or "textarea" or "select" && !_select.IsCustom)
        {
            End();
        }

        return false;
    }

    public void Close(ReadOnlySpan<char> tag)
    {
        if (_select is null)
        {
            return;
        }

        if (tag.SequenceEqual(_tag))
        {
            End();
        }
        else if (tag is "option" or "optgroup" || CustomElements.IsOption(tag))
        {
            Current = null;
            _isGroupDisabled &= tag is not "optgroup";
        }
    }

    public void End()
    {
        if (_select is { IsCustom: true })
        {
            CustomElements.Complete(_select);
        }

        _select = null;
        Current = null;
        _isGroupDisabled = false;
    }
}
