using AngleSharp.Dom;
using Prebind.Html;

namespace Prebind.Testing.Browsing;

/// <summary>One name and value that a form posts. A file's text is its name.</summary>
internal sealed record Entry(string Name, string Text, ChosenFile? File = null);

/// <summary>What HTML calls constructing the entry list, and then the test's forged fields.</summary>
internal sealed class FormEntries(FormControls controls)
{
    private static readonly ChosenFile NoFile = new("", [], ChosenFile.UnknownType);

    private readonly OrderedDictionary<string, string[]> _forged = new(StringComparer.OrdinalIgnoreCase);

    public void Forge(string name, string[] values) => _forged[name] = values;

    public List<Entry> List(IElement? submitter)
    {
        var all = controls.All.ToList();
        var posted = all.FindAll(control => control.CanBePosted || IsAwakeWitness(control, all));

        // Of the radios of a name, only the last that is checked stays so.
        var radios = all.Where(control => control.ControlType == "radio" && control.HasAttribute("checked"));
        var unchosen = radios.GroupBy(radio => radio.FieldName).SelectMany(group => group.SkipLast(1)).ToHashSet();
        var own = posted.Where(control => control == submitter || (control.FieldName.Length > 0 && !control.IsButton))
            .Where(control => !unchosen.Contains(control))
            .SelectMany(EntriesOf)
            .Where(entry => entry.Name.Length > 0 && !_forged.ContainsKey(entry.Name))
            .Select(entry => entry with { Name = WithCrLf(entry.Name), Text = WithCrLf(entry.Text) });
        return [.. own, .. _forged.SelectMany(field => field.Value, (field, value) => new Entry(field.Key, value))];
    }

    private static string WithCrLf(string text) => BrowserValue.WithLineFeeds(text).Replace("\n", "\r\n", StringComparison.Ordinal);

    /// <summary>Prebind's <c>awake.js</c> enables this hidden input once a script has enabled the checkbox beside it.</summary>
    private static bool IsAwakeWitness(IElement control, List<IElement> all) => control.HasAttribute("data-prebind-awake")
        && all.Exists(other => other.FieldName + Control.AwakeSuffix == control.FieldName && other.HasChoices && other.CanBePosted);

    private IEnumerable<Entry> EntriesOf(IElement control)
    {
        var name = control.FieldName;
        switch (control.ControlType)
        {
            case "image":
                var prefix = name.Length > 0 ? name + "." : "";
                return [new Entry(prefix + "x", "0"), new Entry(prefix + "y", "0")];
            case "submit":
                return [new Entry(name, control.GetAttribute("value") ?? (control.LocalName == "input" ? "Submit" : ""))];
            case "checkbox" or "radio":
                return control.HasAttribute("checked") ? [new Entry(name, FieldChoices.ValueOf(control))] : [];
            case "select":
                return FieldChoices.SelectedIn(control).Select(option => new Entry(name, FieldChoices.ValueOf(option)));
            case "file":
                return controls.FilesOf(control).DefaultIfEmpty(NoFile).Select(file => new Entry(name, file.Name, file));
            case "hidden" when name.Equals("_charset_", StringComparison.OrdinalIgnoreCase):
                return [new Entry(name, "UTF-8")];
            default:
                var direction = control.Closest("[dir]")?.GetAttribute("dir") == "rtl" ? "rtl" : "ltr";
                return [new Entry(name, controls.TextOf(control)), new Entry(control.GetAttribute("dirname") ?? "", direction)];
        }
    }
}
