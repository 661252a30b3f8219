using Microsoft.AspNetCore.Mvc;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>Supplies the object of a target, or of a kept property, that nothing loads.</summary>
internal sealed class BlankStep : LoadStep
{
    /// <param name="name">The value's name.</param>
    /// <param name="type">Its type.</param>
    /// <param name="isEarly">Whether it is there before the page's hooks run, so that they can prepare it.</param>
    public static BlankStep For(string name, TypeModel type, bool isEarly) => new()
    {
        Description = $"{name} (new)",
        Supplies = new Supply(name, type.Type),
        Rank = (isEarly ? Phases.Entity : Phases.Blank, int.MaxValue),
    };

    public override ValueTask<IActionResult?> RunAsync(LoadContext context)
    {
        context.Values.Supply(Supplies!.Name, context.Store.Types[Supplies.Type], context.Store);
        return ValueTask.FromResult<IActionResult?>(null);
    }
}
