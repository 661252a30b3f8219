using System.Linq.Expressions;
using System.Reflection;

namespace Prebind.Metadata;

/// <summary>Reflection that several steps need.</summary>
internal static class ClrTypes
{
    public const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>A shallow copy, as a record's <c>with</c> makes.</summary>
    public static Func<object, object> Clone { get; } =
        typeof(object).GetMethod("MemberwiseClone", AnyInstance)!.CreateDelegate<Func<object, object>>();

    /// <summary>The entity type behind an EF Core proxy, or the type itself.</summary>
    public static Type Unproxied(Type type) => type is { Namespace: "Castle.Proxies", BaseType: { } entity } ? entity : type;

    public static Type Underlying(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static object? DefaultOf(Type type) => type.IsValueType ? Activator.CreateInstance(type) : null;

    /// <summary>The one value that a strongly typed id wraps; null for anything else.</summary>
    public static object? InnerValueOf(object value) =>
        value is not (string or IFormattable) && value.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public) is [{ } only]
        && only.GetIndexParameters().Length == 0
            ? only.GetValue(value)
            : null;

    public static Type? ElementOf(Type type) => ArgumentsOf(type, typeof(IEnumerable<>))?[0];

    /// <summary>The type arguments with which <paramref name="type"/> implements a generic interface.</summary>
    public static Type[]? ArgumentsOf(Type type, Type definition) => type.GetInterfaces().Prepend(type)
        .FirstOrDefault(candidate => candidate.IsGenericType && candidate.GetGenericTypeDefinition() == definition)?.GenericTypeArguments;

    public static IEnumerable<Type> SelfAndBases(Type type)
    {
        for (var current = type; current is not null && current != typeof(object); current = current.BaseType)
        {
            yield return current;
        }
    }

    /// <summary>The field behind a property, by the compiler's name for it or by EF Core's conventions.</summary>
    public static FieldInfo? BackingField(PropertyInfo property)
    {
        var camel = char.ToLowerInvariant(property.Name[0]) + property.Name[1..];
        string[] names = [$"<{property.Name}>k__BackingField", "_" + camel, "_" + property.Name, camel, "m_" + camel];
        return SelfAndBases(property.DeclaringType!)
            .SelectMany(type => names.Select(name => type.GetField(name, AnyInstance)))
            .FirstOrDefault(field => field is not null && Holds(field.FieldType));

        bool Holds(Type stored) =>
            property.PropertyType.IsAssignableFrom(stored)
            || (ElementOf(stored) is { } element && element == ElementOf(property.PropertyType));
    }

    public static Func<object, object?> CompileGetter(MemberInfo member)
    {
        var owner = Expression.Parameter(typeof(object));
        var value = Expression.MakeMemberAccess(Expression.Convert(owner, member.DeclaringType!), member);
        var box = value.Type == typeof(int) || value.Type == typeof(bool) ? typeof(Boxes).GetMethod(nameof(Boxes.Of), [value.Type]) : null;
        return Expression.Lambda<Func<object, object?>>(Expression.Convert(value, typeof(object), box), owner).Compile();
    }

    /// <summary>A setter that, for a struct, changes the boxed value itself.</summary>
    public static Action<object, object?> CompileSetter(PropertyInfo property)
    {
        var owner = Expression.Parameter(typeof(object));
        var value = Expression.Parameter(typeof(object));
        var type = property.DeclaringType!;
        var typed = type.IsValueType ? Expression.Unbox(owner, type) : Expression.Convert(owner, type);
        var call = Expression.Call(typed, property.SetMethod!, Expression.Convert(value, property.PropertyType));
        return Expression.Lambda<Action<object, object?>>(call, owner, value).Compile();
    }
}
