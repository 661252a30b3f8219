using System.Text.Json;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Binding;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Validation;

/// <summary>Puts errors into <c>ModelState</c>, under the names that the view, or the JSON body, gives their fields.</summary>
internal sealed class ErrorReporter(ModelStateDictionary modelState, FieldNames names, JsonSerializerOptions? json)
{
    /// <summary>Whether it has reported anything.</summary>
    public bool HasErrors { get; private set; }

    /// <summary>Reports what staging, writing and saving found. Reporting twice adds nothing.</summary>
    public void Report(Patch patch, bool conflictsOnly = false)
    {
        foreach (var edit in patch.Faulty.Where(edit => !conflictsOnly || edit.Conflict is not null))
        {
            Add(edit, edit.Error!);
        }

        patch.Errors.ForEach(error => Add("", error));
    }

    public void Add(FieldEdit edit, string message)
    {
        var name = KeyOf(edit);

        // MVC's checkbox throws on a posted value that is no bool.
        // A conflicting value is on the object, and the view must be able to show theirs in its place.
        if (edit.IsRequested && edit.Conflict is null && ModelKeys.Fits(name) && edit.Text.Count > 0 && edit.Field.Control.Kind < ControlKind.File
            && edit.Plan.Shape.Metadata.UnderlyingOrModelType != typeof(bool)
            && edit.Plan.Path.Rest.Length == 0)
        {
            modelState.SetModelValue(name, new ValueProviderResult(edit.Text));
        }

        Add(name, message);
    }

    /// <summary>Reports an object-level error: at the field that it names if the form has it, else where a summary shows it.</summary>
    public void Add(ObjectEdit node, string? member, string message)
    {
        var path = string.IsNullOrEmpty(member) ? null : node.Type!.Paths.Resolve(member, node.Result);
        var owner = path?.Steps[..^1].Aggregate<Member,
        ObjectEdit?>(node, (current, step) => current?.Children.FirstOrDefault(child => child.Via == step));
        if (owner?.Fields.Find(edit => edit.Plan.Path.Last == path!.Last) is { } field)
        {
            Add(field, message);
        }
        else
        {
            var name = node.Parent is null && (path is not null || string.IsNullOrEmpty(member))
                ? ""
                : ModelNames.CreatePropertyModelName(NameOf(node), member);
            Add(name, message);
        }
    }

    public void Add(string name, string message)
    {
        HasErrors = true;
        AddOnce(modelState, name, message);
    }

    public static void AddOnce(ModelStateDictionary modelState, string name, string message)
    {
        name = ModelKeys.Fits(name) ? name : "";
        if (modelState[name]?.Errors.Any(error => error.ErrorMessage == message) != true)
        {
            modelState.TryAddModelError(name, message);
        }
    }

    public string NameOf(ObjectEdit node) => node switch
    {
        ScopeEdit { Parent: null } => names.Prefix,
        ScopeEdit row => row.NamePrefix[..^1],
        _ => ModelNames.CreatePropertyModelName(NameOf(node.Parent!), node.Via!.Name),
    };

    private string KeyOf(FieldEdit edit) =>
        json is null ? edit.Name : (edit.Posted.Payload as PostedJson)?.Place
            ?? edit.Owner.Scope.Posted!.Place + JsonPatchReader.PlaceOf(edit.Plan.Path, json);
}
