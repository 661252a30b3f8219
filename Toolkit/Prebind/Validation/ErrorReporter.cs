using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Changes;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Values;

namespace Prebind.Validation;

/// <summary>Puts a patch's errors into <c>ModelState</c>, under the names that the view, or the JSON body, gives their fields.</summary>
internal sealed class ErrorReporter(ModelStateDictionary modelState, FieldNames names, Patch patch)
{
    /// <summary>Whether it has reported anything.</summary>
    public bool HasErrors { get; private set; }

    /// <summary>Reports what converting, merging, writing and saving found. Reporting twice adds nothing.</summary>
    public void Report(bool conflictsOnly = false)
    {
        foreach (var edit in patch.Faulty)
        {
            if (!conflictsOnly || edit.Conflict is not null)
            {
                Add(edit, edit.Error!);
            }
        }

        foreach (var error in patch.Errors)
        {
            Add("", error);
        }
    }

    public void AddBrokenRule(FieldEdit edit, string message)
    {
        edit.NoteBrokenRule();
        Add(edit, message);
    }

    /// <summary>Reports an object's own rule: at the field that it names if the form has it, else where a summary shows it.</summary>
    public void AddBrokenRule(ObjectEdit node, string? member, string message)
    {
        var path = string.IsNullOrEmpty(member) ? null : node.Type!.Paths.Resolve(member, node.Result);
        var field = path is null ? null : node.Find(path.Steps[..^1])?.Fields.Find(edit => edit.Plan.Path.Last == path.Last);
        if (field is not null)
        {
            AddBrokenRule(field, message);
            return;
        }

        var isOfWholeForm = node.Parent is null && (path is not null || string.IsNullOrEmpty(member));
        Add(isOfWholeForm ? "" : ModelNames.CreatePropertyModelName(NameOf(node), member), message);
    }

    public void Add(string name, string message)
    {
        HasErrors = true;
        modelState.AddOnce(name, message);
    }

    public string NameOf(ObjectEdit node) => node switch
    {
        RowEdit { Parent: null } => names.Prefix,
        RowEdit row => row.NamePrefix[..^1],
        _ => ModelNames.CreatePropertyModelName(NameOf(node.Parent!), node.Via!.Name),
    };

    /// <summary>
    /// Whether the view is to show the posted text in place of the object's value. A conflicting value is on the object, and the view
    /// must be able to show theirs in its place. MVC's checkbox throws on a posted value that is no bool.
    /// A label of the view's own may by then be another row's.
    /// </summary>
    private static bool ShowsPostedText(FieldEdit edit) =>
        edit is { IsRequested: true, Conflict: null, Text.Count: > 0, Plan.Path.Rest: "" }
        && edit.Control.Kind.PostsText
        && edit.Owner.Row.Collection is not { HasOwnLabels: true }
        && edit.Plan.Shape.Metadata.UnderlyingOrModelType != typeof(bool);

    private void Add(FieldEdit edit, string message)
    {
        var name = KeyOf(edit);
        if (ShowsPostedText(edit) && ModelKeys.Fits(name))
        {
            modelState.SetModelValue(name, new ValueProviderResult(edit.Text));
        }

        Add(name, message);
    }

    private string KeyOf(FieldEdit edit)
    {
        if (patch.Json is null)
        {
            return edit.Name;
        }

        return edit.Posted.Payload is PostedJson json
            ? json.Place
            : edit.Owner.Row.Posted!.Place + JsonPatchReader.PlaceOf(edit.Plan.Path, patch.Json);
    }
}
