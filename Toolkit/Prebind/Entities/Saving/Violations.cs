using System.Data.Common;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Entities.Databases;

namespace Prebind.Entities.Saving;

/// <summary>Tells the database errors that a user's input can cause from all others, and finds the values that caused one.</summary>
internal static class Violations
{
    // EF Core has no exception types for these two.
    public static bool IsKeyClash(Exception exception) => exception is InvalidOperationException
        && exception.Message.Contains("cannot be tracked because another instance with", StringComparison.Ordinal);

    public static bool IsCycle(Exception exception) => exception is InvalidOperationException
        && exception.Message.Contains("circular dependency was detected", StringComparison.Ordinal);

    /// <summary>The failures behind an exception; none where it is not the user's doing. The save must have been rolled back.</summary>
    public static async Task<List<SaveFailure>> ExplainAsync(
        DbContext db, Exception exception, List<EntityEntry> saved, CancellationToken cancellation)
    {
        if (exception is DbUpdateConcurrencyException)
        {
            return [new SaveFailure(SaveFailureKind.RowChanged)];
        }

        if (IsCycle(exception) && exception.Message.Contains("Index {", StringComparison.Ordinal))
        {
            return [new SaveFailure(SaveFailureKind.Duplicate)];
        }

        var dialect = Dialect.Of(db);
        var error = exception is DbUpdateException { InnerException: { } inner } ? inner : exception;
        var kind = error is DbException known ? dialect.KindOf(known) : null;
        kind ??= exception is DbUpdateException && dialect.IsRefusedValue(error) ? SaveFailureKind.NotStorable : null;
        if (kind is null)
        {
            return [];
        }

        // EF Core names the entries of the failed statement where it knows which that was.
        var failed = exception is DbUpdateException { Entries.Count: > 0 } update ? update.Entries : saved;
        var entries = failed.Where(entry => entry.State is EntityState.Added or EntityState.Modified).ToList();
        var located = kind switch
        {
            SaveFailureKind.Duplicate => await LocateDuplicateAsync(db, error.Message, entries, cancellation),
            SaveFailureKind.NotStorable => LocateValue(db, error.Message, entries),
            _ => [],
        };
        return [.. located.DefaultIfEmpty(new SaveFailure(kind.Value))];
    }

    private static async Task<List<SaveFailure>> LocateDuplicateAsync(
        DbContext db, string message, List<EntityEntry> entries, CancellationToken cancellation)
    {
        var suspects = (from entry in entries
                        from index in UniqueIndex.AllOf(entry.Metadata)
                        where Dialect.Of(db).Names(message, index)
                        where entry.State == EntityState.Added || index.Properties.Any(property => entry.Property(property).IsModified)
                        select new Suspect(entry, index)).ToList();
        if (suspects.Count > 1 && suspects.TrueForAll(suspect => suspect.Index.Table == suspects[0].Index.Table))
        {
            suspects = await NarrowAsync(db, suspects, cancellation);
        }

        return [.. from suspect in suspects
                   from property in suspect.Index.Properties
                   select new SaveFailure(SaveFailureKind.Duplicate, suspect.Entry.Entity, property.Name)];
    }

    /// <summary>Of the rows of one batch: those whose value is stored already, or is an earlier row's.</summary>
    private static async Task<List<Suspect>> NarrowAsync(DbContext db, List<Suspect> suspects, CancellationToken cancellation)
    {
        var keys = suspects.ConvertAll(suspect => suspect.Key);
        var stored = await TableReader.ReadAsync(db, keys, [], locks: false, cancellation);
        var taken = stored.Keys.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var guilty = suspects.FindAll(suspect => !suspect.Key.Values.Contains(null) && !taken.Add(suspect.Key.Text));
        return guilty.Count > 0 ? guilty : suspects;
    }

    /// <summary>
    /// The written columns that the message, or a check that it names, speaks of. Of several rows, none is known to be meant.
    /// </summary>
    private static List<SaveFailure> LocateValue(DbContext db, string message, List<EntityEntry> entries)
    {
        var checks = db.GetService<IDesignTimeModel>().Model.GetEntityTypes().SelectMany(type => type.GetCheckConstraints());
        var text = string.Join(' ', checks.Where(check => HasWord(message, check.Name)).Select(check => check.Sql).Prepend(message));
        var named = (from entry in entries
                     from property in entry.Metadata.GetFlattenedProperties()
                     where TableColumn.Of(entry, property).Any(column => HasWord(text, column.Definition.Name))
                     where entry.State == EntityState.Added || Columns.EntryOf(entry, property).IsModified
                     select new SaveFailure(SaveFailureKind.NotStorable, entry.Entity, Columns.PathOf(property))).ToList();
        return named.TrueForAll(failure => failure.Entity == named[0].Entity) ? named : [];
    }

    private static bool HasWord(string text, string? word) =>
        word is not null && Regex.IsMatch(text, $@"(?<!\w){Regex.Escape(word)}(?!\w)");

    private sealed record Suspect(EntityEntry Entry, UniqueIndex Index)
    {
        public RowKey Key { get; } = new(
            [.. Index.Properties.Select(property => TableColumn.Of(Entry, property).First(column => column.Table == Index.Table))],
            [.. Index.Properties.Select(property => Entry.Property(property).CurrentValue)]);
    }
}
