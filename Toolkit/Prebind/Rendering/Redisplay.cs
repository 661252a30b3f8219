using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Entities;
using Prebind.Loading;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>Gets a bound object ready for its next form, so that nothing the user did is lost, and nothing saved is done again.</summary>
internal sealed class Redisplay(PageValues values, ObjectLoader loader, ModelStateDictionary modelState)
{
    public async ValueTask PrepareAsync(BoundObject bound)
    {
        // The page shows what an expired form held, though the handler has not seen it.
        if (bound.Journal.IsUndone)
        {
            bound.Journal.Redo();
            if (bound.TakeRebuilt())
            {
                values.Publish(bound.Target.Name, bound.Current);
            }
        }

        var patch = bound.Target.IsSealed ? bound.Patch : null;
        switch (bound.Stage)
        {
            case Stage.Saved when modelState.IsValid:
                await StartAfreshAsync(bound);
                break;
            case Stage.Saved when patch is not null:
                // An error after a save may mean that the handler rolled it back.
                Carry(bound, patch, mayBeStored: true);
                break;
            case Stage.Bound or Stage.Refused when patch is not null:
                // What is no entity may be stored in any way.
                RemovedRows.PutBack(patch, modelState);
                Carry(bound, patch, mayBeStored: modelState.IsValid && bound.Loaded.Store.Types.Of(bound.Loaded.Entity).StoredParts is []);
                break;
        }

        if (ReplacementOf(bound) is { } replacement)
        {
            bound.Show(replacement);
        }

        (bound.Current as ListHolder)?.Hold(values.PropertyValue(bound.Target.Name));
    }

    /// <summary>Hands the edits to the next seal, so that they are still edits when the form is posted again.</summary>
    /// <param name="bound">The object.</param>
    /// <param name="patch">Its patch.</param>
    /// <param name="mayBeStored">Whether the handler may have stored the values in a way that Prebind cannot see.</param>
    private static void Carry(BoundObject bound, Patch patch, bool mayBeStored)
    {
        foreach (var row in patch.Rows.Where(row => row.Result is not null))
        {
            var original = row.IsAdded ? null : row.Original;
            var remove = row.IsRemoved ? row.Posted!.Remove : StringValues.Empty;
            var unsaved = new UnsavedRow(bound.Stage == Stage.Saved ? row.Result : original, remove);
            bound.Unsaved[row.Result!] = unsaved;
            foreach (var edit in row.OwnFields().Where(edit => edit.IsRequested || edit.Conflict is not null))
            {
                var text = edit.IsRequested && !HasHandlerChanged(edit) ? edit.Text : default(StringValues?);
                unsaved.Fields[edit.Control.Name] = new UnsavedField(BaselineOf(edit, mayBeStored), text);
            }
        }
    }

    private static SealedField BaselineOf(FieldEdit edit, bool mayBeStored)
    {
        var field = edit.WasSavedUnseen ? edit.Field with { Loaded = edit.Field.MaybeSaved } : edit.Field;
        field = edit.Conflict is null ? field : edit.AfterConflict();
        var isAcceptedDefault = edit.Owner.Row.IsAdded && edit.Intent == Intent.Prefilled;
        var flags = field.Flags & ~(FieldFlags.FromTemplate | FieldFlags.MaybeSaved);
        flags |= isAcceptedDefault || edit.WasSavedUnseen ? FieldFlags.Always : FieldFlags.None;
        flags |= mayBeStored ? FieldFlags.Always | FieldFlags.Unchecked : FieldFlags.None;
        return field with { Flags = flags };
    }

    private static bool HasHandlerChanged(FieldEdit edit) =>
        edit is { IsWrite: true, Error: null, Plan: { Writer: Property, LinkedType: null } }
        && !Digest.Same(edit.Plan.Path.Read(edit.Owner.Row.Result), edit.New);

    private async ValueTask StartAfreshAsync(BoundObject bound)
    {
        var loaded = bound.Loaded;
        if (bound.Journal.IsNew && ReplacementOf(bound) is not null)
        {
            // The handler has saved a new object, and offers the form for another.
            var blank = bound.Target.Type.TryCreateBlank() ?? bound.Current;
            bound.StartFrom(new LoadedObject(loaded.Store, blank, isNew: true, loaded.Conflicts));
        }
        else if (bound.Target.Mirror is not null)
        {
            await loader.RefillAsync(bound);
        }
    }

    /// <summary>The object that the handler has put in the bound one's place, if it has.</summary>
    private object? ReplacementOf(BoundObject bound)
    {
        var shown = bound.Target.IsByHand ? null : values.PropertyValue(bound.Target.Name);
        return shown != bound.Current && bound.Target.Type.Type.IsInstanceOfType(shown) ? shown : null;
    }
}
