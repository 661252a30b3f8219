using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Prebind.CodeFixes.Scaffolds;

/// <summary>A GET handler that loads the entity by its key, answers with a 404 where there is none, and fills select lists.</summary>
internal sealed class GetHandler(MethodDeclarationSyntax method, PostHandler post, ITypeSymbol entity, SemanticModel model)
{
    private const string Rendering = "Microsoft.AspNetCore.Mvc.Rendering";

    private string? _loadedInto;
    private bool _isAssigned;

    public MethodDeclarationSyntax Method => method;

    /// <summary>The name of the key in the URL.</summary>
    public string Key => method.ParameterList.Parameters[0].Identifier.Text;

    public List<string> Includes { get; } = [];

    public List<(string Name, ObjectCreationExpressionSyntax Value)> Lists { get; } = [];

    public static GetHandler? Read(MethodDeclarationSyntax method, PostHandler post, ITypeSymbol entity, SemanticModel model)
    {
        var handler = new GetHandler(method, post, entity, model);
        var steps = method.Body!.Statements;
        var isUnderstood = method.ParameterList.Parameters.Count == 1 && steps.LastOrDefault().Plain() == "returnPage();"
            && steps.Take(steps.Count - 1).All(handler.ReadStep) && handler._isAssigned;
        return isUnderstood ? handler : null;
    }

    /// <summary>For <c>m => m.Shelf.Room</c>, <c>Shelf.Room</c>.</summary>
    private static string? PathOf(SimpleLambdaExpressionSyntax lambda, SyntaxNode? body)
    {
        var steps = new List<string>();
        while (body is MemberAccessExpressionSyntax member)
        {
            steps.Insert(0, member.Name.Identifier.ValueText);
            body = member.Expression;
        }

        return steps.Count > 0 && body.Plain() == lambda.Parameter.Identifier.Text ? string.Join(".", steps) : null;
    }

    private bool ReadStep(StatementSyntax statement)
    {
        if (statement.AsViewData() is var (name, value))
        {
            return ReadList(name, value);
        }

        switch (statement)
        {
            case IfStatementSyntax { Else: null } check:
                return check.Statement.IsOnly("returnNotFound();") && IsNullCheck(check.Condition);
            case LocalDeclarationStatementSyntax { Declaration.Variables: { Count: 1 } variables }:
                return ReadLoad(variables[0].Identifier.Text, variables[0].Initializer?.Value);
            case ExpressionStatementSyntax { Expression: AssignmentExpressionSyntax { OperatorToken.Text: "=" } assignment }:
                _isAssigned = assignment.Left.Plain() == post.Entity
                    && (assignment.Right.Plain() == _loadedInto || ReadLoad(post.Entity, assignment.Right));
                return _isAssigned;
            default:
                return false;
        }
    }

    private bool ReadList(string name, ExpressionSyntax value)
    {
        if (value is not ObjectCreationExpressionSyntax list || list.UsesLocals(model)
            || list.DescendantNodes().OfType<AwaitExpressionSyntax>().Any()
            || model.GetTypeInfo(list).Type?.ToDisplayString() is not ($"{Rendering}.SelectList" or $"{Rendering}.MultiSelectList"))
        {
            return false;
        }

        var isNew = !Lists.Exists(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        Lists.Add((name, list));
        return isNew && SyntaxFacts.IsValidIdentifier(name);
    }

    private bool IsNullCheck(ExpressionSyntax condition)
    {
        if (condition is BinaryExpressionSyntax { OperatorToken.Text: "||" } either)
        {
            return IsNullCheck(either.Left) && IsNullCheck(either.Right);
        }

        var subject = (condition as BinaryExpressionSyntax)?.Left ?? (condition as IsPatternExpressionSyntax)?.Expression;
        return subject is not null && condition.Plain().Substring(subject.Plain().Length) is "==null" or "isnull"
            && (subject.Plain() == Key || subject.Plain() == _loadedInto || IsSet(subject));
    }

    private bool ReadLoad(string into, ExpressionSyntax? value)
    {
        var awaited = (value as AwaitExpressionSyntax)?.Expression;
        if (_loadedInto is not null || awaited.AsCall() is not ({ } query, { } name, { Count: 1 } arguments))
        {
            return false;
        }

        _loadedInto = into;
        var isByKey = name == "FindAsync"
            ? arguments[0].Plain() == Key
            : name is "FirstOrDefaultAsync" or "SingleOrDefaultAsync" && ComparesKey(arguments[0].Expression);
        return isByKey && ReadQuery(query);
    }

    private bool ReadQuery(ExpressionSyntax query)
    {
        if (IsSet(query) || query.AsCall() is not ({ } source, { } name, var arguments))
        {
            return IsSet(query);
        }

        if (name == "AsNoTracking")
        {
            return ReadQuery(source);
        }

        var lambda = arguments.Count == 1 ? arguments[0].Expression as SimpleLambdaExpressionSyntax : null;
        if (!ReadQuery(source) || name is not ("Include" or "ThenInclude") || lambda is null || PathOf(lambda, lambda.Body) is not { } path)
        {
            return false;
        }

        Includes.Add(name == "Include" ? path : $"{Includes[Includes.Count - 1]}.{path}");
        return true;
    }

    private bool IsSet(ExpressionSyntax expression) =>
        (expression is InvocationExpressionSyntax { ArgumentList.Arguments.Count: 0 } call ? call.Expression : expression)
            is MemberAccessExpressionSyntax member
        && member.Expression.Plain() == post.Context.Plain()
        && model.GetTypeInfo(expression).Type is INamedTypeSymbol { Name: "DbSet", TypeArguments.Length: 1 } set
        && SymbolEqualityComparer.Default.Equals(set.TypeArguments[0], entity);

    private bool ComparesKey(ExpressionSyntax predicate) =>
        predicate is SimpleLambdaExpressionSyntax { Body: BinaryExpressionSyntax { OperatorToken.Text: "==" } comparison } lambda
        && comparison.Right.Plain() == Key && PathOf(lambda, comparison.Left) is { } member && member == PrimaryKey();

    /// <summary>By attribute or convention. Only the running app knows one that is set in <c>OnModelCreating</c>.</summary>
    private string? PrimaryKey()
    {
        var properties = entity.SelfAndBases().SelectMany(type => type.GetMembers()).OfType<IPropertySymbol>().ToList();
        var marked = properties.FindAll(property => property.GetAttributes().Any(own => own.AttributeClass?.Name == "KeyAttribute"));
        if (marked.Count > 0 || entity.GetAttributes().Any(own => own.AttributeClass?.Name == "PrimaryKeyAttribute"))
        {
            return marked.Count == 1 ? marked[0].Name : null;
        }

        return (Named("Id") ?? Named(entity.Name + "Id"))?.Name;

        IPropertySymbol? Named(string name) => properties.Find(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
