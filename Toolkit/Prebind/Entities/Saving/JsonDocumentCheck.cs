using System.Collections;
using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>
/// Tells whether a JSON column still holds what was loaded. The whole document counts, since EF Core may rewrite all of it.
/// </summary>
internal sealed class JsonDocumentCheck(EntityEntry owner, IPropertyBase member)
{
    private readonly ITypeBase _type =
        member is INavigation navigation ? navigation.TargetEntityType : ((IComplexProperty)member).ComplexType;

    // Kept for a retry, by when the entries may have been replaced.
    private Dictionary<(IEntityType, string), PropertyValues>? _loaded;

    public IColumn? Column => owner.Metadata.GetTableMappings()
        .Select(mapping => mapping.Table.FindColumn(_type.GetContainerColumnName()!)).FirstOrDefault(column => column is not null);

    public bool IsUnchanged(string? json)
    {
        var document = string.IsNullOrEmpty(json) ? null : JsonNode.Parse(json);
        if (member is IComplexProperty complex)
        {
            return Matches(complex, ValueOf(member, owner.OriginalValues.ToObject()), document);
        }

        // Owned objects are entries of their own, keyed by the owner's key and their positions, counted from 1.
        var key = OriginalKey(owner);
        _loaded ??= owner.Context.ChangeTracker.Entries()
            .Where(entry => entry.State != EntityState.Added && IsInDocument(entry.Metadata)
                && OriginalKey(entry).Take(key.Length).SequenceEqual(key))
            .ToDictionary(PlaceOf, entry => entry.OriginalValues.Clone());
        var loaded = _loaded.ToDictionary();
        return Matches((IEntityType)_type, document, [], loaded) && loaded.Count == 0;

        (IEntityType, string) PlaceOf(EntityEntry entry) => (entry.Metadata, string.Join('/', OriginalKey(entry).Skip(key.Length)));
    }

    private static bool Matches(IEntityType type, JsonNode? node, int[] position, Dictionary<(IEntityType, string), PropertyValues> loaded)
    {
        if (node is null)
        {
            return true;
        }

        if (node is JsonArray items)
        {
            return items.Index().All(item => Matches(type, item.Item, [.. position, item.Index + 1], loaded));
        }

        var parts = type.GetNavigations().Where(navigation => !navigation.IsOnDependent).Select(navigation => navigation.TargetEntityType);
        return loaded.Remove((type, string.Join('/', position)), out var values)
            && type.GetProperties().Where(property => !property.IsKey()).All(property => Matches(property, values[property], node))
            && parts.All(part => Matches(part, node[part.GetJsonPropertyName()!], position, loaded));
    }

    private static bool Matches(IComplexProperty complex, object? value, JsonNode? node)
    {
        if (value is IList items && node is JsonArray array)
        {
            return items.Count == array.Count && array.Index().All(item => Matches(complex, items[item.Index], item.Item));
        }

        if (value is null || node is not JsonObject)
        {
            return node is null or JsonArray { Count: 0 };
        }

        var properties = complex.ComplexType.GetProperties().Where(property => !property.IsShadowProperty());
        var parts = complex.ComplexType.GetComplexProperties();
        return properties.All(property => Matches(property, ValueOf(property, value), node))
            && parts.All(part => Matches(part, ValueOf(part, value), node[part.GetJsonPropertyName()!]));
    }

    private static bool Matches(IProperty property, object? value, JsonNode container)
    {
        // A property that the document lacks has whatever value its object starts with.
        if (!container.AsObject().TryGetPropertyValue(property.GetJsonPropertyName() ?? property.Name, out var node))
        {
            return true;
        }

        var reader = property.GetJsonValueReaderWriter() ?? property.GetTypeMapping().JsonValueReaderWriter!;
        return Digest.Of(value) == Digest.Of(node is null ? null : reader.FromJsonString(node.ToJsonString()));
    }

    private static object? ValueOf(IPropertyBase property, object instance) =>
        property.PropertyInfo is { } info ? info.GetValue(instance) : property.FieldInfo!.GetValue(instance);

    private static object?[] OriginalKey(EntityEntry entry) =>
        [.. entry.Metadata.FindPrimaryKey()!.Properties.Select(key => entry.Property(key).OriginalValue)];

    private bool IsInDocument(IEntityType type) =>
        type == _type || (type.FindOwnership() is { } ownership && IsInDocument(ownership.PrincipalEntityType));
}
