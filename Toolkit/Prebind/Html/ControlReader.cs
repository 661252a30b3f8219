using Prebind.Metadata;

namespace Prebind.Html;

/// <summary>How one control is read: its kind, the value that a browser holds for it, and whether the user can change it.</summary>
internal static class ControlReader
{
    /// <summary>The control that a start tag opens, or null where it is none or is not known to post anything.</summary>
    public static FormElement? Read(ReadOnlySpan<char> tag, in TagAttributes attributes, Range range, Surroundings around)
    {
        if (string.IsNullOrEmpty(attributes.Name) || around.HasFlag(Surroundings.DataList) || KindOf(tag, attributes) is not { } kind)
        {
            return null;
        }

        // A browser with scripts never shows what is in a noscript, and the absence of a checkbox would untick it.
        if (around.HasFlag(Surroundings.NoScript) && kind.IsTickable)
        {
            return null;
        }

        var markers = around.HasFlag(Surroundings.Ignored) ? attributes.Markers | Markers.Ignore : attributes.Markers;
        var isOpen = markers.HasFlag(Markers.Open) && !markers.HasFlag(Markers.Position);
        var isInTemplate = (around & (Surroundings.Template | Surroundings.OpenTemplate)) != 0;
        var isInRowTemplate = isInTemplate && Labels.IsInTemplate(attributes.Name);
        if (isInTemplate && !isInRowTemplate && !isOpen && !markers.HasFlag(Markers.Ignore) && !around.HasFlag(Surroundings.OpenTemplate))
        {
            return null;
        }

        // A disabled fieldset may be how a view forbids editing, also of what a script supplies. So it takes its own marker to open those.
        var opensItself = isOpen && !attributes.ReadOnly && !kind.IsSelect && kind != ControlKind.Hidden;
        var isDisabled = (attributes.Disabled && !isOpen) || (around.HasFlag(Surroundings.DisabledFieldset) && !opensItself);
        var waitsForScript = attributes.Disabled || (isInTemplate && !isInRowTemplate)
            || (around & (Surroundings.DisabledFieldset | Surroundings.OpenFieldset)) != 0;
        var isCustom = CustomElements.IsCustom(tag);
        var isButton = kind == ControlKind.Radio && (tag is "button" || attributes.Type == "submit");
        var value = ValueOf(tag, kind, attributes);
        return new FormElement
        {
            Name = attributes.Name,
            Kind = kind,
            Tag = range,
            Content = range.End..range.End,
            Value = value,
            NeedsValue = kind.IsSanitized && value != (attributes.Value ?? ""),
            HasScriptedValue = attributes.HasScriptedValue,
            IsChecked = attributes.Checked && !isButton,
            IsButton = isButton,
            IsCustom = isCustom,
            IsDisabled = isDisabled,
            IsDormant = !isDisabled && waitsForScript,
            HasDisabledAttribute = attributes.Disabled,
            IsReadOnly = attributes.ReadOnly,
            IsDropDown = !attributes.IsListBox,
            InTemplate = isInRowTemplate,
            InNoScript = around.HasFlag(Surroundings.NoScript),
            Width = attributes.Columns > 0 ? attributes.Columns : HardWrap.DefaultWidth,
            Markers = markers,
            Options = kind.IsSelect ? new List<FormOption>() : null,
        };
    }

    // Submit buttons are like radios: of those that share a name, at most one posts its value.
    private static ControlKind? KindOf(ReadOnlySpan<char> tag, in TagAttributes attributes) => tag switch
    {
        "input" => KindOfInput(attributes.Type),
        "button" when attributes.Type is not ("button" or "reset") => ControlKind.Radio,
        "textarea" => attributes.WrapsHard ? ControlKind.HardTextArea : ControlKind.TextArea,
        "select" => attributes.Multiple ? ControlKind.MultiSelect : ControlKind.Select,
        _ => CustomElements.IsCustom(tag) ? CustomElements.KindOf(tag, attributes) : null,
    };

    public static ControlKind? KindOfInput(string? type) => type switch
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

    private static string ValueOf(ReadOnlySpan<char> tag, ControlKind kind, in TagAttributes attributes) => kind switch
    {
        _ when tag is "textarea" or "select" => "",
        ControlKind.Checkbox or ControlKind.Radio when tag is not "button" => attributes.Value ?? "on",
        ControlKind.Range => RangeValue.Sanitize(attributes.Value, attributes.Min, attributes.Max, attributes.Step),
        _ => BrowserValue.Sanitize(kind, attributes.Value ?? ""),
    };
}
