using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Prebind.CodeFixes;

/// <summary>Turns <c>Strict</c> on in a call of <c>AddPrebind</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class StrictCodeFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds => ["PB0008"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        if (root!.FindNode(context.Span).FirstAncestorOrSelf<InvocationExpressionSyntax>() is { ArgumentList: { } arguments })
        {
            var changed = context.Document.WithSyntaxRoot(root.ReplaceNode(arguments, WithStrict(arguments)));
            context.RegisterCodeFix(CodeAction.Create("Turn Strict on", _ => Task.FromResult(changed), "PB0008"), context.Diagnostics);
        }
    }

    private static ArgumentListSyntax WithStrict(ArgumentListSyntax arguments)
    {
        var last = arguments.Arguments.LastOrDefault()?.Expression;
        if (last is LambdaExpressionSyntax lambda)
        {
            return arguments.ReplaceNode(lambda, WithStrict(lambda));
        }

        var strict = ParseExpression("options => options.Strict = true");
        return last is LiteralExpressionSyntax ? arguments.ReplaceNode(last, strict) : arguments.AddArguments(Argument(strict));
    }

    private static LambdaExpressionSyntax WithStrict(LambdaExpressionSyntax lambda)
    {
        var parameter = lambda.DescendantNodes().OfType<ParameterSyntax>().First();
        var strict = ParseStatement($"{parameter.Identifier.Text}.Strict = true;").WithTrailingTrivia(ElasticMarker);
        var block = lambda.Block ?? Block(ExpressionStatement(lambda.ExpressionBody!.WithoutTrivia()));
        return lambda.WithBody(block.WithStatements(block.Statements.Insert(0, strict))).WithAdditionalAnnotations(Formatter.Annotation);
    }
}
