using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Prebind.Entities;

/// <summary>Watches every <c>SaveChanges</c> of a request, and keeps the form's values out of it while the form is invalid.</summary>
internal sealed class SaveGuard(EntityStore store, Func<bool> isInvalid, Action heldBack) : IDisposable
{
    private readonly List<(Journal Journal, Action Saved)> _watched = [];
    private readonly HashSet<DbContext> _contexts = [];
    private readonly List<Journal> _heldBack = [];

    public IEnumerable<Journal> Journals => _watched.Select(watched => watched.Journal);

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

    /// <summary>Tells EF Core what it would guess wrongly: it updates a new row that has a key, and may refuse to delete a removed one.</summary>
    public void Prepare(DbContext db)
    {
        foreach (var journal in Journals.Where(journal => !journal.IsSaved && journal.Created.Count + journal.Removed.Count > 0))
        {
            if (db.TrackedEntry(journal.Root) is null)
            {
                continue;
            }

            foreach (var (row, from) in journal.Removed)
            {
                if (from.Entity is not null && db.TrackedEntry(from.Entity)?.Metadata.FindNavigation(from.Member!.Name)
                        is { IsOnDependent: false, ForeignKey: { IsRequired: true, IsOwnership: false } })
                {
                    db.TrackedEntry(row)?.State = EntityState.Deleted;
                }
            }

            db.AddRange(journal.Created.Where(created => store.Types.Of(created).Stored is { IsEntity: true } && db.TrackedEntry(created) is null));
            db.ChangeTracker.DetectChanges();
            foreach (var created in journal.Created.Where(created => store.Types.Of(created).IsTracked))
            {
                if (db.TrackedEntry(created) is { State: EntityState.Modified } entry)
                {
                    entry.State = EntityState.Added;
                }
            }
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

    private void OnSaving(object? sender, SavingChangesEventArgs e)
    {
        var db = (DbContext)sender!;
        if (!isInvalid())
        {
            Prepare(db);
            return;
        }

        var unsaved = Journals.Where(journal => !journal.IsSaved && (journal.IsNew || !journal.IsEmpty)).ToList();
        _heldBack.AddRange(unsaved.Where(journal => !journal.IsUndone));
        unsaved.ForEach(journal => journal.Undo());
        unsaved.ForEach(journal => Forget(db, journal));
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
            if (store.Types.Of(journal.Root).IsTracked && ((DbContext)sender!).TrackedEntry(journal.Root) is not null)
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

    /// <summary>Makes the change tracker forget what it has already noticed of writes that are undone.</summary>
    private void Forget(DbContext db, Journal journal)
    {
        foreach (var (row, _) in journal.Removed.Where(removed => store.Types.Of(removed.Row).IsTracked))
        {
            Undelete(db, row);
        }

        db.ChangeTracker.DetectChanges();
        Detach(db, journal.IsNew ? [.. journal.Created, journal.Root] : journal.Created);
        foreach (var (entity, member) in journal.Written.Distinct())
        {
            if (db.TrackedEntry(entity!) is { State: EntityState.Modified } entry)
            {
                foreach (var property in Columns.Of(entry.Metadata, member!.Name))
                {
                    Columns.EntryOf(entry, property).IsModified = false;
                }
            }
        }
    }

    private void Detach(DbContext db, IEnumerable<object> created)
    {
        foreach (var instance in created.Where(instance => store.Types.Of(instance).IsTracked))
        {
            db.TrackedEntry(instance)?.State = EntityState.Detached;
        }
    }

    private static void Undelete(DbContext db, object row)
    {
        if (db.TrackedEntry(row) is not { State: EntityState.Deleted } entry)
        {
            return;
        }

        entry.State = EntityState.Unchanged;
        foreach (var navigation in entry.Navigations.Where(navigation => navigation.Metadata is INavigation { IsOnDependent: false }))
        {
            foreach (var dependent in navigation.Targets())
            {
                Undelete(db, dependent);
            }
        }
    }
}
