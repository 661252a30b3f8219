using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>
/// A digest of every column of a row as loaded. Tokens are among them, but a token alone would not do:
/// SQLite never changes a <c>[Timestamp]</c>, and an app may forget to change its own.
/// </summary>
internal static class RowVersion
{
    private static readonly ConditionalWeakTable<IEntityType, (IProperty Property, ulong NameDigest)[]> Counted = [];

    public static ulong Of(EntityEntry? entry, bool countsOwned)
    {
        var version = Digest.Empty;
        if (entry is { State: not EntityState.Added })
        {
            // A sum, so that the order of the properties does not count.
            version += SumOf(entry);
            if (countsOwned)
            {
                version += SumOfOwned(entry);
            }
        }

        return Digest.Combine(version, 0);
    }

    private static ulong SumOf(EntityEntry entry)
    {
        var sum = 0UL;
        var original = entry.LoadedValues();
        foreach (var (property, name) in Counted.GetOrAdd(entry.Metadata, CountedOf))
        {
            sum += Digest.Combine(name, Digest.Of(original[property]));
        }

        return sum;
    }

    private static ulong SumOfOwned(EntityEntry entry)
    {
        var sum = 0UL;
        foreach (var owned in entry.OwnedAsLoaded())
        {
            sum += Digest.Combine(Digest.OfText(owned.Metadata.Name), SumOf(owned) + SumOfOwned(owned));
        }

        return sum;
    }

    // A JSON row's key is only its position.
    private static (IProperty, ulong)[] CountedOf(IEntityType type) => [.. type.GetFlattenedProperties()
        .Where(property => !type.IsMappedToJson() || !property.IsKey())
        .Select(property => (property, Digest.OfText(property.Name)))];
}
