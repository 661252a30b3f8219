using System.Diagnostics;
using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>What load steps and their arguments work with. It runs each step at most once.</summary>
internal sealed class LoadContext
{
    private HashSet<LoadStep>? _run;

    public required ActionContext Action { get; init; }

    public required PageValues Values { get; init; }

    public required EntityStore Store { get; init; }

    public required BoundObjects Objects { get; init; }

    public required ObjectLoader Loader { get; init; }

    /// <summary>Binds a target that a parameter takes, if this handler binds it and has not yet. A result ends the request.</summary>
    public required Func<Target, ValueTask<IActionResult?>> BindAsync { get; init; }

    public required RequestTrace? Trace { get; init; }

    public HttpContext Http => Action.HttpContext;

    public IServiceProvider Services => Http.RequestServices;

    public UrlReads UrlReads { get; } = new();

    /// <summary>The URL values that an entity has taken as its key.</summary>
    public HashSet<string> UsedKeys => field ??= new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The instances of global hook classes.</summary>
    public Dictionary<Type, object> HookOwners => field ??= [];

    public string? FromRoute(string name)
    {
        UrlReads.Note(name);
        return Convert.ToString(Action.RouteData.Values[name], CultureInfo.InvariantCulture);
    }

    public string? FromQuery(string name)
    {
        UrlReads.Note(name);
        return Http.Request.Query[name] is [var first, ..] ? first : null;
    }

    public async ValueTask<IActionResult?> RunAsync(IEnumerable<LoadStep> steps)
    {
        foreach (var step in steps)
        {
            _run ??= [];
            if (_run.Add(step) && await RunAsync(step) is { } result)
            {
                return result;
            }
        }

        return null;
    }

    private async ValueTask<IActionResult?> RunAsync(LoadStep step)
    {
        if (step is Hook { Targets.Count: 0, Supplies: { } supplied } && Values.Restored.Contains(supplied.Name))
        {
            Trace?.Hooks.Add(new HookTrace(step.Description, TimeSpan.Zero, "flash or session supplied its name"));
            return null;
        }

        using var activity = Telemetry.Source.StartActivity("Prebind.Hook")?.SetTag("prebind.hook", step.Description);
        var started = Stopwatch.GetTimestamp();
        UrlReads.Step = step;
        var result = await step.RunAsync(this);
        UrlReads.Step = null;
        Trace?.Hooks.Add(new HookTrace(step.Description, Stopwatch.GetElapsedTime(started), SkippedBecause: null));
        return result;
    }
}
