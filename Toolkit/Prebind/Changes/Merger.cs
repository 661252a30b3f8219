using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Seals;

namespace Prebind.Changes;

/// <summary>
/// The step "merge": compares each converted value with what the form showed and with what is stored now,
/// and so decides which edits are writes and which are conflicts.
/// </summary>
/// <param name="loaded">The object as it is stored now.</param>
/// <param name="messages">For the conflicts.</param>
/// <param name="reportsFields">
/// False for an expired seal, whose holder may have lost the right to a field and must not learn whether a guess is its value.
/// The next seal carries the same baseline, so the next post reports the conflict.
/// </param>
internal sealed class Merger(LoadedObject loaded, Messages messages, bool reportsFields)
{
    /// <summary>The message quotes nothing. Only a form that is being rendered can tell whether their value may be shown.</summary>
    public static void ReportConflict(Patch patch, FieldEdit edit, object? theirs, Messages messages)
    {
        if (edit.Error is null)
        {
            edit.Conflict = new FieldConflict(edit.Plan.Path.Text, theirs);
            patch.Fail(edit, messages.Format(Messages.ConflictUnshown, edit.Plan.DisplayName));
        }
    }

    public async ValueTask MergeAsync(Patch patch)
    {
        var links = new List<FieldEdit>();
        foreach (var edit in patch.Requested)
        {
            if (IsStillAsShown(edit))
            {
                continue;
            }

            if (edit.New is LinkChange link)
            {
                MergeLink(patch, edit, link);
                links.Add(edit);
            }
            else if (edit.Error is null)
            {
                MergeValue(patch, edit);
            }
        }

        if (loaded.Conflicts != ConflictMode.Overwrite)
        {
            CheckRows(patch, patch.Root);
        }

        if (links.Count > 0)
        {
            await new LinkResolver(loaded.Store, messages).ResolveAsync(patch, links);
        }
    }

    private static bool TheyChanged(FieldEdit edit)
    {
        var isKnown = !(edit.Owner.IsNew && edit.Owner.Row.IsNew) && !edit.Field.Has(FieldFlags.Unchecked);
        return isKnown && edit.Plan.Shape.Kind != ShapeKind.File && edit.Plan.Path.DigestOf(edit.Old) != edit.Field.Loaded
            && !edit.WasSavedUnseen;
    }

    /// <summary>Posted as shown, and the earlier post that might have stored another value has not.</summary>
    private static bool IsStillAsShown(FieldEdit edit) =>
        edit.Intent == Intent.Prefilled && edit.Field.Has(FieldFlags.MaybeSaved)
        && !edit.Field.Has(FieldFlags.Always) && !edit.WasSavedUnseen;

    private static bool ChangesNothing(FieldEdit edit, bool exists)
    {
        if (edit.New == Item.Absent)
        {
            return !exists;
        }

        if (!exists)
        {
            return edit.Plan.Path.Last is Item && edit.Posted.IsBlank;
        }

        return edit.Plan.Shape.Kind != ShapeKind.File && Digest.Same(edit.Old, edit.New) && !OverridesDefault(edit);
    }

    /// <summary>
    /// A new row's 0 or false would be left to the column's default. An unset date that the user left alone is meant to be.
    /// </summary>
    private static bool OverridesDefault(FieldEdit edit) =>
        edit.Owner.IsNew && (edit.Plan.Entity ?? edit.Plan).Shape.Stored is { HasDefault: true }
        && edit.New is not null && (edit.Intent == Intent.Changed || edit.New is not (DateTime or DateTimeOffset or DateOnly or Guid));

    /// <summary>Whether only the spelling differs from what was shown, as with a space after a number.</summary>
    private static bool IsRespelled(FieldEdit edit) =>
        !edit.Field.Has(FieldFlags.Always) && edit.New != Item.Absent && edit.Plan.Path.DigestOf(edit.New) == edit.Field.Loaded;

    // Of several texts for one value the first counts, as in MVC. A change to another of them would be lost without a word.
    private static bool IsAmbiguous(FieldEdit edit) =>
        edit is { Text.Count: > 1, Intent: Intent.Changed, Plan: { IsSealed: true, Shape: { Kind: ShapeKind.Value, HasOwnBinder: false } } }
        && edit.Control.Kind.PostsText && edit.Text.Distinct().Count() > 1;

    private static bool IsInEntity(ObjectEdit? node) => node is not null && (node.Type is { IsTracked: true } || IsInEntity(node.Parent));

