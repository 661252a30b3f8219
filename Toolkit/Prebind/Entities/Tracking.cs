using System.Buffers;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace Prebind.Entities;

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

    /// <summary>The objects that a navigation holds now, without loading it.</summary>
    public static IEnumerable<object> Targets(this NavigationEntry navigation) => navigation switch
    {
        { CurrentValue: null } => [],
        CollectionEntry collection => [.. collection.CurrentValue!.Cast<object>()],
        _ => [navigation.CurrentValue],
    };
}
