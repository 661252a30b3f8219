using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities.Saving;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Seals;
using Prebind.State;

namespace Prebind.Pages;

/// <summary>Once the handler has answered: notes what the post has stored, for the next post of the same page.</summary>
internal sealed class Aftermath(
    HttpContext http, BoundObjects objects, IncomingForm form, Verdict verdict, PrebindServices services, PageLog log)
{
    /// <param name="leavesPage">Whether the reply is a redirect, so that only Back leads to the form again.</param>
    public async ValueTask RecordAsync(bool leavesPage)
    {
        if (form is not { Seal: { } seal, IsRefused: false } || verdict.IsRepeat)
        {
            return;
        }

        var isValid = verdict.IsValid();
        var history = form.History ?? new SealHistory();
        var hasNews = false;
        foreach (var bound in objects.All.FindAll(bound => bound is { Patch: not null, Target.IsSealed: true }))
        {
            await RememberCreatedAsync(seal, bound);
            if (bound.Stage == Stage.Saved && isValid)
            {
                hasNews |= await NoteSavedAsync(history, bound, leavesPage);
            }
            else if ((bound.Stage == Stage.Saved || isValid) && HasBaseline(bound) && bound.Patch!.Root.IsChanged)
            {
                new HistoryRecorder(bound, form.Culture).NoteMaybeSaved(history.Targets);
                hasNews = true;
            }
        }

        if (hasNews && !seal.IsShared)
        {
            await services.Histories.WriteAsync(seal, new SealHistory { Targets = history.Targets }, log);
        }
    }

    /// <summary>
    /// After a conflict, a new form has a new seal. A reply without one gets a token that renews the old seal. Only a client that has
    /// had this reply can send it, so a double click does not count as having seen the conflict.
    /// </summary>
    public async ValueTask OfferRenewalAsync()
    {
        var conflicting = objects.All.FindAll(bound => bound is { Patch.HasConflicts: true, Target.IsSealed: true } && HasBaseline(bound));
        if (conflicting.Count == 0 || form is not { Seal: { IsShared: false } seal, IsRefused: false })
        {
            return;
        }

        var history = form.History ?? new SealHistory();
        var seen = JsonSerializer.Deserialize<Dictionary<string, SavedRow>>(JsonSerializer.Serialize(history.Targets))!;
        conflicting.ForEach(bound => new HistoryRecorder(bound, form.Culture).NoteSeen(seen));
        if (history.SeenToken is null || JsonSerializer.Serialize(history.Seen) != JsonSerializer.Serialize(seen))
        {
            history.Seen = seen;
            history.SeenToken = RandomNumberGenerator.GetHexString(32);
            await services.Histories.WriteAsync(seal, history, log);
        }

        http.Response.Headers[Seal.SeenHeaderName] = history.SeenToken;
    }

    /// <summary>A form for a new object is written as posted each time.</summary>
    private static bool HasBaseline(BoundObject bound) => bound.Patch!.Root.Posted!.Sealed.Key is not null;

    private async ValueTask<bool> NoteSavedAsync(SealHistory history, BoundObject bound, bool leavesPage)
    {
        var store = bound.Loaded.Store;

        // The database may have rounded a value, or a trigger changed one. A page that is left is worth a read only if the model says so.
        if (await StoredValues.RefreshAsync(store, bound.Journal, onlyIfDeclared: leavesPage))
        {
            bound.NoteSaved();
        }

        if (!HasBaseline(bound) || (bound.Patch!.Requested.Count == 0 && bound.Journal.IsEmpty && bound.Patch.Root.CurrentVersions is null))
        {
            return false;
        }

        Dictionary<object, object>? forms = null;
        if (bound.Target.Mirror is not null && !leavesPage && store.IsStored(bound.Loaded.Entity))
        {
            var (_, entities) = await FormFiller.FillAsync(FormMap.Of(bound.Target), bound.Loaded.Entity, store, http.RequestServices);
            forms = entities.DistinctBy(pair => pair.Value, IdentityComparer.Instance)
                .ToDictionary(pair => pair.Value, pair => pair.Key, IdentityComparer.Instance);
        }

        // Without Strict, Back and other text in an added row adds another, as it does on a form that creates.
        var keepsAddedRows = bound.Target.IsStrict || !leavesPage;
        var recorder = new HistoryRecorder(bound, form.Culture) { FormsByEntity = forms, KeepsAddedRows = keepsAddedRows };
        recorder.NoteSaved(history.Targets);
        return true;
    }

    /// <summary>Where the handler has stored a new object that it bound by hand, lets the same form be posted again for that row.</summary>
    private async ValueTask RememberCreatedAsync(Seal seal, BoundObject bound)
    {
        var store = bound.Loaded.Store;
        if (bound is { Target.IsByHand: true, Journal.IsNew: true } && (bound.Stage == Stage.Saved || !store.IsNew(bound.Current))
            && store.KeyOf(bound.Current) is { } key)
        {
            await services.CreatedRows.RememberAsync(seal, form.Url, bound.Target.Name, key);
        }
    }
}
