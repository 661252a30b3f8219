using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Prebind.Changes;

namespace Prebind.Entities.Saving;

/// <summary>A bound entity whose version the form has sealed. A handler may delete it only as it was shown.</summary>
internal sealed class ConfirmedRow : IDisposable
{
    private readonly Journal _journal;
    private bool _isRemoved;

    private ConfirmedRow(EntityEntry entry, Journal journal)
    {
        Entry = entry;
        _journal = journal;
        _isRemoved = entry.State == EntityState.Deleted;

        // The app's code may remove it later, and an override of SaveChanges then turn that into an update.
        entry.Context.ChangeTracker.StateChanged += OnStateChanged;
    }

    public EntityEntry Entry { get; }

    public bool IsCurrent => _journal.Confirmation!.IsCurrent;

    /// <summary>Whether the save does to it what the user has confirmed.</summary>
    public bool IsAtStake =>
        Entry.State is EntityState.Deleted or EntityState.Modified && (_isRemoved || _journal.Confirmation!.CoversUpdates);

    public static List<ConfirmedRow> AllOf(EntityStore store, List<Journal> journals)
    {
        var rows = new List<ConfirmedRow>();
        foreach (var journal in journals)
        {
            if (journal.Confirmation is not null && store.EntryOf(journal.Root) is { } entry)
            {
                rows.Add(new ConfirmedRow(entry, journal));
            }
        }

        return rows;
    }

    /// <summary>After a conflict: keeps a later save of the request from doing it all the same.</summary>
    public void Spare()
    {
        // Making a modified entry unchanged resets its values, and the form's must be shown again.
        if (Entry.State == EntityState.Modified && _journal.IsEmpty)
        {
            Entry.State = EntityState.Unchanged;
        }

        foreach (var deleted in Entry.WithDependents().Where(entry => entry.State == EntityState.Deleted).ToList())
        {
            deleted.State = EntityState.Unchanged;
        }
    }

    public void Dispose() => Entry.Context.ChangeTracker.StateChanged -= OnStateChanged;

    private void OnStateChanged(object? sender, EntityStateChangedEventArgs e) =>
        _isRemoved |= e.NewState == EntityState.Deleted && e.Entry.Entity == Entry.Entity;
}
