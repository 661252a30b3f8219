using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Prebind.Changes;
using Prebind.Diagnostics;

namespace Prebind.Entities.Saving;

/// <summary>
/// Watches every <c>SaveChanges</c> of a request, and keeps the form's values out of it while the form may not be stored. It also watches
/// change detection, with which an override of <c>SaveChanges</c> begins, so that the override sees what will really be saved.
/// </summary>
/// <param name="http">The request.</param>
/// <param name="store">Its contexts.</param>
/// <param name="isValid">Whether the request is valid, as things stand.</param>
/// <param name="isStrict">Whether only <c>TrySaveAsync</c> stores the form.</param>
/// <param name="log">The page's log.</param>
internal sealed class SaveGuard(HttpContext http, EntityStore store, Func<bool> isValid, bool isStrict, PageLog log)
{
    private readonly List<BoundObject> _watched = [];
    private DbContext? _other;
    private BoundObject? _leftOut;
    private bool _isTrySaving;
    private bool _isSyncing;
    private bool _holdsForDetection;

    private Dictionary<DbContext, ChangeTracker> Contexts => field ??= [];

    private List<Journal> HeldBack => field ??= [];

    private HashSet<(DbContext, Journal)> Prepared => field ??= [];

    private List<(DbContext Db, object Root)> TakenOut => field ??= [];

    private List<BoundObject> Unsaved => _watched.FindAll(bound => bound.Stage != Stage.Saved && !bound.Journal.IsEmpty);

    public void Watch(BoundObject bound)
    {
        _watched.Add(bound);
        Array.ForEach(store.ContextsOf(bound.Journal.Root.GetType()), Watch);
    }

    public void BeginTrySave(DbContext? db)
    {
        _isTrySaving = true;
        if (db is not null)
        {
            Watch(db);
        }

        // The handler had added these before an earlier save that had to leave them out.
        TakenOut.ForEach(taken => taken.Db.Add(taken.Root));
        TakenOut.Clear();
    }

    public void EndTrySave() => _isTrySaving = false;

    /// <summary>For a handler that redirects without having called <c>TrySaveAsync</c>.</summary>
    public void RequireNothingLeftOut()
    {
        if (_leftOut is { Stage: Stage.Bound } bound && isValid())
        {
            throw new InvalidOperationException(
                $"{log.Page}: the handler redirects, but `{bound.Target.Name}` has not been saved. With `Strict`, `SaveChanges` leaves the "
                + "form out. Call `await this.TrySaveAsync(db)`, or `await this.TrySaveAsync(() => …)` round your own saving code.");
        }
    }

    /// <summary>A context that is not watched is about to save. It counts only if it has been given something of the form.</summary>
    public void OnOtherSaving(DbContext db)
    {
        if (!Contexts.ContainsKey(db) && Unsaved.Exists(bound => SyncOf(db, bound.Journal).TracksAnything()))
        {
            _other = db;
            OnSaving(db, null);
        }
    }

    public void OnOtherEnded(DbContext db, bool hasSaved)
    {
        if (db != _other)
        {
            return;
        }

        _other = null;
        PutBack();
        if (hasSaved)
        {
            OnSaved(db, null);
        }
    }

    private void Watch(DbContext db)
    {
        if (Contexts.Count == 0)
        {
            SaveWatcher.Enlist(http, this);
            http.Response.OnCompleted(EndAsync);
        }

        if (Contexts.TryAdd(db, db.ChangeTracker))
        {
            db.SavingChanges += OnSaving;
            db.SavedChanges += OnSaved;
            db.SaveChangesFailed += OnFailed;
            db.ChangeTracker.DetectingAllChanges += OnDetecting;
            db.ChangeTracker.DetectedAllChanges += OnDetected;
        }
    }

    /// <summary>
    /// The request's services outlive the guard, and one may save as it is disposed. So a refused form is undone for good.
    /// </summary>
    private Task EndAsync()
    {
        var withheld = Withheld();
        foreach (var (db, tracker) in Contexts)
        {
            db.SavingChanges -= OnSaving;
            db.SavedChanges -= OnSaved;
            db.SaveChangesFailed -= OnFailed;
            try
            {
                tracker.DetectingAllChanges -= OnDetecting;
                tracker.DetectedAllChanges -= OnDetected;
                HoldBack(db, withheld);
            }
            catch (ObjectDisposedException)
            {
                // The app has disposed the context, so nothing can save it.
            }
        }

        return Task.CompletedTask;
    }

    private TrackerSync SyncOf(DbContext db, Journal journal) => new(db, store.Types, journal);

