using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Prebind.Entities;

/// <summary>Entities that notify of their changes, as change-tracking proxies do. EF Core keeps few of their original values.</summary>
internal static class Notifications
{
    private static readonly ConditionalWeakTable<object, PropertyValues> Kept = [];

    public static bool KeepsOriginals(this IEntityType type) =>
        type.GetChangeTrackingStrategy() != ChangeTrackingStrategy.ChangingAndChangedNotifications;

    /// <summary>Copies the values of the unchanged entities whose originals EF Core does not keep.</summary>
    public static void KeepLoadedValues(DbContext db)
    {
        using var pause = new EntityStore.Pause(db.ChangeTracker);
        foreach (var entry in db.ChangeTracker.Entries().Where(entry => entry.State == EntityState.Unchanged))
        {
            if (!entry.Metadata.KeepsOriginals())
            {
                Kept.AddOrUpdate(entry.Entity, entry.CurrentValues.Clone());
            }
        }
    }

    public static PropertyValues LoadedValues(this EntityEntry entry)
    {
        if (entry.Metadata.KeepsOriginals())
        {
            return entry.OriginalValues;
        }

        return Kept.TryGetValue(entry.Entity, out var values) ? values : entry.CurrentValues;
    }

    public static object? LoadedValue(this PropertyEntry value) =>
        value.EntityEntry.Metadata.KeepsOriginals() ? value.OriginalValue : value.EntityEntry.LoadedValues()[value.Metadata];

    /// <summary>A blank entity as a query would make it, which is the only kind that such a context tracks.</summary>
    public static object CreateProxy(DbContext db, Type type)
    {
        var entity = db.Model.FindEntityTypes(type).First();
        var create = db.GetService<IStructuralTypeMaterializerSource>().GetEmptyMaterializer(entity);
        return create(new MaterializationContext(ValueBuffer.Empty, db));
    }
}
