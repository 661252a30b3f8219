using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>
/// Inside the saving transaction, locks and reads again what the form is about to overwrite, one statement a table. It compares in
/// memory, where collations and storage formats cannot blur the answer. It runs only where <see cref="Conditions"/> cannot decide.
/// </summary>
internal sealed class GapCheck(DbContext db, Expectations expectations, CancellationToken cancellation)
{
    private readonly List<SaveFailure> _failures = [];

    /// <summary>The rows that the form removes, and that someone else has deleted already.</summary>
    public List<EntityEntry> Gone { get; } = [];

    public async Task<List<SaveFailure>> RunAsync()
    {
        var columns = expectations.Columns.ToLookup(expected => expected.Column.Table);
        var documents = expectations.Documents.ToLookup(document => document.Column!.Table);
        var tables = columns.Select(alike => alike.Key).Union(documents.Select(alike => alike.Key));

        // Every request locks its tables in the same order, so that two cannot wait for each other.
        foreach (var table in tables.OrderBy(table => table.SchemaQualifiedName, StringComparer.Ordinal))
        {
            await CheckAsync(table, [.. columns[table]], [.. documents[table]]);
        }

        return _failures;
    }

    private static TableColumn ColumnOf(JsonDocumentCheck document) => new(document.Column!, Mapping: null);

    private static bool IsAsLoaded(Expectation expected, object? stored) =>
        Columns.Same(expected.Property, stored, expected.Role == Role.Empty ? null : expected.Value.LoadedValue());

    private static bool IsAsPosted(Expectation expected, object? stored) =>
        expected.Role is Role.Value or Role.Empty && Columns.Same(expected.Property, stored, expected.Value.CurrentValue);

    private static void TakeOver(PropertyEntry token, object? stored)
    {
        var wasModified = token.IsModified;
        token.OriginalValue = stored;
        if (!wasModified)
        {
            token.IsModified = false;
            token.CurrentValue = stored;
        }
    }

    private async Task CheckAsync(ITable table, List<Expectation> columns, List<JsonDocumentCheck> documents)
    {
        var keys = columns.Select(expected => expected.Entry).Concat(documents.Select(document => document.Owner))
            .DistinctBy(entry => entry.Entity, IdentityComparer.Instance)
            .ToDictionary(entry => entry.Entity, entry => RowKey.Of(entry, table), IdentityComparer.Instance);
        TableColumn[] selected = [.. columns.Select(expected => expected.Column).Concat(documents.Select(ColumnOf)).Distinct()];
        var rows = await TableReader.ReadAsync(db, [.. keys.Values], selected, locks: true, cancellation);
        foreach (var alike in columns.GroupBy(expected => keys[expected.Entry.Entity].Text))
        {
            if (rows.TryGetValue(alike.Key, out var row))
            {
                await CompareAsync([.. alike], row);
            }
            else if (alike.First().Entry is { State: EntityState.Deleted } removed)
            {
                Gone.Add(removed);
            }
            else
            {
                _failures.Add(new SaveFailure(SaveFailureKind.RowDeleted, alike.First().Entry.Entity));
            }
        }

        foreach (var document in documents)
        {
            var row = rows.GetValueOrDefault(keys[document.Owner.Entity].Text);
            if (row is null || !document.Holds((string?)row[ColumnOf(document)]))
            {
                var kind = row is null ? SaveFailureKind.RowDeleted : SaveFailureKind.RowChanged;
                _failures.Add(new SaveFailure(kind, document.Owner.Entity));
            }
        }
    }

    private async Task CompareAsync(List<Expectation> columns, Dictionary<TableColumn, object?> row)
    {
        // Where the other editor has stored all that this one changed, the new token says no more than that.
        var written = columns.FindAll(expected => expected.Role is Role.Value or Role.Empty);
        var isStoredAlready = written.Count > 0 && written.TrueForAll(expected => IsAsPosted(expected, row[expected.Column]));
        foreach (var expected in columns.Where(expected => !IsAsLoaded(expected, row[expected.Column])))
        {
            var stored = await AsItIsLoadedAsync(expected, row[expected.Column]);
            if (IsAsLoaded(expected, stored) || IsAsPosted(expected, stored))
            {
                continue;
            }

            if (expected.Role == Role.Token || (expected.Property.IsConcurrencyToken && isStoredAlready))
            {
                TakeOver(expected.Value, stored);
                continue;
            }

            var kind = expected.Role == Role.Value ? SaveFailureKind.ValueChanged : SaveFailureKind.RowChanged;
            _failures.Add(new SaveFailure(kind, expected.Entry.Entity, Columns.PathOf(expected.Property), stored));
        }
    }

    /// <summary>An entity that is read from a view or a query need not have its table's values.</summary>
    private async Task<object?> AsItIsLoadedAsync(Expectation expected, object? stored)
    {
        if (!expected.Entry.Metadata.IsReadElsewhere())
        {
            return stored;
        }

        return await expected.Entry.GetDatabaseValuesAsync(cancellation) is { } values ? values[expected.Property] : stored;
    }
}
