using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Entities.Databases;

namespace Prebind.Entities.Saving;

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

        var dialect = Dialect.Of(db);
        var error = exception as DbException ?? (exception as DbUpdateException)?.InnerException as DbException;
        if (error is null || dialect.KindOf(error) is not { } kind)
        {
            return null;
        }

        if (kind != SaveFailureKind.Duplicate)
        {
            return [new SaveFailure(kind)];
        }

        return [.. Locate(db, dialect, error.Message).DefaultIfEmpty(new SaveFailure(kind))];
    }

    /// <summary>Finds the unique index that a message names, in the entities that are being saved.</summary>
    private static IEnumerable<SaveFailure> Locate(DbContext db, Dialect dialect, string message) =>
        from entry in db.ChangeTracker.Entries()
        where entry.State is EntityState.Added or EntityState.Modified
        from index in UniqueIndexesOf(entry.Metadata)
        where dialect.Names(message, index)
        from property in index.Properties
        select new SaveFailure(SaveFailureKind.Duplicate, entry.Entity, property.Name);

    private static IEnumerable<UniqueIndex> UniqueIndexesOf(IEntityType type)
    {
        var table = type.GetTableName();
        var indexes = type.GetIndexes().Where(index => index.IsUnique);
        return indexes.Select(index => new UniqueIndex(index.GetDatabaseName(), table, index.Properties))
            .Concat(type.GetKeys().Select(key => new UniqueIndex(key.GetName(), table, key.Properties)));
    }
}
