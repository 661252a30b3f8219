using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Prebind.Entities;

/// <summary>Tells the database errors that a user's input can cause from all others.</summary>
internal static class Violations
{
    /// <summary>The failures behind an exception, or null where it is not the user's doing.</summary>
    public static List<SaveFailure>? Explain(DbContext db, Exception exception)
    {
        if (exception is DbUpdateConcurrencyException)
        {
            return [new(SaveFailureKind.RowChanged)];
        }

        // Two objects with one key never reach the database, and EF Core has no exception type for them.
        if (exception is InvalidOperationException
            && exception.Message.Contains("cannot be tracked because another instance with", StringComparison.Ordinal))
        {
            return [new(SaveFailureKind.Duplicate)];
        }

        if ((exception as DbException ?? (exception as DbUpdateException)?.InnerException as DbException) is not { } error
            || KindOf(error) is not { } kind)
        {
            return null;
        }

        var located = kind == SaveFailureKind.Duplicate ? Locate(db, error.Message).ToList() : [];
        return located.Count > 0 ? located : [new(kind)];
    }

    // Only PostgreSQL's provider gives standard SQL states. The others' codes are read by name, so as not to reference them.
    private static SaveFailureKind? KindOf(DbException error) =>
        (error.SqlState, CodeOf(error, "SqliteExtendedErrorCode"), CodeOf(error, "Number")) switch
        {
            ("23505", _, _) or (_, 1555 or 2067, _) or (_, _, 2601 or 2627 or 1062) => SaveFailureKind.Duplicate,
            ("23503" or "23001", _, _) or (_, 787 or 1811, _) or (_, _, 547 or 1451 or 1452) => SaveFailureKind.BrokenLink,
            ("23514" or ['2', '2', ..], _, _) or (_, 275, _) or (_, _, 2628 or 8115 or 8152) => SaveFailureKind.NotStorable,
            _ => null,
        };

    private static int? CodeOf(DbException error, string property) => error.GetType().GetProperty(property)?.GetValue(error) as int?;

    /// <summary>Finds the unique index that a message names: SQLite lists its columns, the others give its name.</summary>
    private static IEnumerable<SaveFailure> Locate(DbContext db, string message) =>
        from entry in db.ChangeTracker.Entries()
        where entry.State is EntityState.Added or EntityState.Modified
        from unique in UniquesOf(entry.Metadata)
        let columns = string.Join(", ", unique.Properties.Select(property => $"{entry.Metadata.GetTableName()}.{property.GetColumnName()}"))
        where message.Contains($": {columns}'", StringComparison.Ordinal)
            || message.Contains($"\"{unique.Name}\"", StringComparison.Ordinal) || message.Contains($"'{unique.Name}'", StringComparison.Ordinal)
        from property in unique.Properties
        select new SaveFailure(SaveFailureKind.Duplicate, entry.Entity, property.Name);

    private static IEnumerable<(string? Name, IReadOnlyList<IProperty> Properties)> UniquesOf(IEntityType type) =>
        type.GetIndexes().Where(index => index.IsUnique).Select(index => (index.GetDatabaseName(), index.Properties))
            .Concat(type.GetKeys().Select(key => (key.GetName(), key.Properties)));
}
