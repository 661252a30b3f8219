using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities.Saving;
using Prebind.Posts;
using Prebind.Validation;

namespace Prebind.Pages;

/// <summary>What <c>TrySaveAsync</c> does: stores a valid form once, and turns what the database refuses into errors.</summary>
internal sealed class FormSaver(
    BoundObjects objects, IncomingForm form, Verdict verdict, SaveGuard guard, SaveErrors errors, Func<BoundObject, ValueTask> mapAsync)
{
    private bool _hasSaved;

    /// <param name="saver">The context to save.</param>
    /// <param name="receipts">Makes the receipt of a post that could be stored twice.</param>
    public async Task<bool> TrySaveAsync(Saver saver, Receipts? receipts)
    {
        using var activity = Telemetry.Source.StartActivity("Prebind.Save");
        var submitted = objects.All.FindAll(IsSubmitted);
        var unsaved = submitted.FindAll(bound => bound.Stage != Stage.Saved);
        var receipt = _hasSaved ? null : receipts?.For(form, unsaved);
        if (await IsRepeatAsync(receipt))
        {
            return true;
        }

        foreach (var bound in submitted)
        {
            if (bound.AwaitsMapping && verdict.IsValid())
            {
                await mapAsync(bound);
            }
        }

        if (!verdict.IsValid())
        {
            return false;
        }

        var failures = await saver.SaveAsync(guard, unsaved.ConvertAll(bound => bound.Journal), receipt);
        _hasSaved |= failures.Count == 0;

        if (failures.Count == 0)
        {
            return !saver.RunsAppsCode || Conclude(unsaved);
        }

        // The same post may have been stored in parallel, and be the very duplicate.
        if (await IsRepeatAsync(receipt))
        {
            return true;
        }

        errors.Report(failures, submitted);
        return false;
    }

    /// <summary>The app's code may store an object in a way that no context sees. Unless it adds an error, it is believed.</summary>
    private bool Conclude(List<BoundObject> submitted)
    {
        if (!verdict.IsValid())
        {
            return false;
        }

        submitted.FindAll(bound => bound.Stage != Stage.Saved).ForEach(bound => bound.NoteSaved());
        return true;
    }

    /// <summary>
    /// Whether the post is about an object. A new one is added only if its form has fields for it, or confirms its draft.
    /// </summary>
    private bool IsSubmitted(BoundObject bound)
    {
        var confirmsDraft = bound.Stage != Stage.Loaded && form.Seal is { } seal && seal.Kept.Contains(bound.Target.Name)
            && Array.TrueForAll(seal.Targets, target => target.Root.HasNoFields);
        return confirmsDraft || (bound.Patch is { } patch && (!bound.Journal.IsNew || !patch.IsEmpty));
    }

    private async ValueTask<bool> IsRepeatAsync(Receipt? receipt)
    {
        if (receipt is null)
        {
            return false;
        }

        verdict.IsRepeat = await receipt.WasSavedAsync();
        return verdict.IsRepeat;
    }
}
