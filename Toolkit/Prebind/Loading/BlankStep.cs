using Microsoft.AspNetCore.Mvc;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>Supplies the object of a target, or of a kept property, that nothing loads.</summary>
internal sealed class BlankStep : LoadStep
{
    private TargetPlan? _target;

    public static BlankStep For(TargetPlan target) => new()
    {
        Description = target.Options.MapTo is { } mapTo ? $"{target.Name} (filled from {mapTo})" : $"{target.Name} (new)",
        Supplies = (target.Name, target.Type.Type),
        Rank = (Groups.Blank, 0),
        Needs = target.Options.MapTo is { } name ? [new(name, typeof(object), IsOptional: false)] : [],
        _target = target,
    };

    public static BlankStep For(string name, TypeModel type) => new() { Description = $"{name} (new)", Supplies = (name, type.Type), Rank = (Groups.Blank, 0) };

    /// <summary>The object in the bag; else the page property's own, or a new one.</summary>
    public static object Supply(LoadContext context, string name, TypeModel type)
    {
        if (context.Bag.Get<object>(name) is { } loaded)
        {
            return type.Type.IsInstanceOfType(loaded) ? loaded
                : throw new InvalidOperationException($"The model bag's `{name}` is a `{loaded.GetType().Name}`, not a `{type.Type.Name}`.");
        }

        var value = context.Find(name) is var own && type.Type.IsInstanceOfType(own) ? own : type.Create();
        context.Created.Add(name);
        context.Publish(name, value);
        return value;
    }

    public override async ValueTask<IActionResult?> RunAsync(LoadContext context)
    {
        if (_target is null)
        {
            Supply(context, Supplies!.Value.Name, context.Store.Types[Supplies.Value.Type]);
        }
        else if (Needs.Any(need => context.Bag.Get<object>(need.Name) is null))
        {
            return new NotFoundResult();
        }
        else
        {
            await context.PrepareAsync(_target);
        }

        return null;
    }
}
