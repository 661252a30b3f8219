using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Prebind.CodeFixes.Scaffolds;

/// <summary>Matches the small pieces that the scaffolder's handlers are made of.</summary>
internal static class Syntax
{
    /// <summary>The code without white space, comments or <c>this.</c>, to compare.</summary>
    public static string Plain(this SyntaxNode? node) => string.Concat(node?.DescendantTokens()
        .Where(token => token.Parent is not (ThisExpressionSyntax or MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax }))
        .Select(token => token.Text) ?? []);

    public static IReadOnlyList<StatementSyntax> Statements(this StatementSyntax statement) =>
        statement is BlockSyntax block ? block.Statements : [statement];

    public static bool IsOnly(this StatementSyntax statement, string plain) =>
        statement.Statements() is { Count: 1 } own && own[0].Plain() == plain;

    /// <summary>For <c>receiver.Method(arguments)</c>.</summary>
    public static (ExpressionSyntax Receiver, string Name, IReadOnlyList<ArgumentSyntax> Arguments)? AsCall(this SyntaxNode? node) =>
        node is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax member } call
            ? (member.Expression, member.Name.Identifier.Text, call.ArgumentList.Arguments)
            : null;

    /// <summary>For <c>ViewData["Name"] = value;</c>.</summary>
    public static (string Name, ExpressionSyntax Value)? AsViewData(this StatementSyntax statement) =>
        statement is ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax assignment }
        && assignment.IsKind(SyntaxKind.SimpleAssignmentExpression)
        && assignment.Left is ElementAccessExpressionSyntax { ArgumentList.Arguments: { Count: 1 } keys } entry
        && entry.Expression.Plain() == "ViewData" && keys[0].Expression is LiteralExpressionSyntax { Token.Value: string name }
            ? (name, assignment.Right)
            : null;

    /// <summary>Whether it reads a local or a parameter of the handler that it stands in.</summary>
    public static bool UsesLocals(this SyntaxNode node, SemanticModel model) => node.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>()
        .Select(name => model.GetSymbolInfo(name).Symbol)
        .Where(symbol => symbol is ILocalSymbol or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Ordinary } })
        .SelectMany(symbol => symbol!.DeclaringSyntaxReferences)
        .Any(declaration => declaration.SyntaxTree == node.SyntaxTree && !node.Span.Contains(declaration.Span));

    public static IEnumerable<ITypeSymbol> SelfAndBases(this ITypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            yield return type;
        }
    }
}