    private bool AwaitsTrySave(BoundObject bound) => isStrict && !_isTrySaving && bound.Patch is { IsEmpty: false };

    /// <summary>The objects whose changes no save may store at this moment.</summary>
    private List<BoundObject> Withheld()
    {
        var unsaved = Unsaved;
        return unsaved.Count > 0 && isValid() ? unsaved.FindAll(AwaitsTrySave) : unsaved;
    }

    private void OnDetecting(object? sender, DetectChangesEventArgs e)
    {
        if (_isSyncing || HeldBack.Count > 0)
        {
            return;
        }

        var db = ((ChangeTracker)sender!).Context;
        var withheld = Withheld();
        _holdsForDetection = withheld.Count > 0;
        if (_holdsForDetection)
        {
            HoldBack(db, withheld);
        }
        else
        {
            Prepare(db);
        }
    }

    private void OnDetected(object? sender, DetectedChangesEventArgs e)
    {
        if (_holdsForDetection && !_isSyncing)
        {
            _holdsForDetection = false;
            PutBack();
        }
    }

    private void OnSaving(object? sender, SavingChangesEventArgs? e)
    {
        var db = (DbContext)sender!;
        var withheld = Withheld();
        if (withheld.Count == 0)
        {
            RequireMapped();
            PutBack();
            Prepare(db);
            PrepareToSend(db);
            return;
        }

        if (isValid())
        {
            _leftOut ??= withheld.Find(bound => SyncOf(db, bound.Journal).TracksAnything() || TakenOut.Contains((db, bound.Journal.Root)));
            log.Logger.FormAwaitsTrySave(log.Page);
        }
        else
        {
            log.Logger.FormHeldBack(log.Page);
        }

        HoldBack(db, withheld);
    }

    private void RequireMapped()
    {
        if (_watched.Find(bound => bound.AwaitsMapping) is { } waiting && !AwaitsTrySave(waiting) && isValid())
        {
            throw new InvalidOperationException(
                $"`{waiting.Target.Name}` had errors when it was bound, so its changes have not reached the entity. "
                + "After removing errors from ModelState, save with `TrySaveAsync`.");
        }
    }

    private void PrepareToSend(DbContext db) => Sync(() =>
    {
        foreach (var bound in Unsaved)
        {
            var sync = SyncOf(db, bound.Journal);
            if (sync.TracksRoot())
            {
                sync.PrepareToSend();
            }
        }
    });

    /// <summary>
    /// Makes a change tracker final, before the app's saving code looks at it. Once only, since an override may then turn a deletion
    /// into an update.
    /// </summary>
    public void Prepare(DbContext db)
    {
        foreach (var bound in Unsaved)
        {
            var journal = bound.Journal;
            if (journal.Created.Count + journal.Removed.Count > 0 && SyncOf(db, journal).TracksRoot() && Prepared.Add((db, journal)))
            {
                Sync(SyncOf(db, journal).MarkAddedAndRemoved);
            }
        }
    }

    private void HoldBack(DbContext db, List<BoundObject> withheld) => Sync(() =>
    {
        var journals = withheld.ConvertAll(bound => bound.Journal);
        foreach (var journal in journals.Where(journal => !journal.IsUndone))
        {
            SyncOf(db, journal).AdoptCopies();
            HeldBack.Add(journal);
            journal.Undo();
        }

        foreach (var journal in journals)
        {
            if (journal.IsNew && store.IsEntity(journal.Root.GetType()) && db != _other && db.TrackedEntry(journal.Root) is not null)
            {
                TakenOut.Add((db, journal.Root));
            }

            Prepared.Remove((db, journal));
            SyncOf(db, journal).ForgetUndone();
        }
    });

    /// <summary>Runs work that detects changes itself.</summary>
    private void Sync(Action work)
    {
        _isSyncing = true;
        try
        {
            work();
        }
        finally
        {
            _isSyncing = false;
        }
    }

    private void OnSaved(object? sender, SavedChangesEventArgs? e)
    {
        PutBack();
        if (!isValid())
        {
            return;
        }

        foreach (var bound in _watched)
        {
            if (!AwaitsTrySave(bound) && SyncOf((DbContext)sender!, bound.Journal).TracksRoot())
            {
                bound.NoteSaved();
            }
        }
    }

    private void OnFailed(object? sender, SaveChangesFailedEventArgs e) => PutBack();

    private void PutBack()
    {
        HeldBack.ForEach(journal => journal.Redo());
        HeldBack.Clear();
    }
}
