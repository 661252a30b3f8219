using System.Globalization;
using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Entities.Databases;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind.Entities.Saving;

/// <summary>
/// Lets rows exchange their values under a unique index. No order of their updates would do, so EF Core gives up. Each row whose value
/// another wants is first given one that nobody has.
/// </summary>
internal sealed class UniqueSwap(DbContext db, IEnumerable<EntityEntry> entries)
{
    private readonly List<Parking> _rows = Find(entries);
    private readonly List<(PropertyEntry Value, object? Loaded)> _parked = [];

    public async Task ParkAsync(CancellationToken cancellation)
    {
        foreach (var alike in _rows.GroupBy(row => row.Column))
        {
            var column = alike.Key;
            var values = alike.SelectMany(row => new[] { row.Value.OriginalValue, row.Value.CurrentValue });
            var free = alike.First().Value.Metadata.IsNullable ? null : await LargestAsync(column, values, cancellation);
            foreach (var row in alike)
            {
                free = free is null ? null : After(free, row.Value.Metadata);
                var statement = new Statement(db);
                var key = RowKey.Of(row.Value.EntityEntry, column.Table);
                var where = key.Columns.Zip(key.Values, (part, value) => Equation(statement, part, value));
                var text = $"UPDATE {statement.Name(column.Table)} SET {Equation(statement, column, free)}"
                    + $" WHERE {string.Join(" AND ", where)}";
                await statement.ExecuteAsync(text, cancellation);
                _parked.Add((row.Value, row.Value.OriginalValue));
                row.Value.OriginalValue = free;
            }
        }
    }

    /// <summary>After a rollback.</summary>
    public void Forget()
    {
        _parked.ForEach(row => row.Value.OriginalValue = row.Loaded);
        _parked.Clear();
    }

    private static string Equation(Statement statement, TableColumn column, object? value) =>
        $"{statement.Name(column.Definition)} = {statement.Parameter(column.Mapping!, value)}";

    private static List<Parking> Find(IEnumerable<EntityEntry> entries)
    {
        var changed = from entry in entries
                      where entry.State == EntityState.Modified
                      from index in UniqueIndex.AllOf(entry.Metadata)
                      let values = index.Properties.Select(entry.Property).ToList()
                      where values.Exists(value => value.IsModified)
                      select (Index: index, Values: values);
        var rows = new List<Parking>();
        foreach (var alike in changed.GroupBy(row => (row.Index.Table, row.Index.Name)))
        {
            var wanted = alike.Select(row => KeyText.Join(row.Values.ConvertAll(value => value.CurrentValue))).ToHashSet();
            foreach (var (index, values) in alike)
            {
                var isWanted = wanted.Contains(KeyText.Join(values.ConvertAll(value => value.OriginalValue)));
                if (isWanted && values.Find(value => value.IsModified && CanPark(value.Metadata)) is { } movable)
                {
                    var column = TableColumn.Of(movable.EntityEntry, movable.Metadata).First(own => own.Table == index.Table);
                    rows.Add(new Parking(movable, column));
                }
            }
        }

        return [.. rows.DistinctBy(row => (RowKey.Of(row.Value.EntityEntry, row.Column.Table).Text, row.Column))];
    }

    private static bool CanPark(IProperty property)
    {
        var type = ClrTypes.Underlying(property.ClrType);
        var hasNext = type.IsEnum || Parsers.IsNumber(type) || type == typeof(string) || type == typeof(Guid) || type == typeof(DateOnly)
            || type == typeof(DateTime);
        return !property.IsKey() && (property.IsNullable || (hasNext && !property.IsForeignKey()));
    }

    private static object After(object value, IProperty property) => value switch
    {
        string => RandomNumberGenerator.GetHexString(Math.Min(32, property.GetMaxLength() is > 0 and { } most ? most : 32)),
        Guid => Guid.NewGuid(),
        DateOnly date => date.AddDays(1),
        DateTime time => time.AddDays(1),
        Enum member => Enum.ToObject(member.GetType(), Convert.ToInt64(member, CultureInfo.InvariantCulture) + 1),
        _ => Convert.ChangeType(Convert.ToDecimal(value, CultureInfo.InvariantCulture) + 1, value.GetType(), CultureInfo.InvariantCulture),
    };

    private async Task<object> LargestAsync(TableColumn column, IEnumerable<object?> values, CancellationToken cancellation)
    {
        var largest = values.Max()!;
        if (largest is string or Guid)
        {
            return largest;
        }

        var statement = new Statement(db);
        var text = $"SELECT MAX({statement.Name(column.Definition)}) FROM {statement.Name(column.Table)}";
        await using var result = await statement.ReadAsync(text, cancellation);
        await result.ReadAsync(cancellation);
        return new[] { largest, column.Read(result.DbDataReader, 0) }.Max()!;
    }

    private sealed record Parking(PropertyEntry Value, TableColumn Column);
}
