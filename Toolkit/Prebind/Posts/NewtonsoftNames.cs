using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Mvc;
using Prebind.Metadata;

namespace Prebind.Posts;

/// <summary>
/// Where MVC reads JSON with Newtonsoft.Json, gives the members the names that it does. Prebind does not reference that library, and
/// cannot run its converters, so a value for a member that has one is refused.
/// </summary>
internal sealed class NewtonsoftNames(dynamic settings, dynamic resolver)
{
    private const string Formatter = "Microsoft.AspNetCore.Mvc.Formatters.NewtonsoftJsonInputFormatter";
    private const string DefaultResolver = "Newtonsoft.Json.Serialization.DefaultContractResolver, Newtonsoft.Json";

    /// <summary>Null where the app does not use it.</summary>
    public static JsonSerializerOptions? OptionsFor(MvcOptions mvc)
    {
        if (mvc.InputFormatters.FirstOrDefault(formatter => formatter.GetType().FullName == Formatter) is not { } found)
        {
            return null;
        }

        dynamic settings = found.GetType().GetProperty("SerializerSettings", ClrTypes.AnyInstance)!.GetValue(found)!;
        var names = new NewtonsoftNames(settings, settings.ContractResolver ?? Activator.CreateInstance(Type.GetType(DefaultResolver)!));
        return new JsonSerializerOptions(JsonSerializerDefaults.Web)
        {
            AllowTrailingCommas = true,
            ReadCommentHandling = JsonCommentHandling.Skip,
            Converters = { new JsonStringEnumConverter() },
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { names.Rename } },
        };
    }

    private void Rename(JsonTypeInfo type)
    {
        object contract = resolver.ResolveContract(type.Type);
        if (type.Kind != JsonTypeInfoKind.Object || contract.GetType().GetProperty("Properties")?.GetValue(contract) is not { } all)
        {
            return;
        }

        var members = ((IEnumerable<dynamic>)all).Where(member => !member.Ignored).ToLookup(member => (string)member.UnderlyingName);
        foreach (var property in type.Properties)
        {
            if (members[((MemberInfo)property.AttributeProvider!).Name].FirstOrDefault() is not { } member)
            {
                property.Get = null;
                property.Set = null;
                continue;
            }

            property.Name = member.PropertyName;

            // An accessor marks the member as read. It is never called.
            property.Get ??= _ => null;
            property.CustomConverter = IsConverted(member, property.PropertyType)
                ? (JsonConverter)Activator.CreateInstance(typeof(Refusing<>).MakeGenericType(property.PropertyType))!
                : null;
        }
    }

    private bool IsConverted(dynamic member, Type type)
    {
        var general = ((IEnumerable<dynamic>)settings.Converters).Where(converter => converter.CanConvert(type));
        object?[] converters = [member.Converter, member.ItemConverter, resolver.ResolveContract(type).Converter, .. general];
        return converters.Any(converter => converter is not null && converter.GetType().Name != "StringEnumConverter");
    }

    private sealed class Refusing<T> : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new JsonException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => throw new NotSupportedException();
    }
}
