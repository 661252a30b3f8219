using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Prebind.Analyzers;

/// <summary>Finds a call of <c>AddPrebind</c> that is sure to leave <c>Strict</c> unset.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class StrictAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.StrictIsUnset];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(Check, OperationKind.Invocation);
    }

    private static void Check(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (call.TargetMethod is not { Name: "AddPrebind", ContainingAssembly.Name: "Prebind" }
            || call.Syntax is not InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax member })
        {
            return;
        }

        var configure = call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == "configure")?.Value;
        if (configure is not null && !MaySetStrict(configure) && !IsConfiguredElsewhere(context))
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.StrictIsUnset, member.Name.GetLocation()));
        }
    }

    /// <summary>A lambda that hands the options on, as to the configuration's <c>Bind</c>, may have it set there.</summary>
    private static bool MaySetStrict(IOperation configure)
    {
        if (configure is not IDelegateCreationOperation { Target: IAnonymousFunctionOperation lambda })
        {
            return configure.ConstantValue is not { HasValue: true, Value: null };
        }

        return lambda.Descendants().OfType<IParameterReferenceOperation>()
            .Where(use => SymbolEqualityComparer.Default.Equals(use.Parameter, lambda.Symbol.Parameters[0]))
            .Any(use => use.Parent is not (IInvocationOperation or IPropertyReferenceOperation { Property.Name: not "Strict" }));
    }

    // By syntax, since a diagnostic that waits for the end of the compilation can have no code fix.
    private static bool IsConfiguredElsewhere(OperationAnalysisContext context) => context.Compilation.SyntaxTrees
        .SelectMany(tree => tree.GetRoot(context.CancellationToken).DescendantNodes())
        .Any(node => node is AssignmentExpressionSyntax { Left: MemberAccessExpressionSyntax { Name.Identifier.Text: "Strict" } }
            || (node is GenericNameSyntax name && IsSetup(name.Identifier.Text)
                && name.TypeArgumentList.Arguments.Last().ToString().EndsWith("PrebindOptions", StringComparison.Ordinal)));

    private static bool IsSetup(string name) => name is "AddOptions" or "Configure" or "PostConfigure" or "ConfigureAll";
}
