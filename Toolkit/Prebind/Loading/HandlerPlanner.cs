using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>Chooses the steps that one handler needs.</summary>
/// <param name="page">The page.</param>
/// <param name="shared">What the page as a whole declares.</param>
/// <param name="handler">The handler's name.</param>
/// <param name="arguments">The handler's parameters that Prebind supplies.</param>
internal sealed class HandlerPlanner(PlanContext page, PageDeclarations shared, string handler, Argument[] arguments)
{
    private readonly List<LoadStep> _steps = [.. shared.Steps];
    private readonly List<(LoadStep Step, string Reason)> _skipped = [];

    private IEnumerable<Need> ArgumentNeeds => arguments.Select(argument => argument.Need).OfType<Need>();

    private IEnumerable<Target> ArgumentTargets => arguments.Select(argument => argument.Target).OfType<Target>();

    /// <param name="elsewhere">What the page's other handlers take from the bag.</param>
    public HandlerPlan Plan(IEnumerable<Need> elsewhere)
    {
        Skip(_steps.Where(step => !step.IsFor(handler)), "`Handlers` leaves this handler out");
        AddEntityParameters();
        SkipOverridden();
        SkipUnused([.. elsewhere]);
        var targets = MergeTargets([.. shared.Targets, .. _steps.SelectMany(step => step.Targets), .. ArgumentTargets]);
        AddBlanks(targets);

        var graph = new StepGraph(page, handler, _steps, [.. _skipped.Select(skipped => skipped.Step)], shared.Kept);
        var ordered = graph.Order();
        foreach (var need in ArgumentNeeds)
        {
            graph.Require(need, $"On{handler}", mayFollowHandler: false);
        }

        foreach (var (property, need) in shared.Needs)
        {
            graph.Require(need, property.Name, mayFollowHandler: true);
        }

        ResolveTypes(targets);
        return new()
        {
            Name = handler,
            Arguments = arguments,
            Preload = [.. ordered.Where(step => !step.RunsBeforeRender)],
            BeforeRender = [.. ordered.Where(step => step.RunsBeforeRender)],
            Skipped = _skipped,
            Targets = targets,
        };
    }

    /// <summary>An entity is loaded once, so a second member that names it cannot ask for more, such as a policy.</summary>
    private void AddEntityParameters()
    {
        var parameters = _steps.OfType<Hook>().SelectMany(hook => hook.Arguments).Concat(arguments);
        foreach (var entity in parameters.Select(argument => argument.Entity).OfType<EntityStep>().ToList())
        {
            var first = _steps.OfType<EntityStep>().FirstOrDefault(step => step.IsSupplierOf(entity.Supplies!.Name));
            if (first is null)
            {
                _steps.Add(entity);
            }
            else if (!first.Serves(entity))
            {
                throw new InvalidOperationException(
                    $"`{first.Owner}` and `{entity.Owner}` load the same entity with different arguments. Keep them on the first.");
            }
        }
    }

    /// <summary>A page's own step replaces a global hook of the same name. Two of the page's are a mistake.</summary>
    private void SkipOverridden()
    {
        var suppliers = _steps.Where(step => step.Supplies is not null).ToList();
        foreach (var alike in suppliers.GroupBy(step => (step.Supplies!.Name.ToUpperInvariant(), step.RunsBeforeRender)))
        {
            var own = alike.Where(step => !step.IsGlobal).ToList();
            var chosen = own.Count > 0 ? own : [.. alike];
            if (chosen.Count > 1)
            {
                throw new InvalidOperationException(
                    $"`{page.NameOf(chosen[0].Description)}` and `{chosen[1].Description}` both supply `{chosen[0].Supplies!.Name}` "
                    + $"for handler `{handler}`. Give one another `Name`, or other `Handlers`.");
            }

            Skip(alike.Except(chosen), "the page supplies its name");
        }
    }

    /// <summary>Skips the hooks whose value only other handlers take. A layout may read a global hook's, so those stay.</summary>
    private void SkipUnused(Need[] elsewhere)
    {
        var taken = ArgumentNeeds.Concat(shared.Needs.Select(pair => pair.Need)).Select(need => need.Name)
            .Concat(shared.Targets.Concat(ArgumentTargets).Select(target => target.Options.MapTo).OfType<string>())
            .ToList();
        while (_steps.Find(IsUnused) is { } unused)
        {
            Skip([unused], "only other handlers use its value");
        }

        bool IsUnused(LoadStep step) => step is Hook { IsGlobal: false, Supplies: { } supplied }
            && page.Members.Find(supplied.Name) is null
            && !taken.Exists(step.IsSupplierOf)
            && !_steps.Exists(other => other != step && other.Needs.Any(need => step.IsSupplierOf(need.Name)))
            && elsewhere.Concat(_skipped.SelectMany(skipped => skipped.Step.Needs)).Any(need => step.IsSupplierOf(need.Name));
    }

