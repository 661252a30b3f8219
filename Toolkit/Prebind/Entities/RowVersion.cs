using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>
/// A digest of every column of a row as loaded. Tokens are among them, but a token alone would not do:
/// SQLite never changes a <c>[Timestamp]</c>, and an app may forget to change its own.
/// </summary>
internal static class RowVersion
{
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
        var inDocument = entry.Metadata.IsMappedToJson();
        foreach (var property in entry.Metadata.GetFlattenedProperties())
        {
            // A JSON row's key is only its position.
            if (!inDocument || !property.IsKey())
            {
                sum += Digest.Combine(Digest.OfText(property.Name), Digest.Of(original[property]));
            }
        }

        return sum;
    }

    private static ulong SumOfOwned(EntityEntry entry) => entry.OwnedAsLoaded()
        .Aggregate(0UL, (sum, owned) => sum + Digest.Combine(Digest.OfText(owned.Metadata.Name), SumOf(owned) + SumOfOwned(owned)));
}
