namespace Prebind.Html;

/// <summary>What surrounds a control and bears on it.</summary>
internal readonly record struct Surroundings(string? FormId, bool InDisabledFieldset, bool InTemplate, bool InNoScript);

/// <summary>How one control is read: its kind, the value that a browser holds for it, and whether the user can change it.</summary>
internal static class ControlReader
{
    /// <summary>The control that a start tag opens, or null where it is none or posts nothing with this form.</summary>
    public static FormElement? Read(ReadOnlySpan<char> tag, in TagAttributes attributes, Range range, Surroundings around)
    {
        var belongsElsewhere = attributes.Form is not null && attributes.Form != around.FormId;
        if (string.IsNullOrEmpty(attributes.Name) || belongsElsewhere || KindOf(tag, attributes) is not { } kind)
        {
            return null;
        }

        // A browser with scripts never shows what is in a noscript, and the absence of a checkbox would untick it.
        if (around.InNoScript && kind.IsTickable)
        {
            return null;
        }

        var isButton = tag is "button" || (tag is "input" && attributes.Type == "submit");
        var value = tag switch
        {
            "input" => ValueOfInput(kind, attributes),
            "button" => attributes.Value ?? "",
            _ => "",
        };
        return new FormElement
        {
            Name = attributes.Name,
            Kind = kind,
            Tag = range,
            Content = range.End..range.End,
            Value = value,
            NeedsValue = kind.IsSanitized && value != (attributes.Value ?? ""),
            IsChecked = attributes.Checked && !isButton,
            IsButton = isButton,
            IsDisabled = attributes.Disabled || around.InDisabledFieldset,
            IsReadOnly = attributes.ReadOnly,
            IsDropDown = !attributes.IsListBox,
            InTemplate = around.InTemplate,
            Markers = attributes.Markers,
            Options = kind.IsSelect ? [] : null,
        };
    }

    // Submit buttons are like radios: of those that share a name, at most one posts its value.
    private static ControlKind? KindOf(ReadOnlySpan<char> tag, in TagAttributes attributes) => tag switch
    {
        "input" => KindOfInput(attributes.Type),
        "button" when attributes.Type is not ("button" or "reset") => ControlKind.Radio,
        "textarea" => attributes.WrapsHard ? ControlKind.WrappedTextArea : ControlKind.TextArea,
        "select" => attributes.Multiple ? ControlKind.MultiSelect : ControlKind.Select,
        _ => null,
    };

    private static ControlKind? KindOfInput(string? type) => type switch
    {
        "button" or "reset" or "image" => null,
        "hidden" => ControlKind.Hidden,
        "password" => ControlKind.Password,
        "email" => ControlKind.Email,
        "url" => ControlKind.Url,
        "color" => ControlKind.Color,
        "number" => ControlKind.Number,
        "range" => ControlKind.Range,
        "date" => ControlKind.Date,
        "time" => ControlKind.Time,
        "datetime-local" => ControlKind.DateTime,
        "month" => ControlKind.Month,
        "week" => ControlKind.Week,
        "file" => ControlKind.File,
        "checkbox" => ControlKind.Checkbox,
        "radio" or "submit" => ControlKind.Radio,
        _ => ControlKind.Text,
    };

    private static string ValueOfInput(ControlKind kind, in TagAttributes attributes) => kind switch
    {
        ControlKind.Checkbox or ControlKind.Radio => attributes.Value ?? "on",
        ControlKind.Range => RangeValue.Sanitize(attributes.Value, attributes.Min, attributes.Max, attributes.Step),
        _ => BrowserValue.Sanitize(kind, attributes.Value ?? ""),
    };
}
