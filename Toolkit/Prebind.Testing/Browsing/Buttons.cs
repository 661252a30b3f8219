using AngleSharp.Dom;

namespace Prebind.Testing.Browsing;

/// <summary>Finds the submit button that a test names.</summary>
internal static class Buttons
{
    private static readonly Func<IElement, string?>[] Names =
    [
        button => button.ShownText,
        button => button.GetAttribute("value"),
        button => button.Id,
        button => button.FieldName,
        button => $"{button.FieldName}={button.GetAttribute("value")}",
    ];

    public static IElement? Find(FormControls controls, string? wanted)
    {
        var buttons = controls.All.Where(control => control.ControlType is "submit" or "image" && control.CanBePosted).ToList();
        if (wanted is null)
        {
            return buttons.Count == 1 ? buttons[0] : null;
        }

        // A form may repeat a button at its top and bottom.
        var found = Names.Select(nameOf => buttons.FindAll(button => nameOf(button) == wanted)).FirstOrDefault(own => own.Count > 0) ?? [];
        var different = found.DistinctBy(button => (button.FieldName, button.GetAttribute("value"), button.GetAttribute("formaction")));
        if (different.Count() != 1)
        {
            throw new InvalidOperationException(
                $"The form has {(found.Count == 0 ? "no" : "more than one")} submit button `{wanted}`. "
                + $"Its buttons are: {string.Join(", ", buttons.Select(Describe).DefaultIfEmpty("none"))}.");
        }

        return found[0];
    }

    private static string Describe(IElement button) => button.FieldName.Length > 0
        ? $"`{Names[^1](button)}`"
        : $"`{Names.Select(nameOf => nameOf(button)).First(name => !string.IsNullOrEmpty(name))}`";
}
