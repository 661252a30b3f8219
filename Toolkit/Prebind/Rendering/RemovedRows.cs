using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Changes;
using Prebind.Metadata;

namespace Prebind.Rendering;

/// <summary>After a post that was not saved: puts the rows marked for removal back, and moves the errors of the later rows along.</summary>
internal static class RemovedRows
{
    public static void PutBack(Patch patch, ModelStateDictionary modelState)
    {
        // Inner collections first, while the names of the outer rows are still the ones that the errors have.
        foreach (var collection in patch.Root.All().Reverse().SelectMany(node => node.Collections))
        {
            var marked = collection.Rows.Where(row => row is { IsRemoved: true, Posted.IsRemoved: true, Result: not null })
                .Select(row => row.Result)
                .ToHashSet(IdentityComparer.Instance);
            if (marked.Count == 0 || collection.Owner.Result is not { } owner || collection.Owner.Row.IsRemoved)
            {
                continue;
            }

            var before = CollectionType.Items(collection.Property.Peek(owner));
            var after = WithMarked(before, collection.Shown, marked);
            collection.Property.Elements.Set(owner, after);
            if (!collection.HasOwnLabels)
            {
                MoveErrors(modelState, collection.Name, index => index < before.Length ? IndexOf(after, before[index], 0) : index);
            }
        }
    }

    /// <summary>The handler may have added, removed or moved rows, so each marked one goes behind the last row that it followed.</summary>
    private static List<object?> WithMarked(object?[] present, List<object?> shown, HashSet<object?> marked)
    {
        var rows = present.Where(row => !marked.Contains(row)).ToList();
        var next = 0;
        foreach (var row in shown)
        {
            if (marked.Contains(row))
            {
                rows.Insert(next++, row);
            }
            else
            {
                next = Math.Max(next, IndexOf(rows, row, next) + 1);
            }
        }

        return rows;
    }

    private static int IndexOf(List<object?> rows, object? row, int start) =>
        rows.FindIndex(start, other => IdentityComparer.Instance.Equals(other, row));

    private static void MoveErrors(ModelStateDictionary modelState, string name, Func<int, int> move)
    {
        var entries = modelState.Where(entry => entry.Key.StartsWith(name + "[", StringComparison.OrdinalIgnoreCase))
            .Select(entry => (entry.Key, entry.Value!.RawValue, entry.Value.AttemptedValue, Errors: entry.Value.Errors.ToList()))
            .ToList();
        entries.ForEach(entry => modelState.Remove(entry.Key));
        foreach (var (key, raw, attempted, errors) in entries)
        {
            var close = key.IndexOf(']', name.Length);
            var index = close < 0 ? -1 : Labels.IndexOf(key.AsSpan((name.Length + 1)..close));
            var moved = index < 0 ? key : $"{name}[{move(index)}{key[close..]}";
            modelState.SetModelValue(moved, raw, attempted);
            errors.ForEach(modelState[moved]!.Errors.Add);
            modelState[moved]!.ValidationState = errors.Count > 0 ? ModelValidationState.Invalid : ModelValidationState.Valid;
        }
    }
}
