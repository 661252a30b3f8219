using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Editing;

namespace Prebind.CodeFixes;

/// <summary>Corrects a misspelled path or handler, and removes a <c>[BindProperty]</c> beside <c>[BindOnto]</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class AttributeCodeFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds => ["PB0001", "PB0002", "PB0004"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            var node = root!.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);
            if (diagnostic.Id == "PB0004" && node.FirstAncestorOrSelf<AttributeSyntax>() is { } attribute)
            {
                Register("Remove [BindProperty]", editor => editor.RemoveNode(attribute));
            }
            else if (diagnostic.Properties.TryGetValue("Replacement", out var text) && text is not null)
            {
                var literal = SyntaxFactory.LiteralExpression(SyntaxKind.StringLiteralExpression, SyntaxFactory.Literal(text));
                Register($"Change to \"{text}\"", editor => editor.ReplaceNode(node, literal.WithTriviaFrom(node)));
            }

            void Register(string title, Action<DocumentEditor> edit) => context.RegisterCodeFix(
                CodeAction.Create(
                    title,
                    async cancellation =>
                    {
                        var editor = await DocumentEditor.CreateAsync(context.Document, cancellation).ConfigureAwait(false);
                        edit(editor);
                        return editor.GetChangedDocument();
                    },
                    diagnostic.Id),
                diagnostic);
        }
    }
}
