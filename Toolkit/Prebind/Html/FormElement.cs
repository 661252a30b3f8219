namespace Prebind.Html;

/// <summary>One named input, textarea, select, submit button or custom control in a form's HTML.</summary>
internal sealed class FormElement
{
    public required string Name { get; init; }

    public required ControlKind Kind { get; set; }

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

    /// <summary>Whether a script replaces <see cref="Value"/> before the user sees it.</summary>
    public bool HasScriptedValue { get; init; }

    public bool IsCustom { get; init; }

    public bool IsChecked { get; init; }

    public bool IsButton { get; init; }

    /// <summary>Whether it is disabled, with no marker that says that a script may enable it.</summary>
    public bool IsDisabled { get; init; }

    /// <summary>Whether it posts nothing until a script enables it or takes it out of its template.</summary>
    public bool IsDormant { get; init; }

    public bool HasDisabledAttribute { get; init; }

    public bool IsReadOnly { get; init; }

    /// <summary>Whether a select shows its first option where none is selected.</summary>
    public bool IsDropDown { get; init; }

    /// <summary>Whether it is part of a row's template.</summary>
    public bool InTemplate { get; init; }

    public bool IsFirstInTemplate { get; set; }

    public bool InNoScript { get; init; }

    /// <summary>A textarea's <c>cols</c>.</summary>
    public int Width { get; init; }

    /// <summary>The words of its <c>data-prebind</c> attribute.</summary>
    public Markers Markers { get; set; }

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

    public bool IsSelected { get; set; } = isSelected;

    public bool IsDisabled => isDisabled;
}

[Flags]
internal enum Markers
{
    None = 0,
    Open = 1,
    Always = 2,
    Position = 4,
    Ignore = 8,
}
