using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Primitives;

namespace Prebind.Sealing;

/// <summary>The elements of a form that share a name, and so are one field.</summary>
internal readonly struct ControlGroup
{
    private readonly FormElement _first;

    private ControlGroup(FormElement first)
    {
        _first = first;
        Main = first.Next is null ? first : All.MaxBy(element => (element.IsEditable, element.Kind != ControlKind.Hidden, !element.IsButton))!;
    }

    public string Name => _first.Name;

    /// <summary>The element that decides the field's kind: the first that a user can change.</summary>
    public FormElement Main { get; }

    public bool IsOpen => (Markers & Markers.Open) != 0;

    public Markers Markers => _first.Next is null ? _first.Markers : Editable.Aggregate(Markers.None, (all, element) => all | element.Markers);

    /// <summary>MVC and HTML spell a ticked box as <c>true</c>, and .NET as <c>True</c>.</summary>
    public StringComparer Comparer => bool.TryParse(Main.Value, out _) ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    public IEnumerable<FormElement> All
    {
        get
        {
            for (var element = _first; element is not null; element = element.Next)
            {
                yield return element;
            }
        }
    }

    public IEnumerable<FormElement> Editable => All.Where(element => element.IsEditable);

    /// <summary>Groups elements by name. Case is ignored, as it is when the post is read.</summary>
    public static List<ControlGroup> Of(List<FormElement> elements)
    {
        var lasts = new Dictionary<string, FormElement>(elements.Count, StringComparer.OrdinalIgnoreCase);
        var firsts = new List<FormElement>(elements.Count);
        foreach (var element in elements)
        {
            // Only a row template is known to become part of the form.
            if (element.InTemplate && !element.Name.Contains("[*]", StringComparison.Ordinal))
            {
                continue;
            }

            ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(lasts, element.Name, out _);
            if (last is null)
            {
                firsts.Add(element);
            }

            last?.Next = element;
            last = element;
        }

        return firsts.ConvertAll(first => new ControlGroup(first));
    }

    public Control Describe(string name)
    {
        var flags = (Main.IsEditable ? 0 : ControlFlags.Locked) | (IsOpen ? ControlFlags.Open : 0)
            | ((Markers & Markers.Position) != 0 ? ControlFlags.Position : 0);
        if (Main.Kind < ControlKind.Checkbox)
        {
            return Control.Plain(name, Main.Kind, flags);
        }

        var offered = Editable.SelectMany(element => element.Options?.Where(option => !option.IsDisabled).Select(option => option.Value)
            ?? [element.Value]);
        var unticked = All.FirstOrDefault(element => element is { Kind: ControlKind.Hidden, IsDisabled: false })?.Value;
        return new(name, Main.Kind, flags, Choices.Of(offered.Select(BrowserValue.WithLineFeeds)),
            unticked is null ? null : BrowserValue.WithLineFeeds(unticked));
    }

    /// <summary>What a browser posts for the field untouched. For choices, without the hidden input that stands in for none.</summary>
    public StringValues Shown()
    {
        if (_first.Next is null && Main.Kind < ControlKind.Checkbox)
        {
            return Main.Value;
        }

        var (kind, isEditable) = (Main.Kind, Main.IsEditable);
        var posted = All.Where(element => kind < ControlKind.Checkbox
            ? !element.IsDisabled && element.Kind < ControlKind.Checkbox
            : element.Kind >= ControlKind.Checkbox && (element.IsEditable || !isEditable)).SelectMany(Shown).ToArray();
        return kind == ControlKind.Radio && posted.Length > 1 ? posted[^1] : posted;
    }

    /// <summary>Whether the field shows this text, and not a mask of it.</summary>
    public bool Shows(string text)
    {
        if (Shown() is not [{ } only])
        {
            return false;
        }

        // HTML has no way to write some characters, and shows others in their place.
        var (shown, stored) = (BrowserValue.Canonical(Main.Kind, only), BrowserValue.Canonical(Main.Kind, text));
        return shown.Length == stored.Length
            && shown.Zip(stored).All(pair => pair.First == pair.Second || pair.First == '\uFFFD' || char.IsControl(pair.Second));
    }

    /// <summary>The select's option for a value or key, however the view is likely to have spelled it.</summary>
    public FormOption? OptionFor(object? value)
    {
        string?[] spellings = value switch
        {
            null => [""],
            Enum member => [member.ToString(), member.ToString("D")],
            _ => [Convert.ToString(value, CultureInfo.CurrentCulture), Convert.ToString(value, CultureInfo.InvariantCulture)],
        };
        var comparer = value is string ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return Main.Options?.Find(option => spellings.Contains(option.Value, comparer));
    }

    private static IEnumerable<string> Shown(FormElement element)
    {
        if (element.Options is not { } options)
        {
            return element.Kind < ControlKind.Checkbox || element.IsChecked ? [element.Value] : [];
        }

        var single = options.FindLast(option => option.IsSelected) ?? options.Find(option => element.IsDropDown && !option.IsDisabled);
        return options.Where(option => !option.IsDisabled && (element.Kind == ControlKind.Select ? option == single : option.IsSelected))
            .Select(option => option.Value);
    }
}
