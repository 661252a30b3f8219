using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>Brings the change tracker in line with a journal, where EF Core's own change detection would not.</summary>
internal sealed class TrackerSync(DbContext db, TypeCatalog types, Journal journal)
{
    /// <summary>Whether the context tracks the root or, where that is a view model, an entity that the post concerns.</summary>
    public bool TracksRoot() => types.Of(journal.Root).IsTracked
        ? db.TrackedEntry(journal.Root) is not null
        : journal.Written.Any(place => db.TrackedEntry(place.Entity!) is not null) || new LooseRows(db, journal).AreSavedHere;

    /// <summary>Whether the context tracks anything that the post wrote to or created.</summary>
    public bool TracksAnything() => journal.Written.Select(place => place.Entity!).Concat(journal.Created).Prepend(journal.Root)
        .Concat(journal.LooseRows.Select(row => row.Result!))
        .Any(instance => db.Model.FindEntityTypes(types.Of(instance).Type).Any() && db.TrackedEntry(instance) is not null);

    /// <summary>
    /// EF Core would update a new row that has a key, and refuse to delete a removed one whose relationship does not cascade.
    /// </summary>
    public void MarkAddedAndRemoved()
    {
        foreach (var (row, from) in journal.Removed)
        {
            var navigation = EntryOf(from.Entity)?.Metadata.FindNavigation(from.Member!.Name);
            if (navigation is { IsOnDependent: false, ForeignKey: { IsRequired: true, IsOwnership: false } })
            {
                EntryOf(row)?.State = EntityState.Deleted;
            }
        }

        new LooseRows(db, journal).DeleteRemoved();
        db.AddRange(journal.Created.Where(created => types.Of(created).Stored is { IsEntity: true } && EntryOf(created) is null));
        db.ChangeTracker.DetectChanges();
        foreach (var entry in journal.Created.Select(EntryOf).Where(entry => entry is { State: EntityState.Modified }))
        {
            entry!.State = EntityState.Added;
        }
    }

    /// <summary>Just before a save that stores the form.</summary>
    public void PrepareToSend()
    {
        RestoreOriginals();
        MakeRoomInDocuments();
    }

