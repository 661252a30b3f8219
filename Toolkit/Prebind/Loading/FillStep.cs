using Microsoft.AspNetCore.Mvc;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>Supplies the form object of a target with <c>MapTo</c>, filled from its entity.</summary>
internal sealed class FillStep(Target target) : LoadStep
{
    public static FillStep For(Target target) => new(target)
    {
        Description = $"{target.Name} (filled from {target.Options.MapTo})",
        Supplies = new Supply(target.Name, target.Type.Type),
        Rank = (Phases.Blank, 0),
        Needs = [new Need(target.Options.MapTo!, typeof(object), IsOptional: false)],
    };

    public override async ValueTask<IActionResult?> RunAsync(LoadContext context)
    {
        if (context.Values.Bag.Get<object>(target.Options.MapTo!) is null)
        {
            return new NotFoundResult();
        }

        await context.Loader.FillAsync(target);
        return null;
    }
}
