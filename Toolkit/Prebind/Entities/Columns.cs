using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>Names, reads and compares an entity's EF Core properties, those within complex types too.</summary>
internal static class Columns
{
    /// <summary>The path from the entity: <c>Name</c>, or <c>Price.Amount</c> in a complex type.</summary>
    public static string PathOf(IPropertyBase property) =>
        property.DeclaringType is IComplexType complex ? $"{PathOf(complex.ComplexProperty)}.{property.Name}" : property.Name;

    public static PropertyEntry EntryOf(EntityEntry entry, IProperty property) =>
        property.DeclaringType is IComplexType complex
            ? EntryOf(entry, complex.ComplexProperty).Property(property)
            : entry.Property(property);

    /// <summary>Whether a value from the database is one that a property holds or held.</summary>
    public static bool Same(IProperty property, object? stored, object? value)
    {
        if (stored is null)
        {
            // The members of an optional complex object that is null read as their defaults.
            return value is null || (!property.IsNullable && property.DeclaringType is IComplexType && KeyText.IsUnset(value));
        }

        return value is not null && (Digest.Of(stored) == Digest.Of(value) || property.GetValueComparer().Equals(stored, value));
    }

    private static ComplexPropertyEntry EntryOf(EntityEntry entry, IComplexProperty property) =>
        property.DeclaringType is IComplexType outer
            ? EntryOf(entry, outer.ComplexProperty).ComplexProperty(property)
            : entry.ComplexProperty(property);
}
