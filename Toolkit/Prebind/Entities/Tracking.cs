using System.Collections;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.ChangeTracking.Internal;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Update;

namespace Prebind.Entities;

/// <summary>Gives the values that the members of a complex object were loaded with.</summary>
internal delegate object? LoadedPart(IPropertyBase member);

/// <summary>Looks into a change tracker without the side effects that EF Core's own methods have.</summary>
internal static class Tracking
{
    /// <summary>The entry of a tracked object, found without detecting changes.</summary>
    public static EntityEntry? TrackedEntry(this DbContext db, object entity)
    {
        var tracker = db.ChangeTracker;
        var detects = tracker.AutoDetectChangesEnabled;
        tracker.AutoDetectChangesEnabled = false;
        try
        {
            return db.Entry(entity) is { State: not EntityState.Detached } entry ? entry : null;
        }
        catch (InvalidOperationException)
        {
            // EF Core has no entry for an untracked object of a type that it maps twice, or not at all.
            return null;
        }
        finally
        {
            tracker.AutoDetectChangesEnabled = detects;
        }
    }

    /// <summary>
    /// The entries of the owned objects that an entity was loaded with and that are part of its row, though a post may have replaced them.
    /// The rows of an owned table are not among them.
    /// </summary>
    public static IEnumerable<EntityEntry> OwnedAsLoaded(this EntityEntry owner)
    {
        foreach (var navigation in owner.Metadata.GetNavigations())
        {
            if (navigation is not { IsOnDependent: false, ForeignKey.IsOwnership: true }
                || (navigation.IsCollection && !navigation.TargetEntityType.IsMappedToJson()))
            {
                continue;
            }

            foreach (var owned in owner.DependentsAsLoaded(navigation.ForeignKey))
            {
                yield return owned;
            }
        }
    }

    /// <summary>The objects that a navigation holds now, without loading it.</summary>
    public static IEnumerable<object> Targets(this NavigationEntry navigation) => navigation switch
    {
        { CurrentValue: null } => [],
        CollectionEntry collection => [.. collection.CurrentValue!.Cast<object>()],
        _ => [navigation.CurrentValue],
    };

    /// <summary>The entry, and those of the tracked objects that depend on it.</summary>
    public static IEnumerable<EntityEntry> WithDependents(this EntityEntry entry) => entry.Navigations
        .Where(navigation => navigation.Metadata is INavigation { IsOnDependent: false })
        .SelectMany(navigation => navigation.Targets()).Select(entry.Context.TrackedEntry).OfType<EntityEntry>()
        .SelectMany(WithDependents).Prepend(entry);

    /// <summary>Whether its queries read a view, a function or SQL of the app's, and not the table that is written.</summary>
    public static bool IsReadElsewhere(this IEntityType type) =>
        type.GetViewName() is not null || type.GetSqlQuery() is not null || type.GetFunctionName() is not null;

#pragma warning disable EF1001 // Nothing public does these jobs. The tests of conflicts in the gap cover each.
    /// <summary>Before a save. The action that it returns forgets, after a rollback, what the database had generated.</summary>
    public static Action NoteTemporaryKeys(this IList<IUpdateEntry> entries)
    {
        var temporary = new List<(IUpdateEntry Entry, IProperty Key, object? Value)>();
        foreach (var entry in entries)
        {
            if (entry.EntityState == EntityState.Added)
            {
                var keys = entry.EntityType.GetProperties().Where(key => key.IsKey() && !key.IsForeignKey());
                temporary.AddRange(keys.Where(entry.HasTemporaryValue).Select(key => (entry, key, entry.GetCurrentValue(key))));
            }
        }

        return () =>
        {
            // Dependents follow a key only when they are told of a change, and the database may well give the same key again.
            temporary.ForEach(own => own.Entry.SetStoreGeneratedValue(own.Key, own.Value));
            foreach (var entry in entries)
            {
                entry.ToEntityEntry().GetInfrastructure().DiscardStoreGeneratedValues();
            }
        };
    }

    /// <summary>What a complex member held when it was loaded: null, a <see cref="LoadedPart"/>, or a list of them.</summary>
    public static object? AsLoaded(this EntityEntry owner, IComplexProperty part) => AsLoaded(owner.GetInfrastructure(), part);

    private static object? AsLoaded(InternalEntryBase entry, IComplexProperty part)
    {
        if (!part.IsCollection)
        {
            return part.IsNullable && entry.GetOriginalValue(part) is null ? null : PartOf(entry);
        }

        return entry.GetOriginalValue(part) is IList items
            ? Enumerable.Range(0, items.Count).Select(index => PartOf(entry.GetComplexCollectionOriginalEntry(part, index))).ToList()
            : null;

        static LoadedPart PartOf(InternalEntryBase holder) =>
            member => member is IComplexProperty inner ? AsLoaded(holder, inner) : holder.GetOriginalValue(member);
    }

    private static IEnumerable<EntityEntry> DependentsAsLoaded(this EntityEntry owner, IForeignKey key)
    {
        var principal = owner.GetInfrastructure();
        return principal.StateManager.GetDependentsUsingRelationshipSnapshot(principal, key)
            .Select(dependent => dependent.EntityState == EntityState.Added ? dependent.SharedIdentityEntry : dependent)
            .Where(dependent => dependent is { EntityState: not (EntityState.Added or EntityState.Detached) })
            .Select(dependent => dependent!.ToEntityEntry())
            .DistinctBy(dependent => dependent.Entity, ReferenceEqualityComparer.Instance);
    }
#pragma warning restore EF1001
}
