using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.State;

/// <summary>A typed value as text, with the stored entities in it replaced by their keys. Its JSON is a stored format.</summary>
/// <param name="Type">The value's type, without assembly versions.</param>
/// <param name="Json">The value, in which entity <c>n</c> is the reference <c>en</c>.</param>
/// <param name="Entities">The stored entities.</param>
internal sealed record PackedValue(string Type, JsonElement Json, PackedEntity[] Entities);

internal sealed record PackedEntity(string Type, JsonElement[] Key);

/// <summary>
/// Packs flash and session values. What it unpacks must come through Data Protection or the session, since it names types.
/// </summary>
internal sealed partial class ValuePacker(EntityStore store)
{
    private static readonly AsyncLocal<References?> Current = new();

    private static readonly JsonSerializerOptions Options = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        ReferenceHandler = new Handler(),
        Converters = { new CountedText() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepAllState } },
    };

    public PackedValue Pack(object value) => TryPack(value, long.MaxValue)!;

    /// <summary>Null where the value's texts alone are longer than <paramref name="room"/>.</summary>
    public PackedValue? TryPack(object value, long room)
    {
        var references = new References(store) { Room = room };
        Current.Value = references;
        try
        {
            // The compiler's own types for collection expressions and queries cannot be read back, but a list of the same elements can.
            var type = ClrTypes.Unproxied(value.GetType());
            if (!type.IsVisible && value is IEnumerable items && ClrTypes.ElementOf(type) is { } element)
            {
                type = typeof(List<>).MakeGenericType(element);
                value = Activator.CreateInstance(type, items)!;
            }

            var json = JsonSerializer.SerializeToElement(value, type, Options);
            return references.Room < 0 ? null : new(NameOf(type), json, [.. references.Entities.Select(PackEntity)]);
        }
        finally
        {
            Current.Value = null;
        }
    }

    /// <summary>The value with its entities loaded afresh, or null where one of them is gone.</summary>
    public async ValueTask<object?> UnpackAsync(PackedValue packed)
    {
        var references = new References(store);
        foreach (var entity in packed.Entities)
        {
            var type = store.Types[TypeOf(entity.Type)];
            var key = entity.Key.Select((part, i) => part.Deserialize(type.Stored!.KeyTypes[i]));
            if (await store.FindAsync(type.Type, [.. key], []) is not { } found)
            {
                return null;
            }

            references.Entities.Add(found);
        }

        Current.Value = references;
        return packed.Json.Deserialize(TypeOf(packed.Type), Options);
    }

    /// <summary>Whether an exception means that a value was packed by code whose types have changed since.</summary>
    public static bool IsUnreadable(Exception exception) =>
        exception is JsonException or NotSupportedException or TypeLoadException or FileNotFoundException
            or FormatException or CryptographicException;

    private PackedEntity PackEntity(object entity)
    {
        var type = store.Types.Of(entity);
        return new(NameOf(type.Type), [.. type.Stored!.Key.Select(key => JsonSerializer.SerializeToElement(store.ValueOf(entity, key)))]);
    }

    private static string NameOf(Type type) =>
        AssemblyDetails().Replace(type.AssemblyQualifiedName!, "").Replace(", System.Private.CoreLib", "", StringComparison.Ordinal);

    private static Type TypeOf(string name) => Type.GetType(name, throwOnError: true)!;

    // The serializer would skip private setters, read-only collections and [JsonIgnore] members, and so lose part of a draft.
    private static void KeepAllState(JsonTypeInfo type)
    {
        if (type is { Kind: JsonTypeInfoKind.Object, CreateObject: null, ConstructorAttributeProvider: null }
            && type.Type.GetConstructor(ClrTypes.AnyInstance, []) is not null)
        {
            type.CreateObject = () => Activator.CreateInstance(type.Type, nonPublic: true)!;
        }
        else if (type is { Kind: JsonTypeInfoKind.Object, ConstructorAttributeProvider: ConstructorInfo constructor }
            && constructor.GetParameters()
                .Any(parameter => !parameter.ParameterType.IsValueType && parameter.ParameterType != typeof(string)))
        {
            // The serializer cannot pass a reference to a constructor, so such an object is restored member by member.
            type.CreateObject = () => RuntimeHelpers.GetUninitializedObject(type.Type);
        }

        if (type.Kind != JsonTypeInfoKind.Object)
        {
            return;
        }

        foreach (var property in type.Properties.ToList())
        {
            if (property.PropertyType == typeof(IFormFile))
            {
                type.Properties.Remove(property);
            }
            else if (property is { Get: not null, AttributeProvider: PropertyInfo info })
            {
                property.Set ??= SetterOf(info);
                property.ShouldSerialize = null;
            }
            else if (property.AttributeProvider is PropertyInfo { CanRead: true } ignored && IsData(ignored.PropertyType)
                && SetterOf(ignored) is { } setter)
            {
                property.Get = ignored.GetValue;
                property.Set = setter;
                property.ShouldSerialize = null;
            }
        }
    }

    /// <summary>A member may also be ignored because it holds a service, a stream or a function, which JSON cannot.</summary>
    private static bool IsData(Type type)
    {
        if (type != typeof(string) && ClrTypes.ElementOf(type) is { } element && element != type)
        {
            return IsData(element);
        }

        var isFrameworkObject = !type.IsValueType && type.Namespace?.Split('.')[0] is "System" or "Microsoft";
        return type == typeof(string) || type == typeof(Uri)
            || !(isFrameworkObject || type.IsAbstract || type.IsAssignableTo(typeof(Delegate)) || type.IsAssignableTo(typeof(IDisposable)));
    }

    private static Action<object, object?>? SetterOf(PropertyInfo property)
    {
        if (property.SetMethod is not null)
        {
            return property.SetValue;
        }

        return ClrTypes.BackingField(property) is { } field ? (owner, value) => field.SetValue(owner, Fit(value, field.FieldType)) : null;
    }

    private static object? Fit(object? value, Type type) =>
        value is null || type.IsInstanceOfType(value)
            ? value
            : CollectionType.For(type, ClrTypes.ElementOf(type)!).Create(CollectionType.Items(value));

    [GeneratedRegex(@", (Version|Culture|PublicKeyToken)=[^,\]]*")]
    private static partial Regex AssemblyDetails();

    /// <summary>Leaves out the texts that do not fit. Escaping one would take pooled buffers of many times its size.</summary>
    private sealed class CountedText : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options)
        {
            Current.Value!.Room -= value.Length;
            writer.WriteStringValue(Current.Value.Room < 0 ? "" : value);
        }
    }

    private sealed class Handler : ReferenceHandler
    {
        public override ReferenceResolver CreateResolver() => Current.Value!;
    }

    private sealed class References(EntityStore store) : ReferenceResolver
    {
        private readonly Dictionary<object, string> _ids = new(ReferenceEqualityComparer.Instance);
        private readonly Dictionary<string, object> _objects = [];

        public List<object> Entities { get; } = [];

        /// <summary>How many more characters of text may be packed.</summary>
        public long Room { get; set; }

        public override string GetReference(object value, out bool alreadyExists)
        {
            alreadyExists = _ids.TryGetValue(value, out var id);
            if (!alreadyExists && store.IsEntity(value.GetType()) && !store.IsNew(value))
            {
                // Said to exist, the entity is written as a reference alone.
                alreadyExists = true;
                id = $"e{Entities.Count}";
                Entities.Add(value);
            }

            _ids[value] = id ?? $"{_ids.Count}";
            return _ids[value];
        }

        public override void AddReference(string referenceId, object value) => _objects[referenceId] = value;

        public override object ResolveReference(string referenceId) =>
            referenceId.StartsWith('e')
                ? Entities[int.Parse(referenceId.AsSpan(1), CultureInfo.InvariantCulture)]
                : _objects.GetValueOrDefault(referenceId) ?? throw new JsonException();
    }
}
