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
    private readonly Dictionary<DbContext, ChangeTracker> _contexts = [];
    private readonly List<Journal> _heldBack = [];
    private readonly HashSet<(DbContext, Journal)> _prepared = [];
    private readonly List<(DbContext Db, object Root)> _takenOut = [];
    private DbContext? _other;
    private BoundObject? _leftOut;
    private bool _isTrySaving;
    private bool _isSyncing;
    private bool _holdsForDetection;

    private IEnumerable<BoundObject> Unsaved => _watched.Where(bound => bound.Stage != Stage.Saved && !bound.Journal.IsEmpty);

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
        _takenOut.ForEach(taken => taken.Db.Add(taken.Root));
        _takenOut.Clear();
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
        if (!_contexts.ContainsKey(db) && Unsaved.Any(bound => SyncOf(db, bound.Journal).TracksAnything()))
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
        if (_contexts.Count == 0)
        {
            SaveWatcher.Enlist(http, this);
            http.Response.OnCompleted(EndAsync);
        }

        if (_contexts.TryAdd(db, db.ChangeTracker))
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
        foreach (var (db, tracker) in _contexts)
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
        var unsaved = Unsaved.ToList();
        return unsaved.Count > 0 && isValid() ? unsaved.FindAll(AwaitsTrySave) : unsaved;
    }

    private void OnDetecting(object? sender, DetectChangesEventArgs e)
    {
        if (_isSyncing || _heldBack.Count > 0)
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
            Sync(() => TrackedBy(db).ForEach(journal => SyncOf(db, journal).PrepareToSend()));
            return;
        }

        if (isValid())
        {
            _leftOut ??= withheld.Find(bound => SyncOf(db, bound.Journal).TracksAnything() || _takenOut.Contains((db, bound.Journal.Root)));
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

    private List<Journal> TrackedBy(DbContext db) =>
        [.. Unsaved.Select(bound => bound.Journal).Where(journal => SyncOf(db, journal).TracksRoot())];

    /// <summary>
    /// Makes a change tracker final, before the app's saving code looks at it. Once only, since an override may then turn a deletion
    /// into an update.
    /// </summary>
    public void Prepare(DbContext db) => Sync(() =>
    {
        foreach (var journal in TrackedBy(db).Where(journal => journal.Created.Count + journal.Removed.Count > 0))
        {
            if (_prepared.Add((db, journal)))
            {
                SyncOf(db, journal).MarkAddedAndRemoved();
            }
        }
    });

    private void HoldBack(DbContext db, List<BoundObject> withheld) => Sync(() =>
    {
        var journals = withheld.ConvertAll(bound => bound.Journal);
        foreach (var journal in journals.Where(journal => !journal.IsUndone))
        {
            SyncOf(db, journal).AdoptCopies();
            _heldBack.Add(journal);
            journal.Undo();
        }

        foreach (var journal in journals)
        {
            if (journal.IsNew && store.IsEntity(journal.Root.GetType()) && db != _other && db.TrackedEntry(journal.Root) is not null)
            {
                _takenOut.Add((db, journal.Root));
            }

            _prepared.Remove((db, journal));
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

        foreach (var bound in _watched.Where(bound => !AwaitsTrySave(bound)))
        {
            if (SyncOf((DbContext)sender!, bound.Journal).TracksRoot())
            {
                bound.NoteSaved();
            }
        }
    }

    private void OnFailed(object? sender, SaveChangesFailedEventArgs e) => PutBack();

    private void PutBack()
    {
        _heldBack.ForEach(journal => journal.Redo());
        _heldBack.Clear();
    }
}
