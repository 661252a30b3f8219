using Microsoft.EntityFrameworkCore;

namespace Prebind.Entities;

/// <summary>Watches every <c>SaveChanges</c> of a request, and keeps the form's values out of it while the form is invalid.</summary>
internal sealed class SaveGuard(EntityStore store, Func<bool> isInvalid, Action heldBack) : IDisposable
{
    private readonly List<(Journal Journal, Action Saved)> _watched = [];
    private readonly HashSet<DbContext> _contexts = [];
    private readonly List<Journal> _heldBack = [];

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

    public void Dispose()
    {
        foreach (var db in _contexts)
        {
            db.SavingChanges -= OnSaving;
            db.SavedChanges -= OnSaved;
            db.SaveChangesFailed -= OnFailed;
        }
    }

    private IEnumerable<Journal> Unsaved(DbContext db) =>
        Journals.Where(journal => !journal.IsSaved && journal.Created.Count + journal.Removed.Count > 0 && journal.IsIn(db, store.Types));

    private void OnSaving(object? sender, SavingChangesEventArgs e)
    {
        var db = (DbContext)sender!;
        if (!isInvalid())
        {
            Prepare(db);
            foreach (var journal in Unsaved(db))
            {
                new TrackerSync(db, store.Types, journal).MakeRoomInDocuments();
            }

            return;
        }

        var unsaved = Journals.Where(journal => !journal.IsSaved && (journal.IsNew || !journal.IsEmpty)).ToList();
        _heldBack.AddRange(unsaved.Where(journal => !journal.IsUndone));
        unsaved.ForEach(journal => journal.Undo());
        unsaved.ForEach(journal => new TrackerSync(db, store.Types, journal).ForgetUndone());
        if (unsaved.Count > 0)
        {
            heldBack();
        }
    }

    private void OnSaved(object? sender, SavedChangesEventArgs e)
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