    private void MergeValue(Patch patch, FieldEdit edit)
    {
        var exists = edit.Owner.Original is not null && (edit.Plan.Path.Last is not Item item || item.Exists(edit.Owner.Original));
        if (ChangesNothing(edit, exists))
        {
            if (IsAmbiguous(edit))
            {
                patch.Fail(edit, messages.Format(Messages.Ambiguous, edit.Plan.DisplayName));
            }
        }
        else if (exists && edit.Field.Has(FieldFlags.FromTemplate))
        {
            // A template offers new entries. This key is taken, by another editor or by an entry that the view left out.
            Report(patch, edit);
        }
        else if (!TheyChanged(edit) || edit.IsSetOfTicks)
        {
            edit.IsWrite = true;
        }
        else if (!IsRespelled(edit))
        {
            edit.IsWrite = true;
            if (!Overwrites(edit))
            {
                Report(patch, edit);
            }
        }
    }

    private void MergeLink(Patch patch, FieldEdit edit, LinkChange link)
    {
        // Ticks merge as a difference. Only a field that replaces its links can undo another editor's.
        if (link.Removed is not null || Overwrites(edit) || !TheyChanged(edit))
        {
            return;
        }

        if (edit.Plan.Shape.Kind == ShapeKind.Rows || edit.Plan.Path.DigestOf(edit.Old) != Digest.Of(link.Added.FirstOrDefault()))
        {
            Report(patch, edit);
        }
    }

    /// <summary>Checks the rows where any change counts: those with a concurrency token, and those being removed.</summary>
    private void CheckRows(Patch patch, ObjectEdit node)
    {
        if (node is RowEdit { IsNew: false } row && (row.Posted!.IsTouched || row.Parent is null))
        {
            foreach (var (path, version) in row.Posted.Sealed.Versions)
            {
                CheckVersion(patch, row, path, version);
            }
        }

        for (var i = 0; i < node.Children.Count; i++)
        {
            CheckRows(patch, node.Children[i]);
        }

        for (var i = 0; i < node.Collections.Count; i++)
        {
            foreach (var inner in node.Collections[i].Rows)
            {
                CheckRows(patch, inner);
            }
        }
    }

    /// <summary>Checks the row itself or, with a path, an entity that it links to and that the post writes.</summary>
    private void CheckVersion(Patch patch, RowEdit row, string path, ulong version)
    {
        var node = path.Length == 0 ? row : LinkedEdit(row, path);
        if (node?.Original is not { } instance)
        {
            return;
        }

        var isCurrent = loaded.HasVersion(instance, version);
        if (isCurrent)
        {
            row.CurrentVersions ??= [];
            row.CurrentVersions.Add(path);
        }

        if (row.Posted!.IsTouched && (row.IsRemoved || loaded.ModeOf(instance) == ConflictMode.Row))
        {
            ReportAnyChange(patch, row, node, isCurrent);
        }
    }

    private void ReportAnyChange(Patch patch, RowEdit row, ObjectEdit node, bool isCurrent)
    {
        var changed = node.OwnFields().Where(edit => TheyChanged(edit) && BelongsToVersion(edit)).ToList();
        if (changed.Count == 0 && isCurrent)
        {
            return;
        }

        if (row.IsRemoved)
        {
            patch.Errors.Add(messages.Format(Messages.RemovedRowChanged, row.Collection!.Plan.DisplayName));

            // An edited field keeps its baseline until its conflict is shown, and would stop the removal for ever.
            changed.FindAll(edit => edit.IsRequested).ForEach(edit => Report(patch, edit));
            return;
        }

        patch.Errors.Add(messages.Format(Messages.RowChanged));
        changed.ForEach(edit => Report(patch, edit));

        // An entity that the row links to has a version of its own.
        bool BelongsToVersion(FieldEdit edit) =>
            node != row || row.IsRemoved || edit.Owner == row || edit.Owner.Type?.Stored is not { IsEntity: true };
    }

    private static ObjectEdit? LinkedEdit(RowEdit row, string path)
    {
        var linked = row.Type!.Paths.Resolve(path, row.Original) is { } resolved ? row.Find(resolved.Steps) : null;
        return linked is not null && linked.OwnFields().Any(edit => edit.IsRequested) ? linked : null;
    }

    private bool Overwrites(FieldEdit edit) => loaded.Conflicts == ConflictMode.Overwrite || (loaded.IsVolatile && !IsInEntity(edit.Owner));

    private void Report(Patch patch, FieldEdit edit)
    {
        if (reportsFields)
        {
            ReportConflict(patch, edit, edit.Old, messages);
        }
    }
}