    private void Skip(IEnumerable<LoadStep> steps, string reason)
    {
        foreach (var step in steps.ToList())
        {
            _steps.Remove(step);
            _skipped.Add((step, reason));
        }
    }

    /// <summary>An object is bound once, so only one of the members that name it may carry rules.</summary>
    private static Target[] MergeTargets(Target[] declared) =>
        [.. declared.GroupBy(target => target.Name, StringComparer.OrdinalIgnoreCase).Select(ChooseTarget)];

    private static Target ChooseTarget(IEnumerable<Target> alike)
    {
        var noRules = Target.SignatureOf(new BindOntoAttribute());
        var withRules = alike.Where(target => target.Signature != noRules).DistinctBy(target => target.Signature).ToList();
        if (withRules.Count > 1)
        {
            throw new InvalidOperationException(
                $"`{withRules[0].Owner}` and `{withRules[1].Owner}` bind the same object with different rules. "
                + "Keep the rules on one of them.");
        }

        return withRules.FirstOrDefault() ?? alike.First();
    }

    private void AddBlanks(Target[] targets)
    {
        foreach (var target in targets)
        {
            var supplier = _steps.Find(step => !step.RunsBeforeRender && step.IsSupplierOf(target.Name));
            if (supplier is null)
            {
                // A property has its object before the hooks run. A parameter waits for what they put in the bag.
                var isEarly = page.Members.Find(target.Name) is not null && target.Declared.CanCreate;
                _steps.Add(target.Options.MapTo is null ? BlankStep.For(target.Name, target.Declared, isEarly) : FillStep.For(target));
            }
            else if (target.Options.MapTo is not null)
            {
                throw new InvalidOperationException(
                    $"`{target.Owner}` is filled from `{target.Options.MapTo}`, so `{supplier.Description}` cannot supply it too.");
            }
        }

        foreach (var kept in shared.Kept.Where(kept => !PageMembers.AllowsNull(kept.Property)))
        {
            var type = page.Services.Types[kept.Property.PropertyType];
            if (type.CanCreate && !_steps.Exists(step => step.IsSupplierOf(kept.Name)))
            {
                _steps.Add(BlankStep.For(kept.Name, type, isEarly: true));
            }
        }
    }

    /// <summary>Works out what depends on the type of another step's value.</summary>
    private void ResolveTypes(Target[] targets)
    {
        var entities = _steps.OfType<EntityStep>().ToList();
        foreach (var entity in entities)
        {
            entity.HasCompany |= entities.Count > 1 || entity.Needs.Count > 0;
            if (entity.Needs is [var parent])
            {
                entity.ResolveParent(TypeOf(parent.Name), page.Services);
            }
        }

        foreach (var target in targets.Where(target => target.Options.MapTo is not null))
        {
            target.Mirror ??= MapOf(target, page.Services.Types[TypeOf(target.Options.MapTo!)]);
        }

        foreach (var step in _steps.Where(step => !step.IsGlobal))
        {
            CheckPropertyFits(step);
        }
    }

    private Type TypeOf(string name) =>
        _steps.Find(step => step.IsSupplierOf(name))?.Supplies!.Type ?? page.Members.Find(name)!.PropertyType;

    private FormMap MapOf(Target target, TypeModel entity) =>
        AppMap.Find(entity, target.Type, page.Services.Registered)
        ?? page.Services.MapSources.Select(source => source.Find(entity, target.Type, target.Owner)).FirstOrDefault(map => map is not null)
        ?? new NameMap(entity, target.Type, target.Owner, enclosing: []);

    private void CheckPropertyFits(LoadStep step)
    {
        if (step.Supplies is { } supplied && page.Members.Find(supplied.Name) is { } property
            && !StepGraph.Fits(supplied.Type, property.PropertyType))
        {
            throw new InvalidOperationException(
                $"`{page.NameOf(step.Description)}` supplies a `{supplied.Type.Name}`, "
                + $"which the property `{property.Name}`, a `{property.PropertyType.Name}`, cannot hold.");
        }
    }
}