    /// <summary>
    /// A value that the app has copied from a form's to the same entity, letter case aside, is the form's too.
    /// Identity does so with the user name before each of its saves.
    /// </summary>
    public void AdoptCopies()
    {
        foreach (var (entity, written) in journal.WrittenByEntity())
        {
            var texts = written.Select(member => member.Get(entity)).OfType<string>().Where(text => text.Length > 0).ToList();
            if (texts.Count == 0 || EntryOf(entity) is not { State: not EntityState.Added } entry)
            {
                continue;
            }

            foreach (var value in entry.Properties)
            {
                if (value.CurrentValue is string text && !text.Equals(value.LoadedValue()) && texts.Exists(own => IsCopy(text, own))
                    && types.Of(entry.Entity).Find(value.Metadata.Name) is { } copy && !written.Contains(copy))
                {
                    journal.Record(entry.Entity, copy, value.LoadedValue(), new StoragePlace(entry.Entity, copy));
                }
            }
        }

        static bool IsCopy(string first, string second) =>
            first.Equals(second, StringComparison.OrdinalIgnoreCase)
            || first.Equals(second.Normalize(), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>
    /// A context that is handed an object, by <c>Attach</c> or <c>Update</c>, takes the form's values for the stored ones.
    /// </summary>
    private void RestoreOriginals()
    {
        foreach (var (entity, member, before) in journal.ColumnWrites)
        {
            if (EntryOf(entity) is { State: EntityState.Modified or EntityState.Unchanged } entry
                && entry.Metadata.KeepsOriginals() && entry.Metadata.FindProperty(member.Name) is { } property && !property.IsKey())
            {
                var value = entry.Property(property);
                if (Columns.Same(property, value.OriginalValue, value.CurrentValue) && !Columns.Same(property, before, value.CurrentValue))
                {
                    value.OriginalValue = before;
                    value.IsModified = true;
                }
            }
        }
    }

    /// <summary>
    /// The key of an owned JSON row is its position, and EF Core 10 fails when an insertion moves tracked rows up.
    /// So the rows after a new one are tracked anew, as added, which writes the same document.
    /// </summary>
    private void MakeRoomInDocuments()
    {
        foreach (var (owner, property) in journal.Collections)
        {
            var rows = CollectionType.Items(property.Peek(owner));
            var moved = rows.Select(EntryOf).SkipWhile(entry => entry is not { State: EntityState.Added })
                .Where(entry => entry is { State: not EntityState.Added } && entry.Metadata.IsMappedToJson()).ToList();
            if (moved.Count > 0)
            {
                var tracked = moved.SelectMany(entry => entry!.WithDependents()).ToList();
                property.Elements.Set(owner, rows.Except(moved.Select(entry => entry!.Entity), IdentityComparer.Instance).ToList());
                db.ChangeTracker.DetectChanges();
                tracked.ForEach(entry => entry.State = EntityState.Detached);
                property.Elements.Set(owner, rows);
                db.ChangeTracker.DetectChanges();
            }
        }
    }

    /// <summary>Makes the change tracker forget what it has already noticed of writes that are now undone.</summary>
    public void ForgetUndone()
    {
        // First, or EF Core would find the new rows cut off from a parent that they require.
        Detach(journal.Created);
        db.ChangeTracker.DetectChanges();
        var removed = journal.Removed.Select(pair => EntryOf(pair.Row)).OfType<EntityEntry>().SelectMany(Tracking.WithDependents).ToList();
        removed.ForEach(entry => entry.State = EntityState.Unchanged);
        if (journal.IsNew && EntryOf(journal.Root) is { } root)
        {
            var added = root.WithDependents().Where(entry => entry.State == EntityState.Added).Append(root).ToList();
            added.ForEach(entry => entry.State = EntityState.Detached);
        }

        foreach (var (entity, member) in journal.Written.Distinct())
        {
            if (EntryOf(entity) is not { State: EntityState.Modified or EntityState.Unchanged } entry)
            {
                continue;
            }

            foreach (var property in TableLayout.Of(entry.Metadata).PropertiesOf(member!))
            {
                // A context that was handed the object takes the form's value for the original, and would put it back.
                var value = Columns.EntryOf(entry, property);
                if (!property.IsKey() && entry.Metadata.KeepsOriginals()
                    && !property.GetValueComparer().Equals(value.OriginalValue, value.CurrentValue))
                {
                    value.OriginalValue = value.CurrentValue;
                }

                value.IsModified = false;
            }

            if (entry.Metadata.FindSkipNavigation(member!.Name) is { } links)
            {
                Relink(entry, links);
            }
        }
    }

    // EF Core leaves a link deleted although its entity is back in the collection. A context that was handed the object takes
    // the form's links for the stored ones, and their undoing for a change.
    private static void Relink(EntityEntry owner, ISkipNavigation links)
    {
        var linked = owner.Navigation(links).Targets().Select(owner.Context.TrackedEntry).OfType<EntityEntry>().ToList();
        var changed = owner.Context.ChangeTracker.Entries()
            .Where(entry => entry.Metadata == links.JoinEntityType && entry.State is EntityState.Deleted or EntityState.Added)
            .ToList();
        foreach (var join in changed.Where(join => Joins(join, links.ForeignKey, owner)))
        {
            var isLinked = linked.Exists(target => Joins(join, links.Inverse.ForeignKey, target));
            join.State = isLinked ? EntityState.Unchanged : EntityState.Detached;
        }
    }

    private static bool Joins(EntityEntry join, IForeignKey key, EntityEntry principal) => key.Properties.Zip(key.PrincipalKey.Properties)
        .All(pair => Equals(join.Property(pair.First).OriginalValue, principal.Property(pair.Second).CurrentValue));

    private void Detach(IEnumerable<object> instances)
    {
        foreach (var instance in instances)
        {
            EntryOf(instance)?.State = EntityState.Detached;
        }
    }

    private EntityEntry? EntryOf(object? instance) =>
        instance is not null && types.Of(instance).IsTracked ? db.TrackedEntry(instance) : null;
}
