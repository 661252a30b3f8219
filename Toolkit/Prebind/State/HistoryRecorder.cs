using System.Globalization;
using Prebind.Changes;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.State;

/// <summary>Writes into a seal's history what one post has done to one bound object.</summary>
/// <param name="bound">The object.</param>
/// <param name="culture">The culture of the post.</param>
internal sealed class HistoryRecorder(BoundObject bound, CultureInfo culture)
{
    /// <summary>
    /// For a form object, the forms that its entities fill now that they are stored. Without them, the bound values count.
    /// </summary>
    public Dictionary<object, object>? FormsByEntity { get; init; }

    /// <summary>Whether a row that the post added is the one that its controls edit from now on.</summary>
    public bool KeepsAddedRows { get; init; }

    /// <summary>What was posted is the new baseline.</summary>
    public void NoteSaved(Dictionary<string, SavedRow> targets) => Walk(RootIn(targets), bound.Patch!.Root, NoteSaved);

    /// <summary>The post was valid, and the app may have stored it in its own way. The next post finds out from the values.</summary>
    public void NoteMaybeSaved(Dictionary<string, SavedRow> targets) => Walk(RootIn(targets), bound.Patch!.Root, NoteMaybeSaved);

    /// <summary>The baseline for a user who has seen the conflicts.</summary>
    public void NoteSeen(Dictionary<string, SavedRow> targets) => Walk(RootIn(targets), bound.Patch!.Root, NoteSeen);

    /// <summary>Visits the rows of the patch. A visit returns false to leave its row out of the history.</summary>
    private static bool Walk(SavedRow saved, RowEdit row, Func<SavedRow, RowEdit, bool> visit)
    {
        if (!visit(saved, row))
        {
            return false;
        }

        saved.Label = row.Posted!.Label is { Length: > 0 } label ? label : row.Posted.Sealed.Label;
        foreach (var collection in row.OwnCollections())
        {
            var name = collection.Posted!.Sealed.Name;
            var known = saved.Rows.GetValueOrDefault(name, []);
            var byLabel = known.ToLookup(own => (own.SealedLabel, own.Label));
            foreach (var inner in collection.Rows.Where(inner => inner.Posted!.IsTouched || inner.IsAdded))
            {
                var shown = inner.Posted!.Sealed;
                var earlier = shown.Saved is null ? null : byLabel[(shown.Saved.SealedLabel, shown.Saved.Label)].FirstOrDefault();
                var next = earlier ?? new SavedRow { SealedLabel = inner.Posted.IsFromTemplate ? null : shown.Label };
                if (Walk(next, inner, visit) && earlier is null)
                {
                    known.Add(next);
                    saved.Rows[name] = known;
                }
            }
        }

        return true;
    }

    private static bool NoteMaybeSaved(SavedRow saved, RowEdit row)
    {
        foreach (var edit in row.OwnFields().Where(edit => edit.IsWrite))
        {
            var value = edit.Plan.Path.DigestOf(edit.Plan.Path.Read(row.Result));
            var field = edit.Field with { Flags = edit.Field.Flags | FieldFlags.MaybeSaved, MaybeSaved = value };
            saved.Fields[edit.Control.Name] = SavedField.Of(field);
        }

        return !row.IsAdded;
    }

    /// <summary>Only the spelling differed from what was shown, and another editor's value has stayed.</summary>
    private static bool WasLeftToOthers(FieldEdit edit) =>
        !edit.IsWrite && edit.Plan.Path.DigestOf(edit.Old) != edit.Field.Loaded && edit.Plan.Path.DigestOf(edit.New) == edit.Field.Loaded;

    private SealedField AfterSave(FieldEdit edit, ulong stored)
    {
        var field = edit.Field with { Loaded = stored, Flags = edit.Field.Flags & FieldFlags.Secret };
        var kind = field.Control.Kind;

        // A browser may empty these, and that must not clear what they have saved.
        if (kind is ControlKind.Password or ControlKind.File)
        {
            return field;
        }

        var shownValue = edit.Plan.Shape.Kind == ShapeKind.Value && kind.PostsText
            ? edit.Plan.Converter.DigestOfText(edit.Text, Notation.Of(field.Control, culture))
            : Digest.None;
        return field with
        {
            Shown = BrowserValue.DigestOf(kind, edit.Text),
            ShownValue = shownValue,
            Ticked = kind.IsTickable ? [.. edit.Text.OfType<string>()] : null,
        };
    }

