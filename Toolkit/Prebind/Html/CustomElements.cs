namespace Prebind.Html;

/// <summary>
/// Only its script knows what a custom element posts. Component libraries name theirs after the native control and give it the same
/// attributes, and that is what is read here.
/// </summary>
internal static class CustomElements
{
    public static bool IsCustom(ReadOnlySpan<char> tag) => tag.Contains('-');

    public static bool IsOption(ReadOnlySpan<char> tag) =>
        tag.EndsWith("-option") || tag.EndsWith("-radio") || tag.EndsWith("-radio-button");

    /// <summary>Null for one that is no control. Icons and tab panels have a <c>name</c> too, and must not open a member.</summary>
    public static ControlKind? KindOf(ReadOnlySpan<char> tag, in TagAttributes attributes)
    {
        var isNamedLikeField = attributes.Name.AsSpan().ContainsAny('.', '[');
        return tag[(tag.LastIndexOf('-') + 1)..] switch
        {
            "checkbox" or "switch" or "toggle" => ControlKind.Checkbox,
            "radio" => ControlKind.Radio,
            "button" => attributes.Type == "submit" ? ControlKind.Radio : null,
            "select" or "group" or "combobox" => attributes.Multiple ? ControlKind.MultiSelect : ControlKind.Select,
            "textarea" or "area" or "editor" => ControlKind.TextArea,
            "range" or "slider" => ControlKind.Number,
            "input" or "field" or "picker" => ControlReader.KindOfInput(attributes.Type),
            _ when attributes.Checked => ControlKind.Checkbox,
            _ when isNamedLikeField || attributes.Value is not null => ControlKind.TextArea,
            _ => null,
        };
    }

    /// <summary>Once a select's options are read: chooses those that its <c>value</c> names. With none, a script supplies them.</summary>
    public static void Complete(FormElement select)
    {
        var options = select.Options!;
        var named = select.Kind == ControlKind.MultiSelect
            ? select.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : [select.Value];
        if (options.Count == 0)
        {
            select.Markers |= Markers.Open;
            options.AddRange(named.Select(value => new FormOption(select.Tag, value, isSelected: true, isDisabled: false)));
            return;
        }

        // It can be cleared, and then posts an empty text.
        if (select.Kind == ControlKind.Select)
        {
            options.Insert(0, new FormOption(select.Tag, "", isSelected: false, isDisabled: false));
        }

        if (select.Value.Length > 0)
        {
            options.ForEach(option => option.IsSelected = named.Contains(option.Value));
        }
    }
}
