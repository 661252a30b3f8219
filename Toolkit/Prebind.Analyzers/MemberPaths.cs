using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Prebind.Diagnostics;

namespace Prebind.Analyzers;

/// <summary>Follows a path through symbols, as the library follows it through types at start-up.</summary>
internal static class MemberPaths
{
    private static readonly Regex Segment = new(@"(?<name>[^.\[]+)(?<index>\[.*?\](?=$|[.\[]))*");

    /// <summary>The first name on the path that its type lacks, or null.</summary>
    public static (string Owner, string Name, string? Meant, string? Corrected)? FindFault(
        ITypeSymbol type, string path, bool isInclude, Compilation compilation)
    {
        var comparer = isInclude ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        type = ElementOf(type);
        foreach (Match segment in Segment.Matches(path, path.StartsWith("[]", StringComparison.Ordinal) ? 2 : 0))
        {
            var name = segment.Groups["name"];
            if (name.Value == "_remove" || type.TypeKind is TypeKind.TypeParameter or TypeKind.Error)
            {
                return null;
            }

            var property = PropertiesOf(type).FirstOrDefault(IsNamed)
                ?? (isInclude ? null : type.Subclasses(compilation).SelectMany(PropertiesOf).FirstOrDefault(IsNamed));
            if (property is null)
            {
                var meant = Spelling.Closest(name.Value, PropertiesOf(type).Select(own => own.Name));
                var mended = meant is null ? null : path.Remove(name.Index, name.Length).Insert(name.Index, meant);
                return (type.Name, name.Value, meant, mended);
            }

            type = ElementOf(property.Type);

            bool IsNamed(IPropertySymbol candidate) => comparer.Equals(candidate.Name, name.Value)
                || (!isInclude && candidate.GetAttributes()
                    .Any(attribute =>
                        attribute.AttributeClass?.Name is "ModelBinderAttribute" or "FromFormAttribute" or "FromQueryAttribute"
                        && comparer.Equals(attribute.Argument("Name")?.Value as string, name.Value)));
        }

        return null;
    }

    private static IEnumerable<IPropertySymbol> PropertiesOf(ITypeSymbol type) =>
        type.AllMembers<IPropertySymbol>()
            .Where(property => property is { DeclaredAccessibility: Accessibility.Public, IsStatic: false, IsIndexer: false });

    /// <summary>
    /// What the next name is looked up in: the value of a nullable, the element of a collection, or the value of a dictionary.
    /// </summary>
    private static ITypeSymbol ElementOf(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => ElementOf(array.ElementType),
        INamedTypeSymbol { IsGenericType: true, Name: "Nullable" or "KeyValuePair" or "IEnumerable" } named =>
            ElementOf(named.TypeArguments.Last()),
        { SpecialType: not SpecialType.System_String } when type.AllInterfaces.FirstOrDefault(own =>
            own.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
                && !SymbolEqualityComparer.Default.Equals(own.TypeArguments[0], type)) is { } items => ElementOf(items),
        _ => type,
    };
}
