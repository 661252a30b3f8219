using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Prebind.CodeFixes.Scaffolds;

namespace Prebind.CodeFixes;

/// <summary>Converts a scaffolded Edit page model. It offers nothing where a handler holds code that it does not understand.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class ScaffoldCodeFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds => ["PB0006"];

    /// <summary>Not the batch fixer: under <c>dotnet format</c> that does nothing if the first page cannot be converted.</summary>
    /// <returns>A provider that converts each page that it can.</returns>
    public override FixAllProvider GetFixAllProvider() =>
        FixAllProvider.Create((context, document, diagnostics) => ConvertAsync(document, diagnostics, context.CancellationToken));

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await ConvertAsync(context.Document, context.Diagnostics, context.CancellationToken).ConfigureAwait(false) is { } converted)
        {
            var action = CodeAction.Create("Convert the page to Prebind", _ => Task.FromResult(converted), "PB0006");
            context.RegisterCodeFix(action, context.Diagnostics);
        }
    }

    private static async Task<Document?> ConvertAsync(Document document, ImmutableArray<Diagnostic> diagnostics, CancellationToken token)
    {
        var model = (await document.GetSemanticModelAsync(token).ConfigureAwait(false))!;
        var root = (CompilationUnitSyntax)await model.SyntaxTree.GetRootAsync(token).ConfigureAwait(false);
        var pages = diagnostics
            .Select(diagnostic => root.FindNode(diagnostic.Location.SourceSpan).FirstAncestorOrSelf<ClassDeclarationSyntax>())
            .OfType<ClassDeclarationSyntax>().Distinct()
            .Select(type => ScaffoldedPage.Read(type, model)).OfType<ScaffoldedPage>().ToList();
        if (pages.Count == 0)
        {
            return null;
        }

        var text = await document.GetTextAsync(token).ConfigureAwait(false);
        var writer = new PageWriter(text);
        var changes = pages.SelectMany(writer.Convert).ToList();
        if (pages.Exists(page => model.LookupNamespacesAndTypes(page.Property.SpanStart, name: "FromDbAttribute").IsEmpty))
        {
            changes.Add(writer.AddUsing(root));
        }

        return document.WithText(text.WithChanges(changes.OrderBy(change => change.Span.Start)));
    }
}
