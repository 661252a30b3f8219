using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Prebind.Metadata;

namespace Prebind.Values;

/// <summary>One value of a JSON body. It is converted only once the rules have let it through.</summary>
internal sealed class PostedJson(JsonElement value, JsonPropertyInfo? property, JsonSerializerOptions options, string place)
{
    private static readonly ConditionalWeakTable<JsonPropertyInfo, JsonSerializerOptions> PropertyOptions = [];

    public string Place => place;

    public string Text => value.ToString();

    /// <summary>Whether it is a null that drops an entry, an object or a dictionary.</summary>
    public bool Drops(MemberPath path)
    {
        var shape = path.Last.Shape;
        var isNullableObject = shape.Kind is ShapeKind.Object or ShapeKind.Dictionary && shape.Metadata.IsReferenceOrNullableType;
        return value.ValueKind == JsonValueKind.Null && (path.Last is Item || isNullableObject);
    }

    /// <summary>Whether a converter of the app's makes a whole object or collection of it.</summary>
    public bool Replaces(MemberPath path) => property?.CustomConverter is not null && !IsPlain(path.Last.Shape);

    public Converted Convert(MemberPath path, object? old)
    {
        var shape = path.Last.Shape;
        if (Drops(path))
        {
            return new Converted(path.Last is Item ? Item.Absent : null);
        }

        if (IsPlain(shape) || Replaces(path))
        {
            return Deserialize(path);
        }

        // An object that is deserialized whole would get round the rules for its members. All that is left here is {}, which creates one.
        if (value.ValueKind != JsonValueKind.Object || shape.Kind is ShapeKind.Rows or ShapeKind.File)
        {
            return Converted.Failure(path.Property.InvalidValueMessage);
        }

        var canCreate = shape is { Kind: ShapeKind.Object, LinkedType: null };
        return new Converted(old ?? (canCreate ? shape.Model.TryCreateBlank() : null));
    }

    private static bool IsPlain(Shape shape) => shape.Kind is ShapeKind.Value or ShapeKind.ValueList;

    private Converted Deserialize(MemberPath path)
    {
        var shape = path.Last.Shape;
        object? converted;
        try
        {
            converted = value.Deserialize(shape.Type, OptionsOfProperty());
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException or FormatException or ArgumentException
            or InvalidOperationException or OverflowException)
        {
            return Converted.Failure(path.Property.InvalidValueMessage);
        }

        var isUndefined = converted is Enum member && !shape.Metadata.IsFlagsEnum && !Enum.IsDefined(member.GetType(), member);
        if (isUndefined || !Parsers.IsFinite(converted))
        {
            return Converted.Failure(path.Property.InvalidValueMessage);
        }

        return new Converted(path.Last is Property { Writer: Elements } ? CollectionType.Items(converted) : converted);
    }

    private JsonSerializerOptions OptionsOfProperty()
    {
        if (property is null or { CustomConverter: null, NumberHandling: null })
        {
            return options;
        }

        return PropertyOptions.GetValue(property, own =>
        {
            var copy = new JsonSerializerOptions(options) { NumberHandling = own.NumberHandling ?? options.NumberHandling };
            if (own.CustomConverter is not null)
            {
                copy.Converters.Insert(0, own.CustomConverter);
            }

            return copy;
        });
    }
}
