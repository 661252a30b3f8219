using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Entities.Databases;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>How one entity type is stored. EF Core answers such questions by walking its model, so the answers are kept.</summary>
internal sealed class TableLayout(IEntityType type)
{
    private static readonly ConditionalWeakTable<IEntityType, TableLayout> Known = [];

    private readonly ConcurrentDictionary<string, IProperty[]> _properties = [];
    private readonly ConcurrentDictionary<IProperty, TableColumn[]> _columns = [];
    private readonly ConcurrentDictionary<IProperty, bool> _comparable = [];

    /// <summary>All properties, those of complex types included.</summary>
    public IProperty[] Properties { get; } = [.. type.GetFlattenedProperties()];

    public IProperty[] Tokens => field ??= Array.FindAll(Properties, property => property.IsConcurrencyToken);

    public bool HasTriggers { get; } = type.GetDeclaredTriggers().Any();

    /// <summary>The decimals that the database rounds.</summary>
    public IProperty[] Rounded => field ??=
        [.. type.GetProperties().Where(own => ClrTypes.Underlying(own.ClrType) == typeof(decimal) && own.GetScale() is not null)];

    public static TableLayout Of(IEntityType type) => Known.GetOrAdd(type, static own => new TableLayout(own));

    /// <summary>The properties behind a member: itself, those of a complex type, or a navigation's foreign key.</summary>
    public IProperty[] PropertiesOf(Member member) =>
        _properties.TryGetValue(member.Name, out var known) ? known : _properties[member.Name] = FindProperties(member.Name);

    /// <summary>A property's column in each table that the type is stored in. One inside a JSON document has none.</summary>
    public TableColumn[] ColumnsOf(IProperty property) =>
        _columns.TryGetValue(property, out var known) ? known : _columns[property] = FindColumns(property);

    /// <summary>Whether a statement's <c>WHERE</c> can compare the property with its loaded value.</summary>
    public bool CanCompare(IProperty property, Dialect dialect) =>
        _comparable.TryGetValue(property, out var known) ? known : _comparable[property] = IsComparable(property, dialect);

    private static bool HasEquality(TableColumn column, Dialect dialect)
    {
        var mapping = column.Mapping!;
        var stored = ClrTypes.Underlying(mapping.Converter?.ProviderClrType ?? mapping.ClrType);
        var isPlain = stored.IsPrimitive || stored.IsEnum || stored == typeof(string) || stored == typeof(byte[])
            || (stored.IsValueType && stored.Namespace is "System" or "NodaTime");
        return isPlain && dialect.CanCompare(mapping.StoreTypeNameBase.ToLowerInvariant());
    }

    private bool IsComparable(IProperty property, Dialect dialect) =>
        type.KeepsOriginals() && type.GetUpdateStoredProcedure() is null && type.GetDeleteStoredProcedure() is null
        && ColumnsOf(property).All(column => HasEquality(column, dialect));

    private IProperty[] FindProperties(string member) => type.FindMember(member) switch
    {
        IProperty property => [property],
        IComplexProperty { IsCollection: false } complex when !complex.ComplexType.IsMappedToJson() =>
            [.. complex.ComplexType.GetFlattenedProperties()],
        INavigation { IsOnDependent: true } navigation => [.. navigation.ForeignKey.Properties],
        _ => [],
    };

    private TableColumn[] FindColumns(IProperty property)
    {
        if (property.DeclaringType.IsMappedToJson())
        {
            return [];
        }

        var tables = type.GetTableMappings().Select(mapping => mapping.Table).ToList();
        var mappings = property.GetTableColumnMappings().Where(mapping => tables.Contains(mapping.Column.Table));
        return [.. mappings.DistinctBy(mapping => mapping.Column).Select(mapping => new TableColumn(mapping.Column, mapping.TypeMapping))];
    }
}
