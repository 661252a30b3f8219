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
        if (journal.IsEmpty)
        {
            return false;
        }

        var entries = journal.Written.Select(place => place.Entity!).Concat(journal.Created).Prepend(journal.Root)
            .Distinct(IdentityComparer.Instance).Select(instance => store.EntryOf(instance!)).OfType<EntityEntry>()
            .Where(entry => entry.State == EntityState.Unchanged && entry.Context.Database.IsRelational())
            .Where(entry => !onlyIfDeclared || MayDiffer(entry));
        var columns = from entry in entries
                      from property in entry.Metadata.GetFlattenedProperties()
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

    private static bool MayDiffer(EntityEntry entry) => entry.Metadata.GetDeclaredTriggers().Any() || entry.Metadata.GetProperties()
        .Where(property => ClrTypes.Underlying(property.ClrType) == typeof(decimal))
        .Any(property => property.GetScale() is { } scale && entry.Property(property).CurrentValue is decimal value && value.Scale > scale);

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
