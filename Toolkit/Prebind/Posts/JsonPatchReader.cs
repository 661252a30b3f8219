using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind.Posts;

/// <summary>Reads a JSON body as an RFC 7396 merge patch: objects merge, null clears, and all else replaces.</summary>
internal sealed class JsonPatchReader(
    UnsealedRow root, FieldNames names, LoadedObject loaded, PrebindOptions options, JsonSerializerOptions json)
{
    /// <summary>The places that name no member.</summary>
    public List<IgnoredField> Unknown { get; } = [];

    /// <summary>Where a member stands within its object's place, for one that the body leaves out.</summary>
    public static string PlaceOf(MemberPath path, JsonSerializerOptions json) =>
        string.Concat(path.Steps.Select(step => step is Property { Name: not "" } own ? $".{NameOf(own, json) ?? own.Name}" : step.Name));

    public ValueTask ReadAsync(JsonElement patch) => root.Type.IsList
        ? ReadValueAsync(root, "", new Node(patch, "$", 0), info: null)
        : ReadObjectAsync(root, root.Type, "", new Node(patch, "$", 0));

    private static string? MemberOf(JsonPropertyInfo? property) => (property?.AttributeProvider as MemberInfo)?.Name;

    private static string? NameOf(Property property, JsonSerializerOptions json) =>
        json.GetTypeInfo(property.Owner.Type).Properties.FirstOrDefault(info => MemberOf(info) == property.Name)?.Name;

    private static bool IsKey(JsonElement value) => value.ValueKind is JsonValueKind.String or JsonValueKind.Number;

    /// <summary>The keys in a value that links entities. One empty text stands for none.</summary>
    private static StringValues? KeysIn(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Array && value.EnumerateArray().All(IsKey))
        {
            return new StringValues([.. value.EnumerateArray().Select(key => key.ToString()).DefaultIfEmpty("")]);
        }

        return value.ValueKind == JsonValueKind.Null || IsKey(value) ? new StringValues(value.ToString()) : default(StringValues?);
    }

    /// <summary>The objects in a value that replaces a collection's rows.</summary>
    private static JsonElement[]? RowsIn(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => [],
        JsonValueKind.Array when value.EnumerateArray().All(row => row.ValueKind == JsonValueKind.Object) => [.. value.EnumerateArray()],
        _ => null,
    };

    private async ValueTask ReadObjectAsync(UnsealedRow row, TypeModel type, string prefix, Node node)
    {
        var comparison = json.PropertyNameCaseInsensitive ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        foreach (var member in node.Value.EnumerateObject())
        {
            // An ignored property keeps its place in the list, without accessors.
            var info = json.GetTypeInfo(type.Type).Properties
                .FirstOrDefault(own => own.Name.Equals(member.Name, comparison) && (own.Get is not null || own.Set is not null));
            var path = MemberOf(info) is { } name ? prefix + name : null;
            await ReadValueAsync(row, path, node.Member(member), info);
        }
    }

    private async ValueTask ReadEntriesAsync(UnsealedRow row, string dictionary, Node node)
    {
        foreach (var entry in node.Value.EnumerateObject())
        {
            var isOneKey = PathResolver.CloseOf($"[{entry.Name}]", 0) == entry.Name.Length + 1;
            await ReadValueAsync(row, isOneKey ? $"{dictionary}[{entry.Name}]" : null, node.Member(entry), info: null);
        }
    }

    private async ValueTask ReadValueAsync(UnsealedRow row, string? text, Node node, JsonPropertyInfo? info)
    {
        CheckLimits(node);
        if (text is null || row.Resolve(text) is not { Rest: "" } path || path.Text != text)
        {
            Unknown.Add(new IgnoredField(node.Place, IgnoreReason.NotOnForm));
            return;
        }

        var name = row == root ? names.NameOf(text) : text;
        var shape = path.Last.Shape;
        var merges = node.Value.ValueKind == JsonValueKind.Object && info?.CustomConverter is null && node.Value.EnumerateObject().Any();
        var isManyToMany = shape.Stored is { IsManyToMany: true };
        if (merges && shape.Kind == ShapeKind.Object)
        {
            var type = path.Read(row.Instance) is { } nested ? loaded.Store.Types.Of(nested) : shape.Model;
            await ReadObjectAsync(row, type, text + ".", node);
        }
        else if (merges && shape.Kind == ShapeKind.Dictionary)
        {
            await ReadEntriesAsync(row, text, node);
        }
        else if (shape.LinkedType is not null && (shape.Kind == ShapeKind.Object || isManyToMany) && KeysIn(node.Value) is { } keys)
        {
            row.Add(name, path, PostedValue.Unsealed(keys));
        }
        else if (shape.Kind == ShapeKind.Rows && !isManyToMany && RowsIn(node.Value) is { } elements)
        {
            await ReadRowsAsync(await row.CollectionAsync(name, path, loaded, options), shape.Element.Model, elements, node);
        }
        else
        {
            row.Add(name, path, PostedValue.Unsealed(payload: new PostedJson(node.Value, info, json, node.Place)));
        }
    }

    /// <summary>An array replaces the rows. An element with the key of a loaded row is that row, so its other columns survive.</summary>
    private async ValueTask ReadRowsAsync(UnsealedCollection collection, TypeModel type, JsonElement[] elements, Node array)
    {
        var keyName = type.Key is [var key] ? NameOf(key, json) : null;
        var unnamed = new Dictionary<string, int>();
        for (var index = 0; index < collection.Items.Length; index++)
        {
            if (collection.KeyAt(index) is { } loadedKey)
            {
                unnamed.TryAdd(loadedKey, index);
            }
        }

        foreach (var (position, element) in elements.Index())
        {
            var named = element.EnumerateObject().FirstOrDefault(own => own.Name.Equals(keyName, StringComparison.OrdinalIgnoreCase)).Value;
            var row = named.ValueKind != JsonValueKind.Undefined && unnamed.Remove(named.ToString(), out var index)
                ? collection.At(index)
                : collection.At(collection.Items.Length + position);
            row.Place = $"{array.Place}[{position}]";
            await ReadObjectAsync(row, row.Type, "", new Node(element, row.Place, array.Depth + 1));
        }

        foreach (var index in unnamed.Values)
        {
            collection.At(index).IsRemoved = true;
        }
    }

    private void CheckLimits(Node node)
    {
        if (node.Depth > options.MaxDepth)
        {
            throw LimitException.Depth(options);
        }

        if (node.Place.Length > options.MaxPathLength)
        {
            throw LimitException.PathLength(options);
        }
    }

    private readonly record struct Node(JsonElement Value, string Place, int Depth)
    {
        public Node Member(JsonProperty member) => new(member.Value, $"{Place}.{member.Name}", Depth + 1);
    }
}
