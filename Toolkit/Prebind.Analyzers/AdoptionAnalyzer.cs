using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Prebind.Analyzers;

/// <summary>Finds pages that would gain from Prebind, and apps that use it without setting it up.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class AdoptionAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.PostedEntityReplacesRow, Rules.MissingSetup];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(CheckUpdate, OperationKind.Invocation);
        context.RegisterCompilationStartAction(WatchSetup);
    }

    private static void CheckUpdate(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        var replacesRow = call.TargetMethod.Name is "Attach" or "Update"
            || (call.TargetMethod.Name == "Entry"
                && call.Parent is IPropertyReferenceOperation { Property.Name: "State", Parent: ISimpleAssignmentOperation assignment }
                && assignment.Value is IFieldReferenceOperation { Field.Name: "Modified" });
        var isEntityFramework = call.TargetMethod.ContainingNamespace.ToDisplayString() == "Microsoft.EntityFrameworkCore";
        if (!replacesRow || !isEntityFramework || call.Arguments.Length != 1)
        {
            return;
        }

        var entity = call.Arguments[0].Value is IConversionOperation conversion ? conversion.Operand : call.Arguments[0].Value;
        if (entity is IPropertyReferenceOperation { Property: { } property } && property.Attribute(Symbols.BindProperty) is not null)
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.PostedEntityReplacesRow, call.Syntax.GetLocation(), property.Name));
        }
    }

    private static void WatchSetup(CompilationStartAnalysisContext start)
    {
        var setups = new ConcurrentBag<Location>();
        var usesPrebind = false;
        var addsPrebind = false;
        start.RegisterOperationAction(
            context =>
            {
                var name = (context.Operation as IInvocationOperation)?.TargetMethod.Name;
                if (name == "AddRazorPages")
                {
                    setups.Add(context.Operation.Syntax.GetLocation());
                }
                else if (name is "AddPrebind" or "AddPrebindAutoMapper")
                {
                    addsPrebind = true;
                }
                else if ((context.Operation as IAttributeOperation)?.Operation.Type?.ContainingAssembly?.Name == "Prebind")
                {
                    usesPrebind = true;
                }
            },
            OperationKind.Invocation,
            OperationKind.Attribute);
        start.RegisterCompilationEndAction(context =>
        {
            if (usesPrebind && !addsPrebind && setups.TryPeek(out var location))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.MissingSetup, location));
            }
        });
    }
}
