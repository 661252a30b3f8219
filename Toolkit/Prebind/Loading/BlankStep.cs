using Microsoft.AspNetCore.Mvc;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>Supplies the object of a target, or of a kept property, that nothing loads.</summary>
internal sealed class BlankStep : LoadStep
{
    private TargetPlan? _mapped;

    /// <summary>
    /// A property has its object before the page's hooks run, so that they can prepare it. A parameter waits for what they put in the bag.
    /// </summary>
    public static BlankStep For(TargetPlan target, bool isProperty) => target.Options.MapTo is not { } entity
        ? For(target.Name, target.Type, isEarly: isProperty && target.Type.CanCreate)
        : new()
        {
            Description = $"{target.Name} (filled from {entity})",
            Supplies = (target.Name, target.Type.Type),
            Rank = (Groups.Blank, 0),
            Needs = [new(entity, typeof(object), IsOptional: false)],
            _mapped = target,
        };

    public static BlankStep For(string name, TypeModel type, bool isEarly = true) =>
        new() { Description = $"{name} (new)", Supplies = (name, type.Type), Rank = (isEarly ? Groups.Entity : Groups.Blank, int.MaxValue) };

    /// <summary>The object in the bag; else the page property's own, or a new one. A hook may replace a new one in either place.</summary>
    public static void Supply(LoadContext context, string name, TypeModel type)
    {
        var (bagged, own) = (context.Bag.Get<object>(name), context.PropertyValue(name));
        if (bagged is not null && !type.Type.IsInstanceOfType(bagged))
        {
            throw new InvalidOperationException($"The model bag's `{name}` is a `{bagged.GetType().Name}`, not a `{type.Type.Name}`.");
        }

        var value = bagged is not null && !context.Created.Contains(bagged) ? bagged
            : type.Type.IsInstanceOfType(own) ? own
            : bagged ?? type.Create();
        if (bagged is null)
        {
            context.Created.Add(value);
        }

        context.Publish(name, value);
    }

    public override async ValueTask<IActionResult?> RunAsync(LoadContext context)
    {
        if (_mapped is null)
        {
            Supply(context, Supplies!.Value.Name, context.Store.Types[Supplies.Value.Type]);
        }
        else if (context.Bag.Get<object>(Needs[0].Name) is null)
        {
            return new NotFoundResult();
        }
        else
        {
            await context.PrepareAsync(_mapped);
        }

        return null;
    }
}
