using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Prebind.CodeFixes.Scaffolds;

/// <summary>Rewrites a scaffolded page as docs/converting.md does. It changes text, so that all else stays as it was written.</summary>
internal sealed class PageWriter(SourceText text)
{
    private static readonly string[] OverpostingAdvice = ["overposting", "aka.ms/RazorPagesCRUD", "go.microsoft.com/fwlink"];

    private readonly string _newLine = text.Lines[0].EndIncludingLineBreak - text.Lines[0].End == 2 ? "\r\n" : "\n";

    public IEnumerable<TextChange> Convert(ScaffoldedPage page)
    {
        var (get, post) = (page.Get, page.Post);
        yield return new TextChange(page.Property.AttributeLists[0].Span, $"[FromDb{ArgumentsOf(get)}, BindOnto]");

        var indent = IndentOf(post.Method);
        var step = indent.IndexOf('\t') < 0 ? "    " : "\t";
        var hooks = get.Lists.Select(list => Lines(
            "", $"{indent}[BeforeRender]", $"{indent}public {list.Value.Type} {ScaffoldedPage.HookFor(list.Name)}() => {list.Value};"));
        yield return new TextChange(get.Method.FullSpan, string.Concat(hooks));

        var comments = post.Method.GetLeadingTrivia().ToFullString().Split('\n').Select(line => line.TrimEnd())
            .Where(line => line.Length > 0 && !OverpostingAdvice.Any(line.Contains));
        yield return new TextChange(post.Method.FullSpan, Lines(
        [
            "",
            .. comments,
            $"{indent}public async {post.Method.ReturnType} OnPostAsync() =>",
            $"{indent}{step}await this.TrySaveAsync({post.Context}) ? {post.Redirect} : Page();",
        ]));
        if (page.Unused is not null)
        {
            yield return new TextChange(page.Unused.FullSpan, "");
        }
    }

    public TextChange AddUsing(CompilationUnitSyntax root)
    {
        var position = root.Usings.LastOrDefault()?.FullSpan.End ?? root.Externs.LastOrDefault()?.FullSpan.End ?? 0;
        return new TextChange(new TextSpan(position, 0), Lines("using Prebind;"));
    }

    private static string ArgumentsOf(GetHandler get)
    {
        var arguments = new List<string>();
        if (get.Key != "id")
        {
            arguments.Add($"Key = \"{get.Key}\"");
        }

        var includes = get.Includes.Where(path => !get.Includes.Exists(other => other.StartsWith(path + ".", StringComparison.Ordinal)));
        if (get.Includes.Count > 0)
        {
            arguments.Add($"Include = [{string.Join(", ", includes.Distinct().Select(path => $"\"{path}\""))}]");
        }

        return arguments.Count == 0 ? "" : $"({string.Join(", ", arguments)})";
    }

    private string IndentOf(SyntaxNode node) =>
        new([.. text.Lines.GetLineFromPosition(node.SpanStart).ToString().TakeWhile(char.IsWhiteSpace)]);

    private string Lines(params string[] lines) => string.Concat(lines.Select(line => line + _newLine));
}
