using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Prebind.Analyzers;

/// <summary>Finds hooks that wait for each other.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class HookCycleAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.HookCycle];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        foreach (var phase in new[] { Symbols.Preload, Symbols.BeforeRender })
        {
            var hooks = type.AllMembers<IMethodSymbol>().Where(method => method.Attribute(phase) is not null)
                .Select(method => new Hook(method, phase)).ToList();
            var reported = new HashSet<Hook>();
            foreach (var hook in hooks.Where(hook => SymbolEqualityComparer.Default.Equals(hook.Method.ContainingType, type)))
            {
                if (!reported.Contains(hook) && FindCycle([hook], hooks, []) is { } cycle)
                {
                    reported.UnionWith(cycle);
                    context.ReportDiagnostic(Diagnostic.Create(
                        Rules.HookCycle, hook.Method.Locations[0], hook.Method.Name,
                        string.Join(" -> ", cycle.Append(hook).Select(step => step.Method.Name))));
                }
            }
        }
    }

    private static Hook[]? FindCycle(Hook[] chain, List<Hook> hooks, HashSet<Hook> seen)
    {
        foreach (var supplier in hooks.Where(supplier => chain.Last().Needs(supplier) && chain.All(supplier.RunsWith)))
        {
            if (supplier == chain[0])
            {
                return chain;
            }

            if (seen.Add(supplier) && FindCycle([.. chain, supplier], hooks, seen) is { } cycle)
            {
                return cycle;
            }
        }

        return null;
    }

    private sealed class Hook(IMethodSymbol method, string phase)
    {
        private readonly string? _name = method.ReturnsVoid ? null
            : method.Attribute(phase)!.Argument("Name")?.Value as string
                ?? Regex.Replace(method.Name.WithoutSuffix("Async"), @"^(Load|Get)(?=\P{Ll})", "");

        private readonly string[]? _handlers =
            method.Attribute(phase)!.Argument("Handlers")?.Values.Select(value => value.Value as string ?? "").ToArray();

        public IMethodSymbol Method => method;

        public bool RunsWith(Hook other) =>
            _handlers is null || other._handlers is null || _handlers.Intersect(other._handlers, StringComparer.OrdinalIgnoreCase).Any();

        // A hook may take the value of its own name where it binds it, or where it runs after the handler and replaces it.
        public bool Needs(Hook supplier) => method.Parameters.Any(parameter =>
            (parameter.Attribute(Symbols.FromModel) ?? parameter.Attribute(Symbols.BindOnto)) is { } attribute
            && string.Equals(
                attribute.Argument("Name")?.Value as string ?? parameter.Name, supplier._name, StringComparison.OrdinalIgnoreCase)
            && (supplier != this || (phase == Symbols.Preload && parameter.Attribute(Symbols.BindOnto) is null)));
    }
}
