using Microsoft.EntityFrameworkCore;
using Prebind.Entities.Databases;

namespace Prebind.Entities.Saving;

/// <summary>Reads columns of some rows of one table, past the change tracker, and may lock the rows.</summary>
internal static class TableReader
{
    /// <summary>SQL Server takes 2,100 parameters in a command.</summary>
    private const int MostParameters = 2000;

    /// <summary>The rows that exist, by the text of their keys.</summary>
    public static async Task<Dictionary<string, Dictionary<TableColumn, object?>>> ReadAsync(
        DbContext db, IReadOnlyList<RowKey> keys, TableColumn[] columns, bool locks, CancellationToken cancellation)
    {
        var keyColumns = keys[0].Columns;
        var rows = new Dictionary<string, Dictionary<TableColumn, object?>>();

        // Every request locks its rows in the same order, so that two cannot wait for each other.
        var ordered = keys.DistinctBy(key => key.Text).OrderBy(key => key.Text, StringComparer.Ordinal);
        foreach (var chunk in ordered.Chunk(MostParameters / keyColumns.Length))
        {
            var statement = new Statement(db);
            var text = Select(statement, Dialect.Of(db), chunk, [.. keyColumns, .. columns], locks);
            await using var result = await statement.ReadAsync(text, cancellation);
            var reader = result.DbDataReader;
            while (await result.ReadAsync(cancellation))
            {
                var key = new RowKey(keyColumns, [.. keyColumns.Select((column, i) => column.Read(reader, i))]);
                rows[key.Text] = columns.Index().ToDictionary(one => one.Item, one => one.Item.Read(reader, keyColumns.Length + one.Index));
            }
        }

        return rows;
    }

    private static string Select(Statement statement, Dialect dialect, RowKey[] keys, TableColumn[] selected, bool locks)
    {
        var conditions = keys[0].Columns.Select((column, part) =>
        {
            var values = keys.Select(key => key.Values[part]).Distinct().Select(value => statement.Parameter(column.Mapping!, value));
            return $"{statement.Name(column.Definition)} IN ({string.Join(", ", values)})";
        });
        var text = $"SELECT {string.Join(", ", selected.Select(column => statement.Name(column.Definition)))}"
            + $" FROM {statement.Name(selected[0].Table)}{(locks ? dialect.LockHint : "")} WHERE {string.Join(" AND ", conditions)}";
        return locks && dialect.LockClause.Length > 0
            ? $"{text} ORDER BY {string.Join(", ", Enumerable.Range(1, keys[0].Columns.Length))}{dialect.LockClause}"
            : text;
    }
}
