using Microsoft.CodeAnalysis;

namespace Prebind.Analyzers;

internal static class Symbols
{
    public const string BindOnto = "Prebind.BindOntoAttribute";
    public const string FromDb = "Prebind.FromDbAttribute";
    public const string FromModel = "Prebind.FromModelAttribute";
    public const string Preload = "Prebind.PreloadAttribute";
    public const string BeforeRender = "Prebind.BeforeRenderAttribute";
    public const string BindProperty = "Microsoft.AspNetCore.Mvc.BindPropertyAttribute";

    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.ToDisplayString() == name);

    public static TypedConstant? Argument(this AttributeData attribute, string name) =>
        attribute.NamedArguments.Where(argument => argument.Key == name && !argument.Value.IsNull)
            .Select(argument => (TypedConstant?)argument.Value).FirstOrDefault();

    public static IEnumerable<ITypeSymbol> SelfAndBases(this ITypeSymbol type)
    {
        for (var current = type; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    public static bool Inherits(this ITypeSymbol type, string name) => type.SelfAndBases().Any(own => own.ToDisplayString() == name);

    public static IEnumerable<T> AllMembers<T>(this ITypeSymbol type) =>
        type.SelfAndBases().SelectMany(own => own.GetMembers()).OfType<T>();

    public static string WithoutSuffix(this string name, string suffix) =>
        name.EndsWith(suffix, StringComparison.Ordinal) ? name.Substring(0, name.Length - suffix.Length) : name;

    /// <summary>The types of the project that derive from this one.</summary>
    public static IEnumerable<INamedTypeSymbol> Subclasses(this ITypeSymbol type, Compilation compilation) =>
        TypesIn(compilation.Assembly.GlobalNamespace)
            .Concat(type.ContainingAssembly is { } home && !SymbolEqualityComparer.Default.Equals(home, compilation.Assembly)
                ? TypesIn(home.GlobalNamespace)
                : [])
            .Where(candidate => candidate.BaseType?.SelfAndBases()
                .Any(parent => SymbolEqualityComparer.Default.Equals(parent.OriginalDefinition, type.OriginalDefinition)) == true);

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) =>
        container.GetMembers().OfType<INamespaceOrTypeSymbol>()
            .SelectMany(member => member is INamedTypeSymbol type ? TypesIn(type).Append(type) : TypesIn(member));
}
