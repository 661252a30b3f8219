using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Changes;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

internal enum Role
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

/// <summary>A column that must still hold what was loaded when the form is saved.</summary>
internal sealed record Expectation(EntityEntry Entry, IProperty Property, TableColumn Column, Role Role)
{
    public PropertyEntry Value => Columns.EntryOf(Entry, Property);
}

/// <summary>
/// What one save of one context expects of the stored rows, and which of a new row's values it must not leave to a default.
/// </summary>
internal sealed class Expectations
{
    private readonly DbContext _db;
    private readonly TypeCatalog _types;
    private readonly HashSet<(object Entity, TableColumn Column)> _known = new(new ColumnOfEntity());
    private Dictionary<object, EntityEntry>? _owners;

    /// <summary>The context must have detected its changes.</summary>
    public Expectations(DbContext db, TypeCatalog types, List<Journal> journals, List<JsonDocumentCheck> documents)
    {
        _db = db;
        _types = types;
        Documents = documents.FindAll(document => document.Owner.Context == db && document.Column is not null);
        using var pause = new EntityStore.Pause(db.ChangeTracker);
        foreach (var journal in journals)
        {
            foreach (var (entity, members) in journal.WrittenByEntity())
            {
                if (db.TrackedEntry(entity) is { } entry)
                {
                    ExpectWritten(entry, members, journal.Conflicts);
                }
            }

            if (journal.Conflicts != ConflictMode.Overwrite)
            {
                ExpectRemoved(journal);
            }
        }
    }

    public List<Expectation> Columns { get; } = [];

    public List<JsonDocumentCheck> Documents { get; }

    /// <summary>The columns of new rows that the form has given a value, though the database has a default for them.</summary>
    public List<(object Entity, IProperty Property)> Given { get; } = [];

    public bool IsEmpty => Columns.Count + Documents.Count == 0;

    private static bool IsRemoval(EntityEntry entry) => entry.State == EntityState.Deleted
        || (entry.State == EntityState.Modified && entry.Properties.Any(own => own.IsModified && !own.Metadata.IsForeignKey()));

    /// <summary>An override of <c>SaveChanges</c> may have turned the deletion into an update.</summary>
    private void ExpectRemoved(Journal journal)
    {
        foreach (var (row, _) in journal.Removed)
        {
            if (_types.Of(row).IsTracked && _db.TrackedEntry(row) is { } entry && IsRemoval(entry))
            {
                ExpectAll(entry, TableLayout.Of(entry.Metadata).Properties, Role.Row);
            }
        }
    }

    private void NoteGiven(EntityEntry added, List<Member> members)
    {
        var defaulted = members.SelectMany(TableLayout.Of(added.Metadata).PropertiesOf)
            .Where(property => property.ValueGenerated == ValueGenerated.OnAdd && !property.IsKey());
        Given.AddRange(defaulted.Where(own => ValueOf(added, own).CurrentValue is not null).Select(own => (added.Entity, own)));
    }

    private void ExpectWritten(EntityEntry entry, List<Member> members, ConflictMode conflicts)
    {
        if (entry.State == EntityState.Added)
        {
            NoteGiven(entry, members);
        }

        if (entry.State is not (EntityState.Modified or EntityState.Unchanged))
        {
            return;
        }

        var row = RowOf(entry);
        var mode = conflicts.For(_types[row.Metadata.ClrType]);
        var before = Columns.Count;
        if (mode != ConflictMode.Overwrite)
        {
            ExpectValues(entry, members);
        }

        var isWritten = entry.State == EntityState.Modified || Columns.Count > before
            || members.Exists(member => member.Stored is { IsDocument: true });
        if (isWritten && mode == ConflictMode.Row)
        {
            ExpectWhole(row);
        }
        else if (isWritten)
        {
            ExpectAll(row, TableLayout.Of(row.Metadata).Tokens, Role.Token);
        }
    }

    private void ExpectValues(EntityEntry entry, List<Member> members)
    {
        var layout = TableLayout.Of(entry.Metadata);
        foreach (var member in members)
        {
            foreach (var property in layout.PropertiesOf(member))
            {
                if (ValueOf(entry, property).IsModified)
                {
                    Expect(entry, property, Role.Value);
                }
            }
        }

        foreach (var member in members)
        {
            ExpectCreatedPart(entry, member);
        }
    }

    private static PropertyEntry ValueOf(EntityEntry entry, IProperty property) => Entities.Columns.EntryOf(entry, property);

    /// <summary>Any change to the row counts, also to the objects that it owns.</summary>
    public void ExpectWhole(EntityEntry entry)
    {
        ExpectAll(entry, TableLayout.Of(entry.Metadata).Properties, Role.Row);
        foreach (var owned in entry.OwnedAsLoaded().Where(owned => !owned.Metadata.IsMappedToJson()))
        {
            ExpectWhole(owned);
        }
    }

    /// <summary>The entity whose row an owned object is part of; else the entry itself.</summary>
    private EntityEntry RowOf(EntityEntry entry)
    {
        if (entry.Metadata.FindOwnership() is not { IsUnique: true })
        {
            return entry;
        }

        _owners ??= _db.ChangeTracker.Entries()
            .SelectMany(owner => owner.OwnedAsLoaded().Select(owned => (owned.Entity, Owner: owner)))
            .DistinctBy(pair => pair.Entity, IdentityComparer.Instance)
            .ToDictionary(pair => pair.Entity, pair => pair.Owner, IdentityComparer.Instance);
        return _owners.TryGetValue(entry.Entity, out var found) ? RowOf(found) : entry;
    }

    private void ExpectCreatedPart(EntityEntry entry, Member member)
    {
        if (entry.Metadata.FindNavigation(member.Name) is { IsCollection: false, ForeignKey.IsOwnership: true } owned
            && entry.Reference(owned).CurrentValue is { } instance && _db.TrackedEntry(instance) is { State: EntityState.Added } added
            && added.Metadata.GetTableName() == entry.Metadata.GetTableName()
            && !entry.OwnedAsLoaded().Any(other => other.Metadata == added.Metadata))
        {
            ExpectAll(added, Array.FindAll(TableLayout.Of(added.Metadata).Properties, own => !own.IsConcurrencyToken), Role.Empty);
        }
    }

    private void ExpectAll(EntityEntry entry, IProperty[] properties, Role role)
    {
        foreach (var property in properties)
        {
            Expect(entry, property, role);
        }
    }

    private void Expect(EntityEntry entry, IProperty property, Role role)
    {
        if (property.IsPrimaryKey())
        {
            return;
        }

        foreach (var column in TableColumn.Of(entry, property))
        {
            // A column that the form writes has that role, though it is part of the row too.
            if (_known.Add((entry.Entity, column)) || role == Role.Value)
            {
                Columns.Add(new Expectation(entry, property, column, role));
            }
        }
    }

    private sealed class ColumnOfEntity : IEqualityComparer<(object Entity, TableColumn Column)>
    {
        public bool Equals((object Entity, TableColumn Column) x, (object Entity, TableColumn Column) y) =>
            x.Entity == y.Entity && x.Column.Definition == y.Column.Definition;

        public int GetHashCode((object Entity, TableColumn Column) obj) =>
            HashCode.Combine(RuntimeHelpers.GetHashCode(obj.Entity), RuntimeHelpers.GetHashCode(obj.Column.Definition));
    }
}
