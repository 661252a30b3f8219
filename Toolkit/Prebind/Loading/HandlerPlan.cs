using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>What runs for one handler, and in which order.</summary>
internal sealed class HandlerPlan
{
    public required string Name { get; init; }

    /// <summary>The handler's parameters that Prebind supplies.</summary>
    public required Argument[] Arguments { get; init; }

    public required LoadStep[] Preload { get; init; }

    public required LoadStep[] BeforeRender { get; init; }

    public required List<(LoadStep Step, string Reason)> Skipped { get; init; }

    /// <summary>One for each name.</summary>
    public required Target[] Targets { get; init; }

    /// <summary>The steps that lead to one value, in order.</summary>
    public IEnumerable<LoadStep> StepsFor(string name) => Preload.FirstOrDefault(step => step.IsSupplierOf(name)) is { } supplier
        ? supplier.Needs.Where(need => !supplier.IsSupplierOf(need.Name)).SelectMany(need => StepsFor(need.Name)).Append(supplier)
        : [];
}
