using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Prebind.Diagnostics;

namespace Prebind.Analyzers;

/// <summary>Checks the arguments of Prebind's attributes.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class AttributeAnalyzer : DiagnosticAnalyzer
{
    /// <summary>The diagnostic property that holds the corrected text, for the code fix.</summary>
    private const string Replacement = "Replacement";

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics =>
        [Rules.UnknownMember, Rules.UnknownHandler, Rules.BindPropertyBesideBindOnto, Rules.UnsealedWithoutOnly];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterSyntaxNodeAction(Analyze, SyntaxKind.Attribute);
    }

    private static void Analyze(SyntaxNodeAnalysisContext context)
    {
        var syntax = (AttributeSyntax)context.Node;
        var name = context.SemanticModel.GetTypeInfo(syntax, context.CancellationToken).Type?.ToDisplayString();
        if (name is not (Symbols.BindOnto or Symbols.FromDb or Symbols.Preload or Symbols.BeforeRender)
            || context.SemanticModel.GetDeclaredSymbol(syntax.Parent!.Parent!, context.CancellationToken) is not { } member)
        {
            return;
        }

        var type = (member as IPropertySymbol)?.Type ?? (member as IParameterSymbol)?.Type;
        foreach (var (argument, literal, text) in TextsOf(syntax, context))
        {
            if (argument == "Handlers")
            {
                CheckHandler(context, member.ContainingType, literal, text);
            }
            else if (argument is "Only" or "Except" or "Include" && type is not null
                && MemberPaths.FindFault(type, text, argument == "Include", context.Compilation) is { } fault)
            {
                Report(context, Rules.UnknownMember, literal, fault.Corrected, argument, text,
                    fault.Owner, fault.Name, fault.Meant is null ? "" : $" Did you mean `{fault.Meant}`?");
            }
        }

        if (name == Symbols.BindOnto
            && member.Attribute(Symbols.BindProperty)?.ApplicationSyntaxReference?.GetSyntax(context.CancellationToken) is { } bindProperty)
        {
            Report(context, Rules.BindPropertyBesideBindOnto, bindProperty, null, member.Name);
        }

        if (name == Symbols.BindOnto && member.Attribute(name) is { } bindOnto
            && bindOnto.Argument("Sealed")?.Value is false && bindOnto.Argument("Only") is null)
        {
            Report(context, Rules.UnsealedWithoutOnly, syntax, null, member.Name);
        }
    }

    /// <summary>The constant strings in the attribute's array arguments, however the arrays are written.</summary>
    private static IEnumerable<(string Argument, ExpressionSyntax Literal, string Text)> TextsOf(
        AttributeSyntax attribute, SyntaxNodeAnalysisContext context) =>
        from argument in attribute.ArgumentList?.Arguments ?? default
        where argument.NameEquals is not null
        from element in argument.Expression.DescendantNodes().OfType<ExpressionSyntax>()
        where element.Parent is ExpressionElementSyntax or InitializerExpressionSyntax
        let text = context.SemanticModel.GetConstantValue(element, context.CancellationToken).Value as string
        where text is not null
        select (argument.NameEquals!.Name.Identifier.ValueText, element, text);

    private static void CheckHandler(SyntaxNodeAnalysisContext context, INamedTypeSymbol page, ExpressionSyntax literal, string text)
    {
        // Global hooks and base pages name handlers that other classes have.
        if (page.IsAbstract || !page.Inherits("Microsoft.AspNetCore.Mvc.RazorPages.PageModel"))
        {
            return;
        }

        var known = HandlersOf(page).Append("Get").ToList();
        if (!known.Concat(page.Subclasses(context.Compilation).SelectMany(HandlersOf)).Contains(text, StringComparer.OrdinalIgnoreCase))
        {
            var meant = Spelling.Closest(text.WithoutSuffix("Async"), known)
                ?? known.Find(handler => handler.Equals("Post" + text, StringComparison.OrdinalIgnoreCase));
            Report(context, Rules.UnknownHandler, literal, meant, text, page.Name, meant is null ? "" : $" Did you mean `{meant}`?");
        }
    }

    private static IEnumerable<string> HandlersOf(INamedTypeSymbol page) => page.AllMembers<IMethodSymbol>()
        .Where(method => method is { DeclaredAccessibility: Accessibility.Public, IsStatic: false, Name.Length: > 2 }
            && method.Name.StartsWith("On", StringComparison.Ordinal) && !method.Name.StartsWith("OnPageHandler", StringComparison.Ordinal))
        .Select(method => method.Name.Substring(2).WithoutSuffix("Async"));

    private static void Report(
        SyntaxNodeAnalysisContext context, DiagnosticDescriptor rule, SyntaxNode node, string? replacement, params object[] arguments) =>
        context.ReportDiagnostic(
            Diagnostic.Create(
                rule, node.GetLocation(), ImmutableDictionary<string, string?>.Empty.Add(Replacement, replacement), arguments));
}
