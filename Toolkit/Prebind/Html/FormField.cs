using System.Buffers;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Primitives;

namespace Prebind.Html;

/// <summary>The elements of a form that share a name, and so are one field.</summary>
internal readonly struct FormField
{
    private readonly FormElement _first;

    private FormField(FormElement first)
    {
        _first = first;
        Main = first.Next is null ? first : All.MaxBy(Prominence)!;
    }

    public string Name => _first.Name;

    public FormElement First => _first;

    /// <summary>The element that decides the field's kind: the first that a user can change.</summary>
    public FormElement Main { get; }

    public ControlKind Kind => Main.Kind;

    public bool IsEditable => Main.IsEditable;

    public bool IsOpen => Markers.HasFlag(Markers.Open);

    public bool IsIgnored => _first.Next is null
        ? _first.Markers.HasFlag(Markers.Ignore)
        : All.Any(element => element.Markers.HasFlag(Markers.Ignore));

    /// <summary>Whether a post may lack it although nothing was unticked.</summary>
    public bool IsDormant => _first.Next is null ? _first.IsDormant : IsEditable && Editable.All(element => element.IsDormant);

    public Markers Markers => _first.Next is null ? _first.Markers : Editable.Aggregate(Markers.None, (all, one) => all | one.Markers);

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

    /// <summary>Sorts elements by name. Case is ignored, as it is when the post is read.</summary>
    public static List<FormField> Of(List<FormElement> elements)
    {
        var lasts = new Dictionary<string, FormElement>(elements.Count, StringComparer.OrdinalIgnoreCase);
        var firsts = new List<FormElement>(elements.Count);
        var native = new Lazy<HashSet<string>>(() => [.. elements.Where(IsNativeControl).Select(element => element.Name)]);
        foreach (var element in elements)
        {
            // A component that wraps a native control of its own name leaves the posting to that.
            if (element.IsCustom && native.Value.Contains(element.Name))
            {
                continue;
            }

            ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(lasts, element.Name, out _);
            if (last is null)
            {
                firsts.Add(element);
            }
            else
            {
                last.Next = element;
            }

            last = element;
        }

        return firsts.ConvertAll(first => new FormField(first));
    }

    /// <param name="name">Its name within its row.</param>
    /// <param name="flags">What its markup does not tell.</param>
    public Control Describe(string name, ControlFlags flags = ControlFlags.None)
    {
        flags |= IsEditable ? ControlFlags.None : ControlFlags.Locked;
        flags |= IsOpen ? ControlFlags.Open : ControlFlags.None;
        flags |= IsDormant ? ControlFlags.Dormant : ControlFlags.None;
        flags |= IsIgnored ? ControlFlags.Ignored | ControlFlags.Locked : ControlFlags.None;
        flags |= Markers.HasFlag(Markers.Position) ? ControlFlags.Position : ControlFlags.None;
        if (Kind == ControlKind.HardTextArea)
        {
            return new Control(name, Kind, flags) { Width = Main.Width };
        }

        if (!Kind.HasChoices)
        {
            return Control.Plain(name, Kind, flags);
        }

        var offered = new List<string>();
        string? standIn = null;
        for (var element = _first; element is not null; element = element.Next)
        {
            if (element.IsEditable)
            {
                AddOffered(element, offered);
            }

            // MVC puts the companion of a template's checkbox outside the template, so the copies have none.
            if (element is { Kind: ControlKind.Hidden, IsDisabled: false } && element.InTemplate == Main.InTemplate)
            {
                standIn ??= BrowserValue.WithLineFeeds(element.Value);
            }
        }

        return new Control(name, Kind, flags, Choices.Of(offered), standIn);
    }

    /// <summary>What a browser posts for the field untouched. For choices, without the hidden input that stands in for none.</summary>
    public StringValues Shown()
    {
        if (!Kind.HasChoices)
        {
            if (_first.Next is null)
            {
                return Main.Value;
            }

            var posted = All.Where(one => one is { IsDisabled: false, IsDormant: false, InNoScript: false, Kind.HasChoices: false });
            return posted.Select(element => element.Value).DefaultIfEmpty(Main.Value).ToArray();
        }

        var chosen = new List<string>();
        for (var element = _first; element is not null; element = element.Next)
        {
            if (element.Kind.HasChoices && (element.IsEditable || !IsEditable))
            {
                chosen.AddRange(ChosenIn(element));
            }
        }

        return Kind == ControlKind.Radio && chosen.Count > 1 ? chosen[^1] : chosen.ToArray();
    }

    /// <summary>Whether the field shows this text, and not a mask of it.</summary>
    public bool Shows(string text)
    {
        if (Shown() is not [{ } only])
        {
            return false;
        }

        // HTML has no way to write some characters, and shows others in their place.
        var shown = BrowserValue.Canonical(Kind, only);
        var stored = BrowserValue.Canonical(Kind, text);
        return shown.Length == stored.Length
            && shown.Zip(stored).All(pair => pair.First == pair.Second || pair.First == '\uFFFD' || char.IsControl(pair.Second));
    }

    private static bool IsNativeControl(FormElement element) => !element.IsCustom && element.Kind != ControlKind.Hidden;

    private static (bool, bool, bool) Prominence(FormElement element) =>
        (element.IsEditable, element.Kind != ControlKind.Hidden, !element.IsButton);

    private static void AddOffered(FormElement element, List<string> offered)
    {
        if (element.Options is not { } options)
        {
            offered.Add(BrowserValue.WithLineFeeds(element.Value));
            return;
        }

        offered.AddRange(options.Where(option => !option.IsDisabled).Select(option => BrowserValue.WithLineFeeds(option.Value)));
    }

    private static IEnumerable<string> ChosenIn(FormElement element)
    {
        if (element.Options is not { } options)
        {
            return element.IsChecked ? [element.Value] : [];
        }

        if (element.Kind == ControlKind.MultiSelect)
        {
            return options.Where(option => option is { IsSelected: true, IsDisabled: false }).Select(option => option.Value);
        }

        var single = options.FindLast(option => option.IsSelected) ?? options.Find(option => element.IsDropDown && !option.IsDisabled);
        return single is { IsDisabled: false } ? [single.Value] : [];
    }
}
