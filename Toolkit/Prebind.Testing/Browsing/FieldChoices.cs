using AngleSharp.Dom;

namespace Prebind.Testing.Browsing;

/// <summary>The checkboxes, radios and options of one name. What is chosen is kept in their attributes.</summary>
internal sealed class FieldChoices(string name, List<IElement> controls)
{
    private readonly List<IElement> _choices = [.. controls.Where(control => control.HasChoices).SelectMany(ChoicesIn)];

    private bool TakesOne => controls.Exists(control => control.ControlType == "radio" || IsSingleSelect(control));

    public static string ValueOf(IElement choice) =>
        choice.GetAttribute("value") ?? (choice.LocalName == "option" ? choice.ShownText : "on");

    /// <summary>The options that a select posts. A drop-down with nothing selected shows its first.</summary>
    public static IEnumerable<IElement> SelectedIn(IElement select)
    {
        var options = select.QuerySelectorAll("option");
        var selected = options.Where(option => option.HasAttribute("selected"));
        if (IsSingleSelect(select))
        {
            var isListBox = int.TryParse(select.GetAttribute("size"), out var size) && size > 1;
            selected = selected.TakeLast(1).Concat(options.Where(option => !isListBox && IsEnabled(option))).Take(1);
        }

        return selected.Where(IsEnabled);
    }

    public void ChooseOnly(string[] wanted)
    {
        // A checkbox for a bool is given its value.
        if (_choices is [{ ControlType: "checkbox" } box] && wanted is [var text] && bool.TryParse(text, out var isTicked))
        {
            Mark(box, isTicked);
            return;
        }

        if (TakesOne && wanted.Length != 1)
        {
            throw new InvalidOperationException($"`{name}` takes one choice, but was given {wanted.Length}.");
        }

        // An empty text clears a set of ticks, as it does a text box.
        var clears = !TakesOne && wanted is [""] && !_choices.Exists(choice => ValueOf(choice) == "");
        var chosen = clears ? [] : wanted.Select(Find).ToList();
        foreach (var choice in controls.SelectMany(control => control.QuerySelectorAll("option").DefaultIfEmpty(control)))
        {
            Mark(choice, chosen.Contains(choice));
        }
    }

    public void Change(string? wanted, bool isChosen)
    {
        var choice = wanted is null && _choices.Count == 1 ? _choices[0] : Find(wanted);
        if (TakesOne && !isChosen)
        {
            throw new InvalidOperationException($"`{name}` cannot be unticked. Choose another of its values.");
        }

        if (TakesOne)
        {
            ChooseOnly([ValueOf(choice)]);
        }

        Mark(choice, isChosen);
    }

    private static IEnumerable<IElement> ChoicesIn(IElement control) =>
        control.ControlType == "select" ? control.QuerySelectorAll("option").Where(IsEnabled) : [control];

    private static bool IsSingleSelect(IElement control) => control.ControlType == "select" && !control.HasAttribute("multiple");

    private static bool IsEnabled(IElement option) => option.Closest("option[disabled], optgroup[disabled]") is null;

    private static string? LabelOf(IElement choice) => choice.LocalName == "option"
        ? choice.ShownText
        : (choice.Closest("label") ?? choice.Owner!.QuerySelectorAll("label[for]").FirstOrDefault(IsFor(choice)))?.ShownText;

    private static Func<IElement, bool> IsFor(IElement choice) => label => label.GetAttribute("for") == choice.Id;

    private static void Mark(IElement choice, bool isChosen)
    {
        var attribute = choice.LocalName == "option" ? "selected" : "checked";
        if (isChosen)
        {
            choice.SetAttribute(attribute, "");
        }
        else
        {
            choice.RemoveAttribute(attribute);
        }
    }

    private IElement Find(string? wanted) =>
        _choices.Find(choice => ValueOf(choice) == wanted) ?? _choices.Find(choice => wanted is not null && LabelOf(choice) == wanted)
        ?? throw new InvalidOperationException(_choices.Count == 0
            ? $"`{name}` has no choices."
            : $"`{name}` has no choice `{wanted}`. Its values are: {string.Join(", ", _choices.Select(ValueOf))}.");
}
