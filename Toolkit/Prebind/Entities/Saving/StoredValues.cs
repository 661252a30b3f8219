using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Prebind.Changes;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>
/// After a save, brings the written entities in line with their rows, which the database may have rounded or a trigger changed.
/// </summary>
internal static class StoredValues
{
    /// <summary>Reads the rows with one statement a table, and reloads those that differ. Tells whether any did.</summary>
    /// <param name="store">The request's contexts.</param>
    /// <param name="journal">What was written.</param>
    /// <param name="onlyIfDeclared">Whether to read only where the model declares a trigger, or a scale that a value exceeds.</param>
    public static async ValueTask<bool> RefreshAsync(EntityStore store, Journal journal, bool onlyIfDeclared)
    {
        var entries = journal.IsEmpty ? [] : SavedEntriesOf(store, journal, onlyIfDeclared);
        return entries.Count > 0 && await RefreshAsync(store, entries);
    }

    private static List<EntityEntry> SavedEntriesOf(EntityStore store, Journal journal, bool onlyIfDeclared)
    {
        var instances = new HashSet<object>(IdentityComparer.Instance) { journal.Root };
        journal.Written.ForEach(place => instances.Add(place.Entity!));
        journal.Created.ForEach(created => instances.Add(created));
        var entries = new List<EntityEntry>();
        foreach (var instance in instances)
        {
            if (store.EntryOf(instance) is { State: EntityState.Unchanged } entry
                && (!onlyIfDeclared || MayDiffer(entry)) && entry.Context.Database.IsRelational())
            {
                entries.Add(entry);
            }
        }

        return entries;
    }

    private static async Task<bool> RefreshAsync(EntityStore store, List<EntityEntry> entries)
    {
        var columns = from entry in entries
                      from property in TableLayout.Of(entry.Metadata).Properties
                      from column in TableColumn.Of(entry, property)
                      where !property.IsPrimaryKey()
                      select new Expectation(entry, property, column, Role.Row);
        var hasReloaded = false;
        foreach (var table in columns.GroupBy(expected => (expected.Entry.Context, expected.Column.Table)))
        {
            var byEntity = table.GroupBy(expected => expected.Entry.Entity, IdentityComparer.Instance)
                .Select(own => (own.First().Entry, Key: RowKey.Of(own.First().Entry, table.Key.Table), Columns: own)).ToList();
            TableColumn[] selected = [.. table.Select(expected => expected.Column).Distinct()];
            var keys = byEntity.ConvertAll(own => own.Key);
            var rows = await TableReader.ReadAsync(table.Key.Context, keys, selected, locks: false, store.Cancellation);
            foreach (var (entry, key, own) in byEntity)
            {
                if (rows.TryGetValue(key.Text, out var row) && (entry.Metadata.IsReadElsewhere() || own.Any(one => Differs(one, row))))
                {
                    hasReloaded |= await ReloadAsync(entry, own, store.Cancellation);
                }
            }
        }

        return hasReloaded;
    }

    private static bool Differs(Expectation expected, Dictionary<TableColumn, object?> row) =>
        !Columns.Same(expected.Property, row[expected.Column], expected.Value.LoadedValue());

    private static bool MayDiffer(EntityEntry entry)
    {
        var layout = TableLayout.Of(entry.Metadata);
        return layout.HasTriggers
            || Array.Exists(layout.Rounded, own => entry.Property(own).CurrentValue is decimal value && value.Scale > own.GetScale());
    }

    /// <summary>What the handler has changed since the save stays a change.</summary>
    private static async Task<bool> ReloadAsync(EntityEntry entry, IEnumerable<Expectation> columns, CancellationToken cancellation)
    {
        if (columns.Any(own => !Columns.Same(own.Property, own.Value.LoadedValue(), own.Value.CurrentValue)))
        {
            return false;
        }

        await entry.ReloadAsync(cancellation);
        return true;
    }
}
