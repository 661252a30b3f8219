using Microsoft.EntityFrameworkCore;

namespace Prebind.Entities;

/// <summary>Watches every <c>SaveChanges</c> of a request, and keeps the form's values out of it while the form may not be stored.</summary>
internal sealed class SaveGuard(EntityStore store, Func<bool> isInvalid, Action heldBack, Action storing) : IDisposable
{
    private readonly List<(Journal Journal, Action Saved)> _watched = [];
    private readonly HashSet<DbContext> _contexts = [];
    private readonly List<Journal> _heldBack = [];
    private DbContext? _other;

    private IEnumerable<Journal> Journals => _watched.Select(watched => watched.Journal);

    public void Watch(Journal journal, Action saved)
    {
        _watched.Add((journal, saved));
        foreach (var db in store.ContextsOf(journal.Root.GetType()))
        {
            Watch(db);
        }
    }

    public void Watch(DbContext db)
    {
        if (_contexts.Add(db))
        {
            db.SavingChanges += OnSaving;
            db.SavedChanges += OnSaved;
            db.SaveChangesFailed += OnFailed;
        }
    }

    public void Prepare(DbContext db)
    {
        foreach (var journal in Unsaved(db))
        {
            new TrackerSync(db, store.Types, journal).MarkAddedAndRemoved();
        }
    }

    /// <summary>A context that is not watched is about to save. It counts only if it has been given something of the form.</summary>
    public void OnOtherSaving(DbContext db)
    {
        if (!_contexts.Contains(db) && Journals.Any(journal => !journal.IsSaved && journal.Touches(db)))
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

    /// <summary>The request's services outlive the guard, and one may save as it is disposed. So a form that is refused is undone for good.</summary>
    public void Dispose()
    {
        var mustUndo = Journals.Any(journal => !journal.IsSaved && (journal.IsNew || !journal.IsEmpty)) && isInvalid();
        foreach (var db in _contexts)
        {
            db.SavingChanges -= OnSaving;
            db.SavedChanges -= OnSaved;
            db.SaveChangesFailed -= OnFailed;
            try
            {
                _ = mustUndo && HoldBack(db);
            }
            catch (ObjectDisposedException)
            {
                // The app has disposed the context, so nothing can save it.
            }
        }
    }

    private IEnumerable<Journal> Unsaved(DbContext db) =>
        Journals.Where(journal => !journal.IsSaved && journal.Created.Count + journal.Removed.Count > 0 && journal.IsIn(db, store.Types));

    private void OnSaving(object? sender, SavingChangesEventArgs? e)
    {
        var db = (DbContext)sender!;
        if (!isInvalid())
        {
            storing();
            PutBack();
            Prepare(db);
            foreach (var journal in Unsaved(db))
            {
                new TrackerSync(db, store.Types, journal).MakeRoomInDocuments();
            }

            return;
        }

        if (HoldBack(db))
        {
            heldBack();
        }
    }

    private bool HoldBack(DbContext db)
    {
        var unsaved = Journals.Where(journal => !journal.IsSaved && (journal.IsNew || !journal.IsEmpty)).ToList();
        _heldBack.AddRange(unsaved.Where(journal => !journal.IsUndone));
        unsaved.ForEach(journal => journal.Undo());
        unsaved.ForEach(journal => new TrackerSync(db, store.Types, journal).ForgetUndone());
        return unsaved.Count > 0;
    }

    private void OnSaved(object? sender, SavedChangesEventArgs? e)
    {
        PutBack();
        if (isInvalid())
        {
            return;
        }

        foreach (var (journal, saved) in _watched)
        {
            if (journal.IsIn((DbContext)sender!, store.Types))
            {
                journal.IsSaved = true;
                saved();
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
