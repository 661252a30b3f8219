using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Prebind.Diagnostics;
using Prebind.Html;

namespace Prebind.Testing.Browsing;

internal sealed record ChosenFile(string Name, byte[] Content, string ContentType)
{
    public const string UnknownType = "application/octet-stream";
}

/// <summary>The controls of one form, and what the user has typed or uploaded into them.</summary>
internal sealed class FormControls(IHtmlFormElement form)
{
    private readonly Dictionary<IElement, string> _typed = [];
    private readonly Dictionary<IElement, List<ChosenFile>> _files = [];

    public IHtmlFormElement Form => form;

    /// <summary>In the order of the document, with those that join the form from outside it.</summary>
    public IEnumerable<IElement> All => form.Owner!.QuerySelectorAll("input, textarea, select, button")
        .Where(control => control.GetAttribute("form") is { } id ? id == form.Id : form.Contains(control));

    /// <summary>Throws, with the form's names, where there is none.</summary>
    public List<IElement> Named(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var named = All.Where(control => control.FieldName == name && !control.IsButton).ToList();
        if (named.Count > 0)
        {
            return named;
        }

        var names = All.Where(control => !control.IsButton).Select(control => control.FieldName)
            .Where(own => own is not ("" or ['_', '_', ..]) && !own.Contains("[*]", StringComparison.Ordinal)).Distinct().ToList();
        throw new InvalidOperationException(
            $"The form has no control `{name}`.{Spelling.Suggestion(name, names)} Its names are: {string.Join(", ", names)}.");
    }

    /// <summary>The controls of a name that can be changed. Those that a script is said to enable are enabled.</summary>
    public List<IElement> Editable(string name)
    {
        var named = Named(name);
        foreach (var control in named.Where(control => !control.CanBePosted))
        {
            var opened = control.Disablers.Where(disabler => disabler.IsOpen || control.IsOpen).ToList();
            opened.ForEach(disabler => disabler.RemoveAttribute("disabled"));
        }

        // A hidden input beside other controls stands in for them, as that of a checkbox does.
        var isHidden = named.TrueForAll(control => control.ControlType == "hidden");
        var editable = named.FindAll(control => control.CanBePosted && (control.IsOpen || !control.HasAttribute("readonly"))
            && (isHidden || control.ControlType != "hidden"));
        return editable.Count > 0
            ? editable
            : throw new InvalidOperationException($"`{name}` is disabled or read-only. To post a value all the same, use `Forge`.");
    }

    public void Set(string name, string[] values)
    {
        var editable = Editable(name);
        if (editable.Exists(control => control.HasChoices))
        {
            new FieldChoices(name, editable).ChooseOnly(values);
            return;
        }

        if (editable[0].ControlType == "file" || editable.Count != values.Length)
        {
            throw new InvalidOperationException(editable[0].ControlType == "file"
                ? $"`{name}` takes a file. Use `Upload`."
                : $"`{name}` takes one text for each of its {editable.Count} controls, but was given {values.Length}.");
        }

        foreach (var (control, text) in editable.Zip(values))
        {
            _typed[control] = text;
        }
    }

    public void Upload(string name, ChosenFile file)
    {
        var control = Editable(name).Find(control => control.ControlType == "file")
            ?? throw new InvalidOperationException($"`{name}` takes no file.");
        _files[control] = control.HasAttribute("multiple") ? [.. FilesOf(control), file] : [file];
    }

    public List<ChosenFile> FilesOf(IElement control) => _files.GetValueOrDefault(control, []);

    /// <summary>What a browser holds for a control with text. Typed text that it would refuse stays, so that the server meets it.</summary>
    public string TextOf(IElement control)
    {
        var typed = _typed.GetValueOrDefault(control);
        if (control.ControlType == "textarea")
        {
            return typed ?? control.TextContent;
        }

        var kind = ControlReader.KindOfInput(control.ControlType) ?? ControlKind.Text;
        var text = typed ?? control.GetAttribute("value") ?? "";
        var held = kind == ControlKind.Range
            ? RangeValue.Sanitize(text, control.GetAttribute("min"), control.GetAttribute("max"), control.GetAttribute("step"))
            : BrowserValue.Sanitize(kind, text);
        if (typed is not null && held.Length == 0)
        {
            return typed;
        }

        return kind is ControlKind.Time or ControlKind.Hidden ? held : BrowserValue.Canonical(kind, held);
    }
}
