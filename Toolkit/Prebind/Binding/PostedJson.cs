using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>One value of a JSON body. It is converted only once the rules have let it through.</summary>
internal sealed class PostedJson(JsonElement value, JsonPropertyInfo? property, JsonSerializerOptions options, string place)
{
    private static readonly ConditionalWeakTable<JsonPropertyInfo, JsonSerializerOptions> PropertyOptions = [];

    /// <summary>Stands for a value that would drop members which the rules protect.</summary>
    public static object Refused { get; } = new();

    public string Place => place;

    public Converted Convert(FieldEdit edit, bool mayDrop)
    {
        var (plan, shape) = (edit.Plan, edit.Plan.Shape);
        var isObject = shape.Kind is ShapeKind.Object or ShapeKind.Dictionary;
        if (value.ValueKind == JsonValueKind.Null && (plan.Path.Last is Item || (isObject && shape.Metadata.IsReferenceOrNullableType)))
        {
            return new(!mayDrop ? Refused : plan.Path.Last is Item ? Item.Absent : null);
        }

        // An object that is deserialized whole would get round the rules for its members, so only a converter of the app's may make one.
        var isWhole = property?.CustomConverter is not null && mayDrop;
        if (!isWhole && shape.Kind is not (ShapeKind.Value or ShapeKind.ValueList))
        {
            return value.ValueKind != JsonValueKind.Object || shape.Kind is ShapeKind.Rows or ShapeKind.File || property?.CustomConverter is not null
                ? Invalid(plan)
                : new(edit.Old ?? (shape.Kind == ShapeKind.Object && plan.LinkedType is null ? shape.Model.TryCreateBlank() : null));
        }

        try
        {
            var converted = value.Deserialize(shape.Type, OptionsFor(property));
            return converted is Enum member && !shape.Metadata.IsFlagsEnum && !Enum.IsDefined(member.GetType(), member) ? Invalid(plan)
                : !ValueConverter.IsFinite(converted) ? Invalid(plan)
                : new(plan.Writer is Elements ? CollectionType.Items(converted) : converted);
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException or FormatException or ArgumentException
            or InvalidOperationException or OverflowException)
        {
            return Invalid(plan);
        }
    }

    private static Converted Invalid(FieldPlan plan) =>
        new(null, plan.Path.Property.Metadata.ModelBindingMessageProvider.UnknownValueIsInvalidAccessor(plan.Path.Property.DisplayName));

    private JsonSerializerOptions OptionsFor(JsonPropertyInfo? info) => info is null or { CustomConverter: null, NumberHandling: null } ? options
        : PropertyOptions.GetValue(info, own =>
        {
            var copy = new JsonSerializerOptions(options) { NumberHandling = own.NumberHandling ?? options.NumberHandling };
            if (own.CustomConverter is not null)
            {
                copy.Converters.Insert(0, own.CustomConverter);
            }

            return copy;
        });
}
