using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Changes;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>
/// Closes the gap between loading and saving. Inside the saving transaction it locks and reads again what the form is about to
/// overwrite, one statement a table. It compares in memory, where collations and storage formats cannot blur the answer.
/// </summary>
internal sealed class GapCheck
{
    private readonly DbContext _db;
    private readonly Dictionary<ITable, List<Expectation>> _tables = [];

    public GapCheck(DbContext db, TypeCatalog types, IEnumerable<Journal> journals)
    {
        _db = db;
        if (!db.Database.IsRelational())
        {
            return;
        }

        foreach (var journal in journals)
        {
            foreach (var written in journal.Written.Distinct().GroupBy(place => place.Entity, IdentityComparer.Instance))
            {
                if (db.TrackedEntry(written.Key!) is { State: EntityState.Modified or EntityState.Unchanged } entry)
                {
                    entry.DetectChanges();
                    ExpectWritten(entry, [.. written.Select(place => place.Member!)], journal.Conflicts.For(types.Of(entry.Entity)));
                }
            }

            foreach (var (row, _) in journal.Removed.Where(removed => types.Of(removed.Row).IsTracked))
            {
                if (journal.Conflicts != ConflictMode.Overwrite && db.TrackedEntry(row) is { State: EntityState.Deleted } entry)
                {
                    ExpectAll(entry, entry.Metadata.GetFlattenedProperties(), Role.Row);
                }
            }
        }
    }

    private enum Role
    {
        /// <summary>The form writes it.</summary>
        Value,

        /// <summary>Any change to the row counts.</summary>
        Row,

        /// <summary>A token of a row that merges: the new one is taken over, or EF Core would refuse the update.</summary>
        Token,

        /// <summary>Part of an owned object that the form creates, so that its columns must still be empty.</summary>
        Empty,
    }

    public bool IsNeeded => _tables.Count > 0;

    public async Task<List<SaveFailure>> RunAsync(CancellationToken cancellation)
    {
        var failures = new List<SaveFailure>();

        // Every request locks its tables in the same order, so that two cannot wait for each other.
        foreach (var (table, expected) in _tables.OrderBy(pair => pair.Key.SchemaQualifiedName, StringComparer.Ordinal))
        {
            var rows = await LockedRead.RunAsync(
                _db, table, [.. expected.Select(e => e.Key)], [.. expected.Select(e => e.Column).Distinct()], cancellation);
            foreach (var expectation in expected)
            {
                var failure = rows.TryGetValue(LockedRead.TextOf(expectation.Key), out var row)
                    ? expectation.Compare(row[expectation.Column])
                    : new(SaveFailureKind.RowDeleted, expectation.Entry.Entity);
                if (failure is not null)
                {
                    failures.Add(failure);
                }
            }
        }

        return failures;
    }

    private void ExpectWritten(EntityEntry entry, Member[] members, ConflictMode mode)
    {
        var type = entry.Metadata;
        var written = members.SelectMany(member => Columns.Of(type, member.Name))
            .Where(property => Columns.EntryOf(entry, property).IsModified).ToList();
        if (mode != ConflictMode.Overwrite)
        {
            ExpectAll(entry, written, Role.Value);
            foreach (var member in members)
            {
                ExpectNested(entry, member);
            }
        }

        if (entry.State == EntityState.Modified || members.Any(member => member.Stored is { IsDocument: true }))
        {
            var others = type.GetFlattenedProperties().Except(written);
            if (mode == ConflictMode.Row)
            {
                ExpectAll(entry, others, Role.Row);
            }
            else
            {
                ExpectAll(entry, others.Where(property => property.IsConcurrencyToken), Role.Token);
            }
        }
    }

    private void ExpectNested(EntityEntry entry, Member member)
    {
        if (member.Stored is { IsDocument: true })
        {
            var document = new JsonDocumentCheck(entry, entry.Metadata.FindMember(member.Name)!);
            if (document.Column is { } column)
            {
                var changed = new SaveFailure(SaveFailureKind.RowChanged, entry.Entity);
                Expect(entry, new LockedRead.Column(column, Mapping: null), json => document.IsUnchanged((string?)json) ? null : changed);
            }
        }
        else if (entry.Metadata.FindNavigation(member.Name) is { IsCollection: false, ForeignKey.IsOwnership: true } owned
            && entry.Reference(owned).CurrentValue is { } instance && _db.TrackedEntry(instance) is { State: EntityState.Added } added
            && added.Metadata.GetTableName() == entry.Metadata.GetTableName()
            && !_db.ChangeTracker.Entries().Any(other => other.State == EntityState.Deleted && other.Metadata == added.Metadata))
        {
            ExpectAll(added, added.Metadata.GetFlattenedProperties().Where(property => !property.IsConcurrencyToken), Role.Empty);
        }
    }

    private void ExpectAll(EntityEntry entry, IEnumerable<IProperty> properties, Role role)
    {
        foreach (var property in properties.Where(property => !property.IsPrimaryKey()))
        {
            foreach (var mapping in Columns.MappingsOf(entry.Metadata, property))
            {
                Expect(entry, new(mapping.Column, mapping.TypeMapping), stored => Compare(entry, property, role, stored));
            }
        }
    }

    private void Expect(EntityEntry entry, LockedRead.Column column, Func<object?, SaveFailure?> compare)
    {
        var table = column.Definition.Table;
        var key = from property in entry.Metadata.FindPrimaryKey()!.Properties
                  from mapping in Columns.MappingsOf(entry.Metadata, property)
                  where mapping.Column.Table == table
                  select (Column: new LockedRead.Column(mapping.Column, mapping.TypeMapping), entry.Property(property).OriginalValue);
        key = key.OrderBy(part => part.Column.Definition.Name, StringComparer.Ordinal);
        if (!_tables.TryGetValue(table, out var expected))
        {
            _tables[table] = expected = [];
        }

        expected.Add(new(entry, [.. key], column, compare));
    }

    private static SaveFailure? Compare(EntityEntry entry, IProperty property, Role role, object? stored)
    {
        var value = Columns.EntryOf(entry, property);
        if (Same(property, stored, role == Role.Empty ? null : value.OriginalValue)
            || (role == Role.Value && Same(property, stored, value.CurrentValue)))
        {
            return null;
        }

        if (role != Role.Token)
        {
            var kind = role == Role.Value ? SaveFailureKind.ValueChanged : SaveFailureKind.RowChanged;
            return new SaveFailure(kind, entry.Entity, Columns.PathOf(property), stored);
        }

        var wasModified = value.IsModified;
        value.OriginalValue = stored;
        if (!wasModified)
        {
            value.IsModified = false;
            value.CurrentValue = stored;
        }

        return null;
    }

    private static bool Same(IProperty property, object? first, object? second) =>
        Digest.Of(first) == Digest.Of(second)
        || (first is not null && second is not null && property.GetValueComparer().Equals(first, second));

    private sealed record Expectation(
        EntityEntry Entry, (LockedRead.Column, object?)[] Key, LockedRead.Column Column, Func<object?, SaveFailure?> Compare);
}
