using System.Diagnostics;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>One request as the load steps see it. Each step runs at most once.</summary>
internal abstract class LoadContext(PageContext context, object page, PageMembers members, EntityStore store)
{
    private HashSet<LoadStep>? _run;

    public PageContext Context => context;

    public object Page => page;

    public EntityStore Store => store;

    public ModelBag Bag { get; } = new(context.ViewData);

    public IServiceProvider Services => context.HttpContext.RequestServices;

    /// <summary>The names that flash or session supplied, whose steps are skipped.</summary>
    public HashSet<string> Restored => field ??= new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The objects that Prebind created because nothing loads them.</summary>
    public HashSet<object> Created => field ??= new(IdentityComparer.Instance);

    /// <summary>The URL values that an entity has taken as its key.</summary>
    public HashSet<string> UsedKeys => field ??= new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The instances of global hook classes.</summary>
    public Dictionary<Type, object> HookOwners => field ??= [];

    public UrlReads UrlReads { get; } = new();

    public RequestTrace? Trace { get; protected init; }

    /// <summary>Fills a mapped target from its entity.</summary>
    public abstract ValueTask PrepareAsync(TargetPlan target);

    /// <summary>Binds a target if this handler does, once. A result ends the request.</summary>
    public abstract ValueTask<IActionResult?> BindAsync(TargetPlan target);

    public abstract ChangeSet ChangesOf(string? name);

    /// <summary>Puts a value into the bag and the page property of its name. False for a null that the property does not allow.</summary>
    public bool Publish(string name, object? value)
    {
        Bag.Add(name, value);
        return members.TryAssign(page, name, value);
    }

    public object? PropertyValue(string name) => members.Find(name)?.GetValue(page);

    public async ValueTask<IActionResult?> RunAsync(IEnumerable<LoadStep> steps)
    {
        foreach (var step in steps)
        {
            if (!(_run ??= []).Add(step))
            {
                continue;
            }

            if (step.Supplies is var (name, _) && Restored.Contains(name) && step is Hook { Targets.Count: 0 })
            {
                Trace?.Hooks.Add(new(step.Description, default, "flash or session supplied its name"));
                continue;
            }

            using var activity = Telemetry.Source.StartActivity("Prebind.Hook")?.SetTag("prebind.hook", step.Description);
            var started = Stopwatch.GetTimestamp();
            UrlReads.Step = step;
            var result = await step.RunAsync(this);
            UrlReads.Step = null;
            Trace?.Hooks.Add(new(step.Description, Stopwatch.GetElapsedTime(started), null));
            if (result is not null)
            {
                return result;
            }
        }

        return null;
    }
}
