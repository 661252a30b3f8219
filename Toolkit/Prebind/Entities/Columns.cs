using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>From an entity's members to the EF Core properties that store them, and back.</summary>
internal static class Columns
{
    /// <summary>The properties behind a member: itself, those of a complex type, or a navigation's foreign key.</summary>
    public static IEnumerable<IProperty> Of(IEntityType type, string member) => type.FindMember(member) switch
    {
        IProperty property => [property],
        IComplexProperty { IsCollection: false } complex when !complex.ComplexType.IsMappedToJson() =>
            complex.ComplexType.GetFlattenedProperties(),
        INavigation { IsOnDependent: true } navigation => navigation.ForeignKey.Properties,
        _ => [],
    };

    /// <summary>The path from the entity: <c>Name</c>, or <c>Price.Amount</c> in a complex type.</summary>
    public static string PathOf(IPropertyBase property) =>
        property.DeclaringType is IComplexType complex ? $"{PathOf(complex.ComplexProperty)}.{property.Name}" : property.Name;

    public static PropertyEntry EntryOf(EntityEntry entry, IProperty property) =>
        property.DeclaringType is IComplexType complex
            ? EntryOf(entry, complex.ComplexProperty).Property(property)
            : entry.Property(property);

    /// <summary>The property's column in each table that the entity type is stored in.</summary>
    public static IEnumerable<IColumnMapping> MappingsOf(IEntityType type, IProperty property) => property.DeclaringType.IsMappedToJson()
        ? Enumerable.Empty<IColumnMapping>()
        : property.GetTableColumnMappings().Where(column => type.GetTableMappings().Any(table => table.Table == column.Column.Table))
            .DistinctBy(column => column.Column);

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
