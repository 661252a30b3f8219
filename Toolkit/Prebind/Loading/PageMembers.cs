using System.Collections.Concurrent;
using System.Reflection;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>
/// The properties and methods that a page, or a class of global hooks, declares or inherits from the app's own base classes.
/// </summary>
internal sealed class PageMembers
{
    private const BindingFlags Declared = ClrTypes.AnyInstance | BindingFlags.DeclaredOnly;

    private readonly Dictionary<string, PropertyInfo> _properties;
    private readonly ConcurrentDictionary<PropertyInfo, bool> _allowsNull = new();

    public PageMembers(Type type)
    {
        Type = type;
        Properties = [.. OwnTypes(type).Reverse().SelectMany(own => own.GetProperties(Declared).OrderBy(property => property.MetadataToken))
            .GroupBy(property => property.Name).Select(overrides => overrides.Last())];
        _properties = Properties.Where(
            property => property is { SetMethod: not null, GetMethod: not null } && property.GetIndexParameters().Length == 0)
            .DistinctBy(property => property.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(property => property.Name, StringComparer.OrdinalIgnoreCase);
    }

    public Type Type { get; }

    public PropertyInfo[] Properties { get; }

    /// <summary>The methods, an overridden one once, each with the depth of the class that first declared it.</summary>
    public IEnumerable<(MethodInfo Method, int Depth)> Methods => OwnTypes(Type)
        .SelectMany(own => own.GetMethods(Declared | BindingFlags.Static))
        .DistinctBy(method => method.GetBaseDefinition())
        .Select(method => (method, OwnTypes(method.GetBaseDefinition().DeclaringType!).Count()));

    /// <summary>Where nullable reference types are off, a member that is loaded or bound is required, and any other is optional.</summary>
    public static bool AllowsNull(PropertyInfo property) => AllowsNull(new NullabilityInfoContext().Create(property), property);

    public static bool AllowsNull(ParameterInfo parameter) => AllowsNull(new NullabilityInfoContext().Create(parameter), parameter);

    /// <summary>Whether a member or parameter has one of Prebind's attributes.</summary>
    public static bool IsMarked(object[] attributes) => attributes.Any(attribute => attribute
        is FromDbAttribute or BindOntoAttribute or FromModelAttribute or KeepInSessionAttribute
        or PreloadAttribute or BeforeRenderAttribute);

    public PropertyInfo? Find(string name) => _properties.GetValueOrDefault(name);

    public string? NameOf(object page, object value)
    {
        foreach (var (name, property) in _properties)
        {
            if (property.PropertyType.IsInstanceOfType(value) && property.GetValue(page) == value)
            {
                return name;
            }
        }

        return null;
    }

    /// <summary>Sets the property of this name, if there is one that the value fits. False for a null that it does not allow.</summary>
    public bool TryAssign(object page, string name, object? value)
    {
        if (Find(name) is not { } property)
        {
            return true;
        }

        var fits = value is null ? _allowsNull.GetOrAdd(property, AllowsNull) : property.PropertyType.IsInstanceOfType(value);
        if (fits)
        {
            property.SetValue(page, value);
        }

        return fits || value is not null;
    }

    private static bool AllowsNull(NullabilityInfo nullability, ICustomAttributeProvider member) =>
        nullability.WriteState == NullabilityState.Unknown
            ? !member.GetCustomAttributes(inherit: true).Any(attribute => attribute is FromDbAttribute or BindOntoAttribute)
            : nullability.WriteState == NullabilityState.Nullable;

    private static IEnumerable<Type> OwnTypes(Type type) =>
        ClrTypes.SelfAndBases(type).TakeWhile(own => own.Assembly.GetName().Name != "Microsoft.AspNetCore.Mvc.RazorPages");
}
