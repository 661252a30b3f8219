using AngleSharp.Html.Dom;
using Prebind.Testing.Browsing;

namespace Prebind.Testing;

/// <summary>
/// A form as a user fills it in. What a user could not do throws an <see cref="InvalidOperationException"/> that says what they could.
/// </summary>
public sealed class TestForm
{
    private readonly TestPage _page;
    private readonly FormControls _controls;
    private readonly FormRows _rows;
    private readonly FormEntries _entries;

    internal TestForm(TestPage page, IHtmlFormElement element)
    {
        _page = page;
        _controls = new FormControls(element);
        _rows = new FormRows(_controls);
        _entries = new FormEntries(_controls);
    }

    /// <summary>The form in its page's document.</summary>
    public IHtmlFormElement Element => _controls.Form;

    /// <summary>The names and values that it would post now, in order, with no button pressed. A file's value is its name.</summary>
    public IReadOnlyList<(string Name, string Value)> Fields =>
        [.. _entries.List(submitter: null).Select(entry => (entry.Name, entry.Text))];

    /// <summary>Gets what a field would post now.</summary>
    /// <param name="name">The field's name.</param>
    /// <returns>Its first value, as MVC reads it; null if it posts none.</returns>
    public string? this[string name]
    {
        get
        {
            _controls.Named(name);
            return _entries.List(submitter: null).Find(entry => entry.Name == name)?.Text;
        }
    }

    /// <summary>Types into a control. For checkboxes, radios and selects it does what <see cref="Choose"/> does.</summary>
    /// <param name="name">The field's name.</param>
    /// <param name="values">The text; one for each control, where several share the name.</param>
    /// <returns>This form.</returns>
    public TestForm Set(string name, params string[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        _controls.Set(name, values);
        return this;
    }

    /// <summary>Chooses these among the options, radios or checkboxes of a name, and no others.</summary>
    /// <param name="name">The field's name.</param>
    /// <param name="choices">Their values or their labels.</param>
    /// <returns>This form.</returns>
    public TestForm Choose(string name, params string[] choices)
    {
        ArgumentNullException.ThrowIfNull(choices);
        new FieldChoices(name, _controls.Editable(name)).ChooseOnly(choices);
        return this;
    }

    /// <summary>Ticks a checkbox, and leaves the others of its name as they are.</summary>
    /// <param name="name">The field's name.</param>
    /// <param name="choice">Its value or label, where several share the name.</param>
    /// <returns>This form.</returns>
    public TestForm Tick(string name, string? choice = null)
    {
        new FieldChoices(name, _controls.Editable(name)).Change(choice, isChosen: true);
        return this;
    }

    /// <summary>Unticks a checkbox, and leaves the others of its name as they are.</summary>
    /// <param name="name">The field's name.</param>
    /// <param name="choice">Its value or label, where several share the name.</param>
    /// <returns>This form.</returns>
    public TestForm Untick(string name, string? choice = null)
    {
        new FieldChoices(name, _controls.Editable(name)).Change(choice, isChosen: false);
        return this;
    }

    /// <summary>Chooses a file. In a control that takes several, each call adds one.</summary>
    /// <param name="name">The field's name.</param>
    /// <param name="fileName">The file's name.</param>
    /// <param name="content">Its content.</param>
    /// <param name="contentType">Its media type.</param>
    /// <returns>This form.</returns>
    public TestForm Upload(string name, string fileName, byte[] content, string contentType = ChosenFile.UnknownType)
    {
        ArgumentNullException.ThrowIfNull(fileName);
        ArgumentNullException.ThrowIfNull(content);
        ArgumentNullException.ThrowIfNull(contentType);
        _controls.Upload(name, new ChosenFile(fileName, content, contentType));
        return this;
    }

    /// <summary>Adds a row from its collection's <c>template</c>, with the next index, and fills it in.</summary>
    /// <param name="collection">The collection's name, such as <c>Order.Lines</c>.</param>
    /// <param name="fields">The values, by their names within the row.</param>
    /// <returns>This form.</returns>
    public TestForm AddRow(string collection, params (string Name, string Value)[] fields)
    {
        ArgumentNullException.ThrowIfNull(fields);
        var row = _rows.Add(collection);
        foreach (var (name, value) in fields)
        {
            Set($"{row}.{name}", value);
        }

        return this;
    }

    /// <summary>Removes a row as its remove control does.</summary>
    /// <param name="collection">The collection's name.</param>
    /// <param name="index">The index in the row's names.</param>
    /// <returns>This form.</returns>
    public TestForm RemoveRow(string collection, int index)
    {
        _rows.Remove(collection, index);
        return this;
    }

    /// <summary>Posts a field that is not on the form, or a value that its control would not, as a script or an attacker could.</summary>
    /// <param name="name">The field's name.</param>
    /// <param name="values">They replace the form's own. With none, the field is left out.</param>
    /// <returns>This form.</returns>
    public TestForm Forge(string name, params string[] values)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(values);
        _entries.Forge(name, values);
        return this;
    }

    /// <summary>Submits the form, without the browser's own validation. It can be submitted again, as after Back.</summary>
    /// <param name="button">
    /// The text, value, id or name of the button to press, or <c>name=value</c>. By default the form's only submit button, or else none.
    /// </param>
    /// <returns>The page that comes back.</returns>
    public Task<TestPage> SubmitAsync(string? button = null)
    {
        var submitter = Buttons.Find(_controls, button);
        return _page.Tab.SendAsync(FormRequest.Create(_page.Url, Element, submitter, _entries.List(submitter)));
    }

    /// <summary>Lists each control that the view offers for editing, but whose value would not be stored. It sends no request.</summary>
    /// <returns>The controls, each with its reason.</returns>
    /// <exception cref="InvalidOperationException">The form has no seal, or its app does not run in the test's process.</exception>
    public IReadOnlyList<UnstoredControl> Audit() => _page.Auditor.Audit(_controls);
}
