using System.Buffers;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.Sealing;

namespace Prebind.Binding;

/// <summary>Reads a JSON body as an RFC 7396 merge patch: objects merge, null clears, and all else replaces.</summary>
internal sealed class JsonPatchReader(Subject subject, PrebindOptions options, JsonSerializerOptions json)
{
    /// <summary>The places that name no member.</summary>
    public List<string> Unknown { get; } = [];

    public ValueTask ReadAsync(OpenScope root, JsonElement patch) =>
        ReadObjectAsync(root, root.Type, subject.Names.Prefix.Length == 0 ? "" : subject.Names.Prefix + ".", "", patch, "$", 1);

    /// <summary>Where a member stands within its object's place, for one that the body leaves out.</summary>
    public static string PlaceOf(MemberPath path, JsonSerializerOptions json) => string.Concat(path.Steps.Select(step =>
        step is Property property
            ? "." + (json.GetTypeInfo(property.Owner.Type).Properties.FirstOrDefault(p => IsFor(p, property.Name))?.Name ?? step.Name)
            : step.Name));

    private static bool IsFor(JsonPropertyInfo property, string member) => (property.AttributeProvider as MemberInfo)?.Name == member;

    private async ValueTask ReadObjectAsync(OpenScope scope, TypeModel type, string prefix, string path, JsonElement patch, string place, int depth)
    {
        var comparison = json.PropertyNameCaseInsensitive ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        foreach (var member in patch.EnumerateObject())
        {
            // An ignored property keeps its place in the list, without accessors.
            var info = json.GetTypeInfo(type.Type).Properties.FirstOrDefault(
                p => p.Name.Equals(member.Name, comparison) && (p.Get is not null || p.Set is not null));
            var name = (info?.AttributeProvider as MemberInfo)?.Name;
            await ReadValueAsync(scope, prefix, name is null ? null : path + name, member.Value, info, $"{place}.{member.Name}", depth);
        }
    }

    private async ValueTask ReadValueAsync(
        OpenScope scope, string prefix, string? name, JsonElement value, JsonPropertyInfo? info, string place, int depth)
    {
        CheckLimits(place, depth);
        if (name is null || scope.Type.Paths.Resolve(name, scope.Instance) is not { Rest: "" } path || path.Text != name)
        {
            Unknown.Add(place);
            return;
        }

        var shape = path.Last.Shape;
        var merges = value.ValueKind == JsonValueKind.Object && info?.CustomConverter is null && value.EnumerateObject().Any();
        if (merges && shape.Kind == ShapeKind.Object)
        {
            await ReadObjectAsync(scope, path.Read(scope.Instance) is { } nested ? shape.Model.Catalog.Of(nested) : shape.Model,
                prefix, name + ".", value, place, depth + 1);
        }
        else if (merges && shape.Kind == ShapeKind.Dictionary)
        {
            foreach (var entry in value.EnumerateObject())
            {
                var isOneKey = PathResolver.CloseOf($"[{entry.Name}]", 0) == entry.Name.Length + 1;
                await ReadValueAsync(scope, prefix, isOneKey ? $"{name}[{entry.Name}]" : null, entry.Value, null, $"{place}.{entry.Name}", depth + 1);
            }
        }
        else if (shape.LinkedType is not null && KeysIn(value) is { } keys
            && (shape.Kind == ShapeKind.Object || shape.Stored is { IsManyToMany: true }))
        {
            scope.Add(prefix + name, path, new() { Text = keys, IsPresent = true, State = FieldState.Changed });
        }
        else if (shape.Kind == ShapeKind.Rows && shape.Stored is not { IsManyToMany: true }
            && (value.ValueKind == JsonValueKind.Null
                || (value.ValueKind == JsonValueKind.Array && value.EnumerateArray().All(row => row.ValueKind == JsonValueKind.Object))))
        {
            await ReadRowsAsync(await scope.RowsAsync(prefix + name, path, subject, options), shape.Element.Model, value, place, depth + 1);
        }
        else
        {
            scope.Add(prefix + name, path, new() { Payload = new PostedJson(value, info, json, place), IsPresent = true, State = FieldState.Changed });
        }
    }

    /// <summary>An array replaces the rows. An element with the key of a loaded row is that row, so that its other columns survive.</summary>
    private async ValueTask ReadRowsAsync(OpenScope.OpenRows rows, TypeModel type, JsonElement array, string place, int depth)
    {
        var keyName = type.Key is [var key] ? json.GetTypeInfo(type.Type).Properties.FirstOrDefault(p => IsFor(p, key.Name))?.Name : null;
        var loaded = new Dictionary<string, int>();
        foreach (var (index, item) in rows.Items.Index().Where(pair => pair.Item is not null))
        {
            loaded.TryAdd(subject.KeyOf(item!) ?? subject.ContentKey(item!, index), index);
        }

        foreach (var (position, element) in (array.ValueKind == JsonValueKind.Null ? [] : array.EnumerateArray().ToArray()).Index())
        {
            var named = element.EnumerateObject().FirstOrDefault(member => member.Name.Equals(keyName, StringComparison.OrdinalIgnoreCase)).Value;
            var row = named.ValueKind != JsonValueKind.Undefined && loaded.Remove(named.ToString(), out var index)
                ? rows.At(index)
                : rows.At(rows.Items.Length + position);
            row.Place = $"{place}[{position}]";
            await ReadObjectAsync(row, row.Type, "", "", element, row.Place, depth + 1);
        }

        foreach (var index in loaded.Values)
        {
            rows.At(index).IsRemoved = true;
        }
    }

    private static StringValues? KeysIn(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.String or JsonValueKind.Number => value.ToString(),
        JsonValueKind.Array when value.EnumerateArray().All(key => key.ValueKind is JsonValueKind.String or JsonValueKind.Number) =>
            new StringValues([.. value.EnumerateArray().Select(key => key.ToString()).DefaultIfEmpty("")]),
        _ => default(StringValues?),
    };

    private void CheckLimits(string place, int depth)
    {
        if (depth > options.MaxDepth)
        {
            throw LimitException.Depth(options);
        }

        if (place.Length > options.MaxPathLength)
        {
            throw LimitException.PathLength(options);
        }
    }
}
