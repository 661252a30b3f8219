using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Prebind.Changes;

namespace Prebind.Entities.Saving;

/// <summary>Inserts and deletes the entities of a list that no entity holds, as a grid's is.</summary>
internal sealed class LooseRows(DbContext db, Journal journal)
{
    /// <summary>Whether saving this context is to store any of them.</summary>
    public bool AreSavedHere => Mapped.Any(row => db.TrackedEntry(row.Result!) is not null || (row.IsNew && !journal.IsNew));

    private IEnumerable<RowEdit> Mapped => journal.LooseRows.Where(row => db.Model.FindRuntimeEntityType(row.Type!.Type) is not null);

    /// <summary>The first stored row that the post writes and the context knows nothing of.</summary>
    public object? FindUntracked() => Mapped.FirstOrDefault(row => !row.IsNew && db.TrackedEntry(row.Result!) is null)?.Result;

    /// <summary>A new object's rows may be mere input. They are meant to be stored unless the handler has added such entities.</summary>
    public void AddThoseOfNewObject()
    {
        var added = journal.IsNew ? Mapped.Where(row => row.IsNew).ToList() : [];
        if (added.Count > 0 && !db.ChangeTracker.Entries().Any(IsOfSameType))
        {
            db.AddRange(added.Select(row => row.Result!));
        }

        bool IsOfSameType(EntityEntry entry) =>
            entry.State == EntityState.Added && added.Exists(row => row.Type!.Type.IsInstanceOfType(entry.Entity));
    }

    /// <summary>A row that the handler has changed, as by archiving it, is the handler's to deal with.</summary>
    public void DeleteRemoved()
    {
        foreach (var row in journal.LooseRows.Where(row => row.IsRemoved))
        {
            var entry = db.TrackedEntry(row.Result!);
            entry?.DetectChanges();
            if (entry is { State: EntityState.Unchanged })
            {
                entry.State = EntityState.Deleted;
            }
        }
    }
}
