using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Prebind.CodeFixes.Scaffolds;

/// <summary>An Edit page model that holds nothing but what the scaffolder writes.</summary>
internal sealed class ScaffoldedPage(PropertyDeclarationSyntax property, GetHandler get, PostHandler post, MethodDeclarationSyntax? unused)
{
    private const string PageModel = "Microsoft.AspNetCore.Mvc.RazorPages.PageModel";

    public PropertyDeclarationSyntax Property => property;

    public GetHandler Get => get;

    public PostHandler Post => post;

    /// <summary>The method that tells whether the row still exists, where only the POST handler calls it.</summary>
    public MethodDeclarationSyntax? Unused => unused;

    /// <summary>Null where converting could change what the page does in any other way than Prebind means to.</summary>
    public static ScaffoldedPage? Read(ClassDeclarationSyntax declaration, SemanticModel model)
    {
        var methods = declaration.Members.OfType<MethodDeclarationSyntax>().ToList();
        if (model.GetDeclaredSymbol(declaration) is not INamedTypeSymbol { DeclaringSyntaxReferences.Length: 1 } type
            || declaration.Members.Any(member => member.ContainsDirectives) || !HasOnlyTwoHandlers(type)
            || HandlerOf(methods, "OnGetAsync") is not { } onGet || HandlerOf(methods, "OnPostAsync") is not { } onPost
            || PostHandler.Read(onPost, model) is not { } post)
        {
            return null;
        }

        var property = declaration.Members.OfType<PropertyDeclarationSyntax>().FirstOrDefault(own => own.Identifier.Text == post.Entity);
        if (property is null || !IsPlainlyBound(property) || model.GetTypeInfo(property.Type).Type is not { } entity
            || GetHandler.Read(onGet, post, entity, model) is not { } get)
        {
            return null;
        }

        // A list's hook is named for it, and would fill a property of its name.
        var taken = type.SelfAndBases().SelectMany(own => own.GetMembers()).Select(member => member.Name);
        var wanted = get.Lists.SelectMany(list => new[] { list.Name, HookFor(list.Name) });
        if (wanted.Intersect(taken, StringComparer.OrdinalIgnoreCase).Any() || post.Lists.Except(get.Lists.Select(Plain)).Any())
        {
            return null;
        }

        var calls = declaration.DescendantNodes().OfType<IdentifierNameSyntax>().Count(name => name.Identifier.Text == post.Exists);
        var exists = methods.Find(method => method.Identifier.Text == post.Exists);
        var isPrivate = exists is not null && model.GetDeclaredSymbol(exists)!.DeclaredAccessibility == Accessibility.Private;
        return new ScaffoldedPage(property, get, post, isPrivate && calls == 1 ? exists : null);
    }

    /// <summary>The name of the hook that supplies a list. Prebind takes <c>Load</c> off only before a capital.</summary>
    public static string HookFor(string list) => $"Load{char.ToUpperInvariant(list[0])}{list.Substring(1)}";

    private static (string, string) Plain((string Name, ObjectCreationExpressionSyntax Value) list) => (list.Name, list.Value.Plain());

    /// <summary>The entity would be loaded and bound for any other handler too, and a page filter would meet it loaded.</summary>
    private static bool HasOnlyTwoHandlers(INamedTypeSymbol type)
    {
        var own = type.SelfAndBases().TakeWhile(candidate => candidate.ToDisplayString() != PageModel).ToList();
        var handlers = own.SelectMany(one => one.GetMembers()).OfType<IMethodSymbol>()
            .Where(method => method.DeclaredAccessibility == Accessibility.Public)
            .Where(method => method.Name.StartsWith("On", StringComparison.Ordinal));
        return own[own.Count - 1].BaseType is not null && handlers.Count() == 2;
    }

    private static MethodDeclarationSyntax? HandlerOf(List<MethodDeclarationSyntax> methods, string name) => methods.Find(method =>
        method.Identifier.Text == name && method is { Body: not null, AttributeLists.Count: 0 }
        && method.Modifiers.Select(modifier => modifier.Text).SequenceEqual(["public", "async"])
        && method.ParameterList.Parameters.All(parameter => parameter is { AttributeLists.Count: 0, Default: null }));

    /// <summary>A nullable property would show an empty form where the handler has answered with a 404.</summary>
    private static bool IsPlainlyBound(PropertyDeclarationSyntax property) =>
        property.AttributeLists.Count == 1 && property.AttributeLists[0].Plain() == "[BindProperty]"
        && property.Type is not NullableTypeSyntax && property.AccessorList.Plain() == "{get;set;}";
}
