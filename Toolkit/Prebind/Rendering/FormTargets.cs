using Prebind.Changes;
using Prebind.Loading;
using Prebind.Rules;

namespace Prebind.Rendering;

/// <summary>Finds the objects that a form is sealed for: those that the handlers which it submits to would bind.</summary>
internal sealed class FormTargets(PagePlan plan, LoadContext loading)
{
    /// <summary>Null where one of them cannot be loaded for this URL.</summary>
    public async ValueTask<List<BoundObject>?> FindAsync(IEnumerable<string> handlers)
    {
        var found = loading.Objects.All.FindAll(bound => bound.Target is { IsByHand: true, IsSealed: true });
        foreach (var handler in handlers.Select(plan.Find).OfType<HandlerPlan>())
        {
            foreach (var target in handler.Targets.Where(target => target.IsSealed && target.BindsFor(handler.Name)))
            {
                if ((loading.Objects.Named(target.Name) ?? await LoadAsync(target, handler)) is not { } bound)
                {
                    return null;
                }

                found.Add(bound);
            }
        }

        return [.. found.Distinct()];
    }

    /// <summary>Runs the steps that lead to a target of another handler, apart from hooks that would bind.</summary>
    private async ValueTask<BoundObject?> LoadAsync(Target target, HandlerPlan handler)
    {
        var refusal = await loading.RunAsync(handler.StepsFor(target.Name).Where(step => step.Targets.Count == 0));
        return refusal is null ? await loading.Loader.LoadAsync(target) : null;
    }
}
