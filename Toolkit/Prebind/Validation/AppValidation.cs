using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ModelBinding.Validation;
using Prebind.Changes;
using Prebind.Metadata;
using Prebind.Posts;

namespace Prebind.Validation;

/// <summary>
/// Runs the app's own <see cref="IObjectModelValidator"/>. It judges the whole object, so its errors are limited afterwards to what
/// <see cref="Coverage"/> asks of any rule.
/// </summary>
internal sealed class AppValidation(ActionContext action, IObjectModelValidator validator, RuleCatalog rules, ErrorReporter errors)
{
    private const string Prefix = "model";

    private static readonly RuleScope Scope = new(IsImplicit: false, Handlers: null) { SpansFields = true };

    public void Validate(BoundObject bound)
    {
        var root = bound.Patch!.Root;
        var found = root.Result is null ? [] : Run(root, root.Result, mayThrow: !errors.HasErrors);
        if (found.Count == 0)
        {
            return;
        }

        var places = PlacesIn(root);
        var before = new Lazy<HashSet<string>>(() => PathsThatFailedBefore(bound), isThreadSafe: false);
        foreach (var (path, message) in found)
        {
            switch (places.GetValueOrDefault(path) ?? ListOfValuesAt(path, places))
            {
                case FieldEdit edit when edit.Intent != Intent.Uncovered || !edit.HasStoredValue:
                    Report(edit, message);
                    break;
                case ObjectEdit node when Coverage.Includes(Scope, node) || (node.Result is null && Coverage.IncludesMemberOf(node)):
                    errors.AddBrokenRule(node, member: null, message);
                    break;
                case CollectionEdit collection when Coverage.Includes(collection) || collection.Rows.Exists(row => row.IsChanged):
                    errors.Add(collection.Name, message);
                    break;
                case null or FieldEdit when IsThePostsDoing(root, path, before):
                    errors.Add("", message);
                    break;
            }
        }
    }

    /// <summary>The user cannot mend a member off the form, so its error counts only if this post has brought it about.</summary>
    private static bool IsThePostsDoing(RowEdit root, string path, Lazy<HashSet<string>> failedBefore)
    {
        if (path.Contains('['))
        {
            return false;
        }

        return root.Type!.Paths.FindMember(path, root.Result) is null
            ? Coverage.Includes(Scope, root)
            : root is { IsNew: false, IsChanged: true } && !failedBefore.Value.Contains(path);
    }

    private static FieldEdit? ListOfValuesAt(string path, Dictionary<string, object> places) =>
        path.EndsWith(']') && path.LastIndexOf('[') is > 0 and var open ? places.GetValueOrDefault(path[..open]) as FieldEdit : null;

    private static string PathOf(ObjectEdit node) => node is RowEdit row
        ? row.PathPrefix.TrimEnd('.')
        : ModelNames.CreatePropertyModelName(PathOf(node.Parent!), node.Via!.Name);

    private static IEnumerable<ObjectEdit> Remaining(RowEdit root) => root.All().Where(node => !node.Row.IsRemoved);

    /// <summary>The fields, objects and collections of the form, by their paths in the object as it is now.</summary>
    private static Dictionary<string, object> PlacesIn(RowEdit root)
    {
        var places = new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase);
        foreach (var node in Remaining(root))
        {
            node.Fields.ForEach(edit => places.TryAdd(edit.Path, edit));
            places.TryAdd(PathOf(node), node);
            foreach (var collection in node.Collections)
            {
                places.TryAdd(node.Row.PathPrefix + collection.Plan.Path.Text, collection);
            }
        }

        return places;
    }

    private void Report(FieldEdit edit, string message)
    {
        if (edit.Error is null && Coverage.Includes(Scope, edit) && !UnshownValues.IsUnshown(edit) && !UnshownValues.IsBlankBesideOne(edit))
        {
            errors.AddBrokenRule(edit, message);
        }
    }

    private HashSet<string> PathsThatFailedBefore(BoundObject bound)
    {
        bound.Journal.Undo();
        try
        {
            var root = bound.Patch!.Root;
            return Run(root, root.Original!, mayThrow: false).Select(error => error.Path).ToHashSet(StringComparer.OrdinalIgnoreCase);
        }
        finally
        {
            bound.Journal.Redo();
        }
    }

    /// <param name="root">The patch.</param>
    /// <param name="instance">The object.</param>
    /// <param name="mayThrow">False for an object that may be in a state which the app's rules do not expect.</param>
    private List<(string Path, string Message)> Run(RowEdit root, object instance, bool mayThrow)
    {
        var model = ListHolder.Unwrap(instance);
        var context = new ActionContext(action.HttpContext, action.RouteData, action.ActionDescriptor, new(int.MaxValue));
        var state = new ValidationStateDictionary();
        foreach (var node in Remaining(root).Where(node => node.Result is not null && node.Type is not null))
        {
            state[node == root ? model : node.Result!] = new ValidationStateEntry { Strategy = new PartsOnForm(node) };
        }

        try
        {
            Walk(context, state, model);
        }
        catch (Exception exception) when (!mayThrow && exception is not OperationCanceledException)
        {
            return [];
        }

        return [.. from entry in context.ModelState
                   from error in entry.Value!.Errors
                   let path = entry.Key.StartsWith(Prefix, StringComparison.Ordinal) ? entry.Key[Prefix.Length..] : entry.Key
                   select (path.TrimStart('.'), error.ErrorMessage)];
    }

    private void Walk(ActionContext context, ValidationStateDictionary state, object model)
    {
        if (validator is ObjectModelValidator walker)
        {
            // With the catalog as its provider, it leaves out the attributes, which have run already.
            walker.GetValidationVisitor(context, rules, new ValidatorCache(), rules.Metadata, state)
                .Validate(rules.Metadata.GetMetadataForType(ClrTypes.Unproxied(model.GetType())), Prefix, model, true, container: null);
        }
        else
        {
            validator.Validate(context, state, Prefix, model);
        }
    }

    /// <summary>Keeps the walk to the objects and rows that the form has. An entity's navigations may lead through the database.</summary>
    private sealed class PartsOnForm(ObjectEdit node) : IValidationStrategy
    {
        public IEnumerator<ValidationEntry> GetChildren(ModelMetadata metadata, string key, object model) =>
            node.Children.Concat(node.Collections.SelectMany(collection => collection.Rows).Where(row => !row.IsRemoved))
                .Where(part => part is { Result: not null, Type: not null })
                .Select(part => new ValidationEntry(part.Type!.Metadata, KeyOf(part), part.Result))
                .GetEnumerator();

        private static string KeyOf(ObjectEdit part) => ModelNames.CreatePropertyModelName(Prefix, PathOf(part));
    }
}
