using System.Reflection;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>
/// The properties and methods that a page, or a class of global hooks, declares or inherits from the app's own base classes.
/// </summary>
internal sealed class PageMembers
{
    private const BindingFlags Declared = ClrTypes.AnyInstance | BindingFlags.DeclaredOnly;

    private readonly Dictionary<string, (PropertyInfo Info, bool AllowsNull)> _properties;

    public PageMembers(Type type)
    {
        Type = type;
        Properties = [.. OwnTypes(type).Reverse().SelectMany(own => own.GetProperties(Declared).OrderBy(property => property.MetadataToken))
            .GroupBy(property => property.Name).Select(overrides => overrides.Last())];
        _properties = Properties.Where(
            property => property is { SetMethod: not null, GetMethod: not null } && property.GetIndexParameters().Length == 0)
            .DistinctBy(property => property.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(property => property.Name, property => (property, AllowsNull(property)), StringComparer.OrdinalIgnoreCase);
    }

    public Type Type { get; }

    public PropertyInfo[] Properties { get; }

    /// <summary>The methods, an overridden one once, each with the depth of the class that first declared it.</summary>
    public IEnumerable<(MethodInfo Method, int Depth)> Methods => OwnTypes(Type)
        .SelectMany(own => own.GetMethods(Declared | BindingFlags.Static))
        .DistinctBy(method => method.GetBaseDefinition())
        .Select(method => (method, OwnTypes(method.GetBaseDefinition().DeclaringType!).Count()));

    public static bool AllowsNull(PropertyInfo property) =>
        new NullabilityInfoContext().Create(property).WriteState != NullabilityState.NotNull;

    public static bool AllowsNull(ParameterInfo parameter) =>
        new NullabilityInfoContext().Create(parameter).WriteState != NullabilityState.NotNull;

    /// <summary>Whether a member or parameter has one of Prebind's attributes.</summary>
    public static bool IsMarked(object[] attributes) => attributes.Any(attribute => attribute
        is FromDbAttribute or BindOntoAttribute or FromModelAttribute or KeepInSessionAttribute
        or PreloadAttribute or BeforeRenderAttribute);

    public PropertyInfo? Find(string name) => _properties.GetValueOrDefault(name).Info;

    public string? NameOf(object page, object value) => _properties.Values.FirstOrDefault(property =>
        property.Info.PropertyType.IsInstanceOfType(value) && property.Info.GetValue(page) == value).Info?.Name;

    /// <summary>Sets the property of this name, if there is one that the value fits. False for a null that it does not allow.</summary>
    public bool TryAssign(object page, string name, object? value)
    {
        if (_properties.TryGetValue(name, out var property)
            && (value is null ? property.AllowsNull : property.Info.PropertyType.IsInstanceOfType(value)))
        {
            property.Info.SetValue(page, value);
        }

        return value is not null || property.Info is null || property.AllowsNull;
    }

    private static IEnumerable<Type> OwnTypes(Type type) =>
        ClrTypes.SelfAndBases(type).TakeWhile(own => own.Assembly.GetName().Name != "Microsoft.AspNetCore.Mvc.RazorPages");
}
