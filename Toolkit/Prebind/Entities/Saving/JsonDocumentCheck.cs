using System.Collections;
using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Prebind.Changes;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>
/// Tells whether a JSON column still holds what was loaded. The whole document counts, since EF Core may rewrite all of it.
/// </summary>
internal sealed class JsonDocumentCheck(EntityEntry owner, IPropertyBase member)
{
    private readonly ITypeBase _type = TypeOf(member);

    private readonly Dictionary<(IEntityType, string), PropertyValues> _loaded = LoadedIn(owner, TypeOf(member));

    public EntityEntry Owner => owner;

    /// <summary>The checks for the documents that posts have written. They are made before saving tracks moved rows anew.</summary>
    public static List<JsonDocumentCheck> AllOf(EntityStore store, List<Journal> journals)
    {
        var checks = new List<JsonDocumentCheck>();
        foreach (var journal in journals)
        {
            var places = journal.Written.FindAll(place => place.Member!.Stored is { IsDocument: true });
            if (places.Count > 0 && journal.Conflicts != ConflictMode.Overwrite)
            {
                checks.AddRange(
                    from place in places.Distinct()
                    let entry = store.EntryOf(place.Entity!)
                    where entry is { State: EntityState.Modified or EntityState.Unchanged } && entry.Context.Database.IsRelational()
                    select new JsonDocumentCheck(entry, entry.Metadata.FindMember(place.Member!.Name)!));
            }
        }

        return checks;
    }

    public IColumn? Column => owner.Metadata.GetTableMappings()
        .Select(mapping => mapping.Table.FindColumn(_type.GetContainerColumnName()!)).FirstOrDefault(column => column is not null);

    /// <summary>Whether the stored document is the one that was loaded, or the very one that is about to be saved.</summary>
    public bool Holds(string? json)
    {
        var document = string.IsNullOrEmpty(json) ? null : JsonNode.Parse(json);
        return IsAsLoaded(document) || (document is not null && Matches(member, ValueOf(member, owner.Entity), document));
    }

    private bool IsAsLoaded(JsonNode? document)
    {
        if (member is IComplexProperty complex)
        {
            return Matches(member, owner.AsLoaded(complex), document);
        }

        var loaded = _loaded.ToDictionary();
        return Matches((IEntityType)_type, document, [], loaded) && loaded.Count == 0;
    }

    /// <summary>Owned objects are entries of their own, keyed by the owner's key and their positions, counted from 1.</summary>
    private static Dictionary<(IEntityType, string), PropertyValues> LoadedIn(EntityEntry owner, ITypeBase document)
    {
        var keyLength = OriginalKey(owner).Length;
        return owner.OwnedAsLoaded().Where(entry => entry.Metadata == document).SelectMany(WithOwned)
            .ToDictionary(PlaceOf, entry => entry.LoadedValues().Clone());

        (IEntityType, string) PlaceOf(EntityEntry entry) => (entry.Metadata, string.Join('/', OriginalKey(entry).Skip(keyLength)));

        static IEnumerable<EntityEntry> WithOwned(EntityEntry entry) => entry.OwnedAsLoaded().SelectMany(WithOwned).Prepend(entry);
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
            && type.GetProperties().Where(property => !property.IsKey()).All(property => MatchesValue(property, values[property], node))
            && parts.All(part => Matches(part, node[part.GetJsonPropertyName()!], position, loaded));
    }

    private static ITypeBase TypeOf(IPropertyBase part) =>
        part is INavigation navigation ? navigation.TargetEntityType : ((IComplexProperty)part).ComplexType;

    /// <summary>Compares the objects that an owned or complex member holds.</summary>
    private static bool Matches(IPropertyBase part, object? value, JsonNode? node)
    {
        if (value is IEnumerable && node is JsonArray array)
        {
            var items = CollectionType.Items(value);
            return items.Length == array.Count && array.Index().All(item => Matches(part, items[item.Index], item.Item));
        }

        if (value is null or IEnumerable || node is not JsonObject)
        {
            // EF Core makes an object for a required member that the document lacks.
            return node is null || (node is JsonArray { Count: 0 } && value is null);
        }

        var type = TypeOf(part);
        var properties = type.GetProperties().Where(property => !property.IsShadowProperty() && !property.IsKey());
        var owned = (type as IEntityType)?.GetNavigations().Where(navigation => !navigation.IsOnDependent) ?? [];
        return properties.All(property => MatchesValue(property, ValueOf(property, value), node))
            && type.GetComplexProperties().All(inner => Matches(inner, ValueOf(inner, value), node[inner.GetJsonPropertyName()!]))
            && owned.All(inner => Matches(inner, ValueOf(inner, value), node[inner.TargetEntityType.GetJsonPropertyName()!]));
    }

    private static bool MatchesValue(IProperty property, object? value, JsonNode container)
    {
        // A property that the document lacks has whatever value its object starts with.
        if (!container.AsObject().TryGetPropertyValue(property.GetJsonPropertyName() ?? property.Name, out var node))
        {
            return true;
        }

        var reader = property.GetJsonValueReaderWriter() ?? property.GetTypeMapping().JsonValueReaderWriter!;
        return Digest.Of(value) == Digest.Of(node is null ? null : reader.FromJsonString(node.ToJsonString()));
    }

    private static object? ValueOf(IPropertyBase property, object instance)
    {
        if (instance is LoadedPart loaded)
        {
            return loaded(property);
        }

        return property.PropertyInfo is { } info ? info.GetValue(instance) : property.FieldInfo!.GetValue(instance);
    }

    private static object?[] OriginalKey(EntityEntry entry) =>
        [.. entry.Metadata.FindPrimaryKey()!.Properties.Select(key => entry.Property(key).OriginalValue)];
}
