using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Prebind.CodeFixes.Scaffolds;

/// <summary>A POST handler that checks <c>ModelState</c>, attaches the entity, saves and redirects.</summary>
internal sealed class PostHandler(MethodDeclarationSyntax method)
{
    public MethodDeclarationSyntax Method => method;

    /// <summary>The name of the property that it attaches.</summary>
    public string Entity { get; private set; } = "";

    public ExpressionSyntax Context { get; private set; } = null!;

    public ExpressionSyntax Redirect { get; private set; } = null!;

    /// <summary>The name of the method that its <c>catch</c> asks whether the row still exists.</summary>
    public string? Exists { get; private set; }

    /// <summary>The select lists that it fills again for an invalid form.</summary>
    public List<(string Name, string Value)> Lists { get; } = [];

    public static PostHandler? Read(MethodDeclarationSyntax method, SemanticModel model)
    {
        var handler = new PostHandler(method);
        var steps = method.Body!.Statements;
        var isUnderstood = steps.Count == 4 && handler.ReadCheck(steps[0]) && handler.ReadAttach(steps[1], model)
            && handler.ReadSave(steps[2]) && handler.ReadRedirect(steps[3], model);
        return isUnderstood ? handler : null;
    }

    private bool ReadCheck(StatementSyntax statement)
    {
        if (statement is not IfStatementSyntax { Else: null } check || check.Condition.Plain() != "!ModelState.IsValid")
        {
            return false;
        }

        var steps = check.Statement.Statements();
        Lists.AddRange(steps.Select(step => step.AsViewData()).Where(list => list is not null)
            .Select(list => (list!.Value.Name, list.Value.Value.Plain())));
        return steps.Count == Lists.Count + 1 && steps[steps.Count - 1].Plain() == "returnPage();";
    }

    private bool ReadAttach(StatementSyntax statement, SemanticModel model)
    {
        var invocation = statement.DescendantNodes().OfType<InvocationExpressionSyntax>().FirstOrDefault();
        if (invocation.AsCall() is not ({ } receiver, { } name, { Count: 1 } arguments))
        {
            return false;
        }

        Entity = arguments[0].Plain();
        Context = !IsContext(receiver, model) && receiver is MemberAccessExpressionSyntax set ? set.Expression : receiver;
        var rest = name == "Update" ? ";" : ".State=EntityState.Modified;";
        return name is "Attach" or "Entry" or "Update" && statement.Plain() == invocation.Plain() + rest
            && IsContext(Context, model) && !Context.UsesLocals(model);
    }

    private bool ReadSave(StatementSyntax statement)
    {
        var save = $"await{Context.Plain()}.SaveChangesAsync();";
        if (statement is not TryStatementSyntax { Finally: null, Catches.Count: 1 } attempt)
        {
            return statement.Plain() == save;
        }

        var clause = attempt.Catches[0];
        return attempt.Block.IsOnly(save) && clause.Filter is null && clause.Declaration.Plain() == "(DbUpdateConcurrencyException)"
            && ReadCatch(clause.Block.Statements);
    }

    /// <summary>Answers with a 404 where the row is gone, and else throws again.</summary>
    private bool ReadCatch(SyntaxList<StatementSyntax> steps)
    {
        if (steps.FirstOrDefault() is not IfStatementSyntax check
            || check.Condition is not PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } negation
            || negation.Operand is not InvocationExpressionSyntax { Expression: IdentifierNameSyntax exists })
        {
            return false;
        }

        Exists = exists.Identifier.Text;
        var otherwise = steps.Skip(1).Concat(check.Else?.Statement.Statements() ?? []).Select(step => step.Plain());
        return Exists.EndsWith("Exists", StringComparison.Ordinal) && check.Statement.IsOnly("returnNotFound();")
            && otherwise.SequenceEqual(["throw;"]);
    }

    private bool ReadRedirect(StatementSyntax statement, SemanticModel model)
    {
        if (statement is not ReturnStatementSyntax { Expression: InvocationExpressionSyntax call })
        {
            return false;
        }

        Redirect = call;
        return call.Expression.Plain() is "RedirectToPage" or "Redirect" or "LocalRedirect" && !call.UsesLocals(model);
    }

    private static bool IsContext(ExpressionSyntax expression, SemanticModel model) =>
        model.GetTypeInfo(expression).Type.SelfAndBases().Any(type => type.ToDisplayString() == "Microsoft.EntityFrameworkCore.DbContext");
}
