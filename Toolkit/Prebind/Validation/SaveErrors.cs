using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Validation;

/// <summary>Turns the reasons why a save stored nothing into errors, each at its field where the form has one.</summary>
internal sealed class SaveErrors(ModelStateDictionary modelState, Messages messages, PageLog log)
{
    public void Report(List<SaveFailure> failures, List<BoundObject> objects)
    {
        var unplaced = failures.FindAll(failure => !objects.Exists(bound => TryPlace(failure, bound)));

        // A unique index or a check may span a field and a column that is not on the form. The field's error says enough.
        var hasPlaced = unplaced.Count < failures.Count;
        foreach (var failure in unplaced.Where(failure => !hasPlaced || failure.IsConflict))
        {
            modelState.AddOnce("", messages.Format(MessageOf(failure.Kind)));
        }

        var conflicts = failures.Count(failure => failure.IsConflict);
        if (conflicts > 0)
        {
            log.Conflicts(conflicts);
        }
    }

    private static string MessageOf(SaveFailureKind kind) => kind switch
    {
        SaveFailureKind.RowDeleted => Messages.RecordDeleted,
        SaveFailureKind.Duplicate => Messages.DuplicateRecord,
        SaveFailureKind.BrokenLink => Messages.BrokenLink,
        SaveFailureKind.NotStorable => Messages.NotStorable,
        _ => Messages.RowChanged,
    };

    private static bool IsAt(FieldEdit edit, SaveFailure failure)
    {
        var node = edit.Owner;
        var path = edit.Plan.Path.Last.Name;
        while (node.Result != failure.Entity && node.Via is not null)
        {
            path = $"{node.Via.Name}.{path}";
            node = node.Parent!;
        }

        return node.Result == failure.Entity && path == failure.Path;
    }

    private bool TryPlace(SaveFailure failure, BoundObject bound)
    {
        var writes = bound.EntityPatch?.Fields.Where(edit => edit.IsWrite).ToList() ?? [];
        var written = failure switch
        {
            // The database has not said which value it refuses, but there is only one.
            { Kind: SaveFailureKind.NotStorable, Entity: null } => writes is [{ } only] ? only : null,
            { Kind: SaveFailureKind.ValueChanged or SaveFailureKind.Duplicate or SaveFailureKind.NotStorable } =>
                writes.Find(edit => IsAt(edit, failure)),
            _ => null,
        };
        if (written?.AsEntered is not { IsPosted: true } field)
        {
            return false;
        }

        var patch = bound.Patch!;
        if (failure.Kind == SaveFailureKind.Duplicate)
        {
            patch.Fail(field, messages.Format(Messages.Duplicate, field.Plan.DisplayName));
        }
        else if (failure.Kind == SaveFailureKind.NotStorable)
        {
            patch.Fail(field, messages.Format(Messages.ValueNotStorable, field.Plan.DisplayName));
        }
        else if (Digest.Same(field.Old, written.Old) && Digest.Same(field.New, written.New))
        {
            Merger.ReportConflict(patch, field, failure.Theirs, messages);
        }
        else
        {
            // The form shows the value converted, so the next post, which fills it again, shows theirs.
            patch.Fail(field, messages.Format(Messages.RowChanged));
        }

        new ErrorReporter(modelState, bound.Names, patch).Report();
        return true;
    }
}
