namespace Prebind.Html;

/// <summary>One named input, textarea, select or submit button in a form's HTML.</summary>
internal sealed class FormElement
{
    public required string Name { get; init; }

    public required ControlKind Kind { get; init; }

    /// <summary>Where its start tag is.</summary>
    public required Range Tag { get; init; }

    /// <summary>Where a textarea's text is.</summary>
    public Range Content { get; set; }

    /// <summary>The value that a browser holds for it, after HTML's sanitization.</summary>
    public string Value { get; set; } = "";

    /// <summary>
    /// Whether the markup must be given <see cref="Value"/>, because browsers differ in what they make of the one it has.
    /// </summary>
    public bool NeedsValue { get; init; }

    public bool IsChecked { get; init; }

    public bool IsButton { get; init; }

    public bool IsDisabled { get; init; }

    public bool IsReadOnly { get; init; }

    /// <summary>Whether a select shows its first option where none is selected.</summary>
    public bool IsDropDown { get; init; }

    public bool InTemplate { get; init; }

    /// <summary>The words of its <c>data-prebind</c> attribute.</summary>
    public Markers Markers { get; init; }

    public List<FormOption>? Options { get; init; }

    /// <summary>The next element with the same name.</summary>
    public FormElement? Next { get; set; }

    public bool IsEditable => !IsDisabled && (Markers.HasFlag(Markers.Open) || (!IsReadOnly && Kind != ControlKind.Hidden));
}

/// <summary>An option of a select.</summary>
internal sealed class FormOption(Range tag, string? value, bool isSelected, bool isDisabled)
{
    public Range Tag => tag;

    public string Text { get; set; } = "";

    public string Value => value ?? Label;

    public string Label => string.Join(' ', Text.Split(BrowserValue.Whitespace, StringSplitOptions.RemoveEmptyEntries));

    public bool IsSelected => isSelected;

    public bool IsDisabled => isDisabled;
}

[Flags]
internal enum Markers
{
    None = 0,
    Open = 1,
    Always = 2,
    Position = 4,
}
