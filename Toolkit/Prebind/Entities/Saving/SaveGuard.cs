using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Prebind.Changes;
using Prebind.Diagnostics;

namespace Prebind.Entities.Saving;

/// <summary>
/// Watches every <c>SaveChanges</c> of a request, and keeps the form's values out of it while the form may not be stored.
/// </summary>
internal sealed class SaveGuard(HttpContext http, EntityStore store, Func<bool> mayStore, PageLog log)
{
    private readonly List<BoundObject> _watched = [];
    private readonly HashSet<DbContext> _contexts = [];
    private readonly List<Journal> _heldBack = [];
    private DbContext? _other;

    private IEnumerable<Journal> Unsaved =>
        _watched.Where(bound => bound.Stage != Stage.Saved && !bound.Journal.IsEmpty).Select(bound => bound.Journal);

    public void Watch(BoundObject bound)
    {
        _watched.Add(bound);
        foreach (var db in store.ContextsOf(bound.Journal.Root.GetType()))
        {
            Watch(db);
        }
    }

    public void Watch(DbContext db)
    {
        if (_contexts.Count == 0)
        {
            SaveWatcher.Enlist(http, this);
            http.Response.OnCompleted(EndAsync);
        }

        if (_contexts.Add(db))
        {
            db.SavingChanges += OnSaving;
            db.SavedChanges += OnSaved;
            db.SaveChangesFailed += OnFailed;
        }
    }

    public void Prepare(DbContext db) => RearrangedIn(db).ForEach(sync => sync.MarkAddedAndRemoved());

    /// <summary>A context that is not watched is about to save. It counts only if it has been given something of the form.</summary>
    public void OnOtherSaving(DbContext db)
    {
        if (!_contexts.Contains(db) && Unsaved.Any(journal => SyncOf(db, journal).TracksAnything()))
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

    /// <summary>
    /// The request's services outlive the guard, and one may save as it is disposed. So a refused form is undone for good.
    /// </summary>
    private Task EndAsync()
    {
        var mustUndo = Unsaved.Any() && !mayStore();
        foreach (var db in _contexts)
        {
            db.SavingChanges -= OnSaving;
            db.SavedChanges -= OnSaved;
            db.SaveChangesFailed -= OnFailed;
            try
            {
                if (mustUndo)
                {
                    HoldBack(db);
                }
            }
            catch (ObjectDisposedException)
            {
                // The app has disposed the context, so nothing can save it.
            }
        }

        return Task.CompletedTask;
    }

    private TrackerSync SyncOf(DbContext db, Journal journal) => new(db, store.Types, journal);

    private List<TrackerSync> RearrangedIn(DbContext db) => [.. Unsaved
        .Where(journal => journal.Created.Count + journal.Removed.Count > 0)
        .Select(journal => SyncOf(db, journal))
        .Where(sync => sync.TracksRoot())];

    private void OnSaving(object? sender, SavingChangesEventArgs? e)
    {
        var db = (DbContext)sender!;
        if (mayStore())
        {
            RequireMapped();
            PutBack();
            Prepare(db);
            RearrangedIn(db).ForEach(sync => sync.MakeRoomInDocuments());
        }
        else if (Unsaved.Any())
        {
            HoldBack(db);
            log.Logger.FormHeldBack(log.Page);
        }
    }

    private void RequireMapped()
    {
        if (_watched.Find(bound => bound.AwaitsMapping) is { } waiting)
        {
            throw new InvalidOperationException(
                $"`{waiting.Target.Name}` had errors when it was bound, so its changes have not reached the entity. "
                + "After removing errors from ModelState, save with `TrySaveAsync`.");
        }
    }

    private void HoldBack(DbContext db)
    {
        var unsaved = Unsaved.ToList();
        _heldBack.AddRange(unsaved.Where(journal => !journal.IsUndone));
        unsaved.ForEach(journal => journal.Undo());
        unsaved.ForEach(journal => SyncOf(db, journal).ForgetUndone());
    }

    private void OnSaved(object? sender, SavedChangesEventArgs? e)
    {
        PutBack();
        if (!mayStore())
        {
            return;
        }

        foreach (var bound in _watched)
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
