using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.State;

namespace Prebind.Loading;

/// <summary>Orders one handler's steps by what they take from each other, and finds cycles and values that nothing supplies.</summary>
internal sealed class StepGraph(PlanContext page, string handler, List<LoadStep> steps, List<LoadStep> skipped, KeptProperty[] kept)
{
    private readonly List<LoadStep> _ordered = [];

    /// <summary>Whether a value of one type can be of the other. A hook may declare a base class of what it returns.</summary>
    public static bool Fits(Type supplied, Type wanted)
    {
        var from = ClrTypes.Underlying(supplied);
        var to = ClrTypes.Underlying(wanted);
        return from.IsAssignableTo(to) || to.IsAssignableTo(from);
    }

    public List<LoadStep> Order()
    {
        foreach (var step in Ranked(steps))
        {
            Visit(step, []);
        }

        return _ordered;
    }

    /// <summary>Checks a value that the handler, or a page property, takes.</summary>
    public void Require(Need need, string taker, bool mayFollowHandler) => SupplierOf(need, taker, [], mayFollowHandler);

    private static IEnumerable<LoadStep> Ranked(IEnumerable<LoadStep> steps) =>
        steps.OrderBy(step => (step.RunsBeforeRender, step.Rank)).ThenBy(step => step.Description, StringComparer.Ordinal);

    private static string Describe(IEnumerable<LoadStep> chain) => string.Join(" -> ", chain.Select(step => step.Description));

    private void Visit(LoadStep step, LoadStep[] chain)
    {
        if (chain.Contains(step))
        {
            throw new InvalidOperationException(
                $"`{page.NameOf(step.Description)}` depends on itself: {Describe(chain.SkipWhile(other => other != step).Append(step))}.");
        }

        if (_ordered.Contains(step))
        {
            return;
        }

        // A hook may bind the object that it then returns under the same name.
        var returnsItsTarget = step.Targets.Any(target => step.IsSupplierOf(target.Name));
        var suppliers = step.Needs.Select(need => SupplierOf(need, step.Description, [.. chain, step], step.RunsBeforeRender))
            .OfType<LoadStep>();
        foreach (var supplier in Ranked(suppliers.Where(supplier => supplier != step || !returnsItsTarget)))
        {
            Visit(supplier, [.. chain, step]);
        }

        _ordered.Add(step);
    }

    private LoadStep? SupplierOf(Need need, string taker, LoadStep[] chain, bool mayFollowHandler)
    {
        var named = steps.FindAll(step => step.IsSupplierOf(need.Name));
        var supplier = named.Find(step => mayFollowHandler && step.RunsBeforeRender && step != chain.LastOrDefault())
            ?? named.Find(step => !step.RunsBeforeRender);
        var isKept = kept.Any(property => property.Name.Equals(need.Name, StringComparison.OrdinalIgnoreCase));
        if (supplier is null && !need.IsOptional && !isKept)
        {
            var route = chain.Length > 0 ? $" ({Describe(chain)} -> {need.Name})" : "";
            throw new InvalidOperationException(
                $"`{page.NameOf(taker)}` needs `{need.Name}`, which nothing supplies for handler `{handler}`{route}.{WhyMissing(need)}"
                + " If flash or a void hook supplies it, make it nullable.");
        }

        if (supplier?.Supplies is { } supplied && !Fits(supplied.Type, need.Type))
        {
            throw new InvalidOperationException(
                $"`{page.NameOf(taker)}` needs `{need.Name}` as a `{need.Type.Name}`, "
                + $"but `{supplier.Description}` supplies a `{supplied.Type.Name}`.");
        }

        return supplier;
    }

    private string WhyMissing(Need need)
    {
        if (steps.Find(step => step.IsSupplierOf(need.Name)) is { } late)
        {
            return $" `{late.Description}` runs only after the handler.";
        }

        return skipped.Find(step => step.IsSupplierOf(need.Name)) is { } other
            ? $" `{other.Description}` does not run for it."
            : Spelling.Suggestion(need.Name, steps.Select(step => step.Supplies?.Name).OfType<string>());
    }
}