    private static bool IsOfRemovedEntry(FieldEdit edit) => edit.Owner.Via?.Shape.Kind == ShapeKind.Dictionary
        && (edit.New == Item.Absent || edit.OthersOfItsPath().Any(other => other.New == Item.Absent));

    private static bool IsPartOfWritten(FieldEdit edit) =>
        edit.Plan.Shape.HasOwnBinder && (edit.IsWrite || edit.OthersOfItsPath().Any(other => other.IsWrite));

    private SavedRow RootIn(Dictionary<string, SavedRow> targets)
    {
        targets.TryAdd(bound.Target.Name, new SavedRow());
        return targets[bound.Target.Name];
    }

    private bool NoteSaved(SavedRow saved, RowEdit row)
    {
        if (row.IsRemoved)
        {
            saved.IsRemoved = !row.IsNew;
            return !row.IsNew;
        }

        var entity = EntityOf(row);
        var result = entity is null ? row.Result : FormsByEntity?.GetValueOrDefault(entity) ?? row.Result;
        var isWholeRowOurs = row.CurrentVersions?.Contains("") == true;
        foreach (var edit in row.OwnFields())
        {
            if (edit.Outcome == Outcome.Ignored)
            {
                continue;
            }

            var stored = edit.Plan.Path.DigestOf(edit.Plan.Path.Read(result));
            if (IsOfRemovedEntry(edit))
            {
                // While its remove control is ticked, that wins. Once it is not, the entry is written again.
                NoteRemovedEntry(saved, edit);
            }
            else if (edit.IsRequested && !WasLeftToOthers(edit))
            {
                saved.Fields[edit.Control.Name] = SavedField.Of(AfterSave(edit, stored));
            }
            else if (stored != edit.Field.Loaded && (isWholeRowOurs || IsPartOfWritten(edit)))
            {
                saved.Fields[edit.Control.Name] = SavedField.Of(edit.Field with { Loaded = stored });
            }
        }

        if (entity is not null)
        {
            NoteIdentity(saved, row, entity, result!);
        }

        return true;
    }

    private static void NoteRemovedEntry(SavedRow saved, FieldEdit edit)
    {
        if (!edit.Plan.Path.RemovesItem)
        {
            saved.Fields[edit.Control.Name] = SavedField.Of(edit.Field with { Loaded = Digest.None, Flags = FieldFlags.Always });
        }
    }

    private void NoteIdentity(SavedRow saved, RowEdit row, object entity, object result)
    {
        var store = bound.Loaded.Store;
        if (row.Parent is not null && (KeepsAddedRows || !row.IsAdded))
        {
            saved.Key = store.KeyOf(entity) ?? bound.Loaded.PresentContentKeyOf(result, row.Index);
        }

        // A version that someone else had changed stays behind, so that their change is still a conflict.
        foreach (var path in row.IsNew ? [""] : row.CurrentVersions ?? [])
        {
            var versioned = path.Length == 0 ? entity : row.Type!.Paths.Resolve(path, result)?.Read(result);
            if (versioned is not null)
            {
                saved.Versions[path] = bound.Loaded.VersionOf(versioned);
            }
        }
    }

    private bool NoteSeen(SavedRow saved, RowEdit row)
    {
        foreach (var edit in row.OwnFields())
        {
            if (edit.Conflict is not null)
            {
                saved.Fields[edit.Control.Name] = SavedField.Of(edit.AfterConflict());
            }
            else if (row.IsRemoved && edit.Plan.Path.DigestOf(edit.Old) is var stored && stored != edit.Field.Loaded)
            {
                saved.Fields[edit.Control.Name] = SavedField.Of(edit.Field with { Loaded = stored });
            }
        }

        foreach (var (path, _) in row.Posted!.Sealed.Versions)
        {
            var versioned = path.Length == 0 ? row.Original : row.Type!.Paths.Resolve(path, row.Original)?.Read(row.Original);
            if (versioned is not null)
            {
                saved.Versions[path] = bound.Loaded.VersionOf(versioned);
            }
        }

        return !row.IsAdded;
    }

    /// <summary>Null for a row that the app's own mapper has added, since nothing says which entity that became.</summary>
    private object? EntityOf(RowEdit row)
    {
        if (bound.Target.Mirror is null)
        {
            return row.Result;
        }

        return row.Mapped?.Result ?? (row.IsAdded ? null : bound.Loaded.EntityOf(row.Original!));
    }
}
