using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.Primitives;
using Prebind.Metadata;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Binding;

/// <summary>Gets a page ready to be shown again after a post that was not saved, so that nothing the user did is lost.</summary>
internal static class Redisplay
{
    /// <summary>Puts the rows marked for removal back in their places, and moves the errors of the rows after them along.</summary>
    public static void RestoreRows(Patch patch, ModelStateDictionary modelState)
    {
        // Inner collections first, while the names of the outer rows are still the ones that the errors have.
        foreach (var rows in patch.Root.All().Reverse().SelectMany(node => node.Rows))
        {
            var marked = rows.Rows.Where(row => row is { IsRemoved: true, Posted.IsRemoved: true, Result: not null })
                .Select(row => row.Result).ToHashSet(IdentityComparer.Instance);
            if (marked.Count == 0 || rows.Owner.Result is not { } owner || rows.Owner.Scope.IsRemoved)
            {
                continue;
            }

            var before = CollectionType.Items(rows.Property.Peek(owner));
            var after = before.Where(item => !marked.Contains(item)).ToList();
            var next = 0;
            foreach (var item in rows.Shown)
            {
                if (marked.Contains(item))
                {
                    after.Insert(next++, item);
                }
                else if (after.FindIndex(next, other => IdentityComparer.Instance.Equals(other, item)) is >= 0 and var index)
                {
                    next = index + 1;
                }
            }

            rows.Property.Elements.Set(owner, after);
            MoveErrors(modelState, rows.Name, index =>
                index < before.Length ? after.FindIndex(item => IdentityComparer.Instance.Equals(item, before[index])) : index);
        }
    }

    /// <summary>Hands the edits to the next seal, so that they are still edits when the form is posted again.</summary>
    /// <param name="patch">The unsaved patch.</param>
    /// <param name="subject">The object that it was applied to.</param>
    /// <param name="wasSaved">Whether the rows that it added have keys now.</param>
    /// <param name="mayBeStored">Whether the handler may have stored the values in a way that Prebind cannot see.</param>
    public static void Carry(Patch patch, Subject subject, bool wasSaved, bool mayBeStored)
    {
        foreach (var scope in patch.Root.All().OfType<ScopeEdit>().Where(scope => scope.Result is not null))
        {
            var carried = subject.Carried[scope.Result!] =
                new(wasSaved ? scope.Result : scope.IsAdded ? null : scope.Original) { Remove = scope.IsRemoved ? scope.Posted!.Remove : default };
            foreach (var edit in scope.OwnFields().Where(edit => edit.IsRequested || edit.Conflict is not null))
            {
                var baseline = edit.Field with
                {
                    Flags = (edit.Field.Flags & ~FieldFlags.FromTemplate) | (mayBeStored ? FieldFlags.Always | FieldFlags.Unchecked : 0),
                };
                if (edit.Conflict is { } conflict)
                {
                    // The user has now seen their value. Whatever is submitted next, even the text first shown, is meant to replace it.
                    var overwrites = edit.IsRequested && !FieldConverter.IsDifference(edit);
                    baseline = baseline with
                    {
                        Loaded = edit.Plan.Path.DigestOf(conflict.StoredValue),
                        Flags = baseline.Flags | (overwrites ? FieldFlags.Always : 0)
                    };
                }

                var isAsWritten = edit.Verdict != Verdict.Written || edit.Plan.Writer is not Property || edit.Error is not null
                    || Digest.Same(edit.Plan.Path.Read(scope.Result), edit.New) || edit.Plan.LinkedType is not null;
                carried.Fields[edit.Field.Control.Name] = new(baseline, edit.IsRequested && isAsWritten ? edit.Text : default(StringValues?));
            }
        }
    }

    private static void MoveErrors(ModelStateDictionary modelState, string name, Func<int, int> move)
    {
        var entries = modelState.Where(entry => entry.Key.StartsWith(name + "[", StringComparison.OrdinalIgnoreCase))
            .Select(entry => (entry.Key, entry.Value!.RawValue, entry.Value.AttemptedValue, Errors: entry.Value.Errors.ToList())).ToList();
        entries.ForEach(entry => modelState.Remove(entry.Key));
        foreach (var (key, raw, attempted, errors) in entries)
        {
            var close = key.IndexOf(']', name.Length);
            var moved = close > 0 && Labels.IndexOf(key.AsSpan((name.Length + 1)..close)) is >= 0 and var index
                ? $"{name}[{move(index)}{key[close..]}"
                : key;
            modelState.SetModelValue(moved, raw, attempted);
            errors.ForEach(modelState[moved]!.Errors.Add);
            modelState[moved]!.ValidationState = errors.Count > 0 ? ModelValidationState.Invalid : ModelValidationState.Valid;
        }
    }
}
