using Prebind.Diagnostics;

namespace Prebind.Loading;

/// <summary>What runs for one handler, and in which order.</summary>
internal sealed class HandlerPlan
{
    private readonly PlanContext _page;
    private readonly List<LoadStep> _steps;
    private readonly HashSet<string> _kept;

    /// <param name="page">The page.</param>
    /// <param name="name">The handler's name.</param>
    /// <param name="arguments">The handler's parameters that Prebind supplies.</param>
    /// <param name="shared">What the page as a whole declares.</param>
    /// <param name="elsewhere">What the page's other handlers take from the bag.</param>
    public HandlerPlan(PlanContext page, string name, Argument[] arguments, PageDeclarations shared, IEnumerable<Need> elsewhere)
    {
        (_page, Name, Arguments) = (page, name, arguments);
        _kept = shared.Kept.Select(kept => kept.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        _steps = [.. shared.Steps.Where(step => step.IsFor(name))];
        Skipped = [.. shared.Steps.Except(_steps).Select(step => (step, "`Handlers` leaves this handler out"))];
        foreach (var entity in _steps.OfType<Hook>().SelectMany(hook => hook.Arguments).Concat(arguments).Select(argument => argument.Entity).OfType<EntityStep>().ToList())
        {
            _steps.AddRange(_steps.Exists(step => step is EntityStep && step.IsSupplierOf(entity.Supplies!.Value.Name)) ? [] : [entity]);
        }

        DropOverridden();
        Need[] own = [.. arguments.Select(argument => argument.Need).OfType<Need>(), .. shared.Needs.Select(need => need.Need)];
        DropUnused(own, [.. elsewhere, .. shared.Steps.Except(_steps).SelectMany(step => step.Needs)], shared);
        Targets = MergeTargets([.. shared.Targets, .. _steps.SelectMany(step => step.Targets), .. arguments.Select(argument => argument.Target).OfType<TargetPlan>()]);
        AddBlanks(shared);

        var ordered = Order();
        Preload = [.. ordered.Where(step => !step.RunsBeforeRender)];
        BeforeRender = [.. ordered.Where(step => step.RunsBeforeRender)];
        Array.ForEach([.. arguments.Select(argument => argument.Need).OfType<Need>()], need => SupplierOf(need, $"On{name}", [], mayFollowHandler: false));
        Array.ForEach(shared.Needs, need => SupplierOf(need.Need, need.Property.Name, [], mayFollowHandler: true));
        ResolveTypes();
    }

    public string Name { get; }

    public Argument[] Arguments { get; }

    public LoadStep[] Preload { get; }

    public LoadStep[] BeforeRender { get; }

    public List<(LoadStep Step, string Reason)> Skipped { get; }

    /// <summary>One for each name.</summary>
    public TargetPlan[] Targets { get; }

    /// <summary>The steps that lead to one value, in order.</summary>
    public IEnumerable<LoadStep> StepsFor(string name) => Preload.FirstOrDefault(step => step.IsSupplierOf(name)) is { } supplier
        ? supplier.Needs.Where(need => !supplier.IsSupplierOf(need.Name)).SelectMany(need => StepsFor(need.Name)).Append(supplier)
        : [];

    /// <summary>A page's own step replaces a global hook of the same name. Two of the page's are a mistake.</summary>
    private void DropOverridden()
    {
        foreach (var group in _steps.Where(step => step.Supplies is not null).GroupBy(step => (step.Supplies!.Value.Name.ToUpperInvariant(), step.RunsBeforeRender)).ToList())
        {
            var own = group.Where(step => !step.IsGlobal).ToList();
            var chosen = own.Count > 0 ? own : [.. group];
            if (chosen is [var first, var second, ..])
            {
                throw new InvalidOperationException(
                    $"`{_page.NameOf(first.Description)}` and `{second.Description}` both supply `{first.Supplies!.Value.Name}` for handler `{Name}`. Give one another `Name`, or other `Handlers`.");
            }

            Skip(group.Except(chosen), "the page supplies its name");
        }
    }

    /// <summary>Drops the hooks whose value only other handlers take. A layout may read a global hook's, so those stay.</summary>
    private void DropUnused(Need[] own, List<Need> foreign, PageDeclarations shared)
    {
        var mapped = shared.Targets.Concat(Arguments.Select(argument => argument.Target)).Select(target => target?.Options.MapTo).OfType<string>().ToList();
        while (_steps.Find(IsUnused) is { } unused)
        {
            Skip([unused], "only other handlers use its value");
            foreign.AddRange(unused.Needs);
        }

        bool IsUnused(LoadStep step) => step is Hook { IsGlobal: false, Supplies: var (name, _) } && _page.Members.Find(name) is null
            && foreign.Exists(need => step.IsSupplierOf(need.Name)) && !mapped.Exists(step.IsSupplierOf)
            && !own.Concat(_steps.Where(other => other != step).SelectMany(other => other.Needs)).Any(need => step.IsSupplierOf(need.Name));
    }

    private void Skip(IEnumerable<LoadStep> steps, string reason)
    {
        foreach (var step in steps.ToList())
        {
            _steps.Remove(step);
            Skipped.Add((step, reason));
        }
    }

    /// <summary>An object is bound once, so only one of the members that name it may carry rules.</summary>
    private static TargetPlan[] MergeTargets(TargetPlan[] declared) => [.. declared.GroupBy(target => target.Name, StringComparer.OrdinalIgnoreCase).Select(same =>
        same.Where(target => target.Signature != TargetPlan.SignatureOf(new())).DistinctBy(target => target.Signature).ToList() switch
        {
            [] => same.First(),
            [var only] => only,
            var several => throw new InvalidOperationException($"`{several[0].Owner}` and `{several[1].Owner}` bind the same object with different rules. Keep the rules on one of them."),
        })];

    private void AddBlanks(PageDeclarations shared)
    {
        foreach (var target in Targets)
        {
            var supplier = _steps.Find(step => !step.RunsBeforeRender && step.IsSupplierOf(target.Name));
            if (supplier is not null && target.Options.MapTo is not null)
            {
                throw new InvalidOperationException($"`{target.Owner}` is filled from `{target.Options.MapTo}`, so `{supplier.Description}` cannot supply it too.");
            }

            _steps.AddRange(supplier is null ? [BlankStep.For(target)] : []);
        }

        _steps.AddRange([.. shared.Kept
            .Where(kept => !PageMembers.AllowsNull(kept.Property) && !_steps.Exists(step => step.IsSupplierOf(kept.Name)))
            .Select(kept => (kept.Name, Type: _page.Services.Types[kept.Property.PropertyType]))
            .Where(kept => kept.Type.CanCreate)
            .Select(kept => BlankStep.For(kept.Name, kept.Type))]);
    }

    private List<LoadStep> Order()
    {
        var ordered = new List<LoadStep>();
        foreach (var step in _steps.OrderBy(step => step.RunsBeforeRender).ThenBy(step => step.Rank).ThenBy(step => step.Description, StringComparer.Ordinal))
        {
            Visit(step, []);
        }

        return ordered;

        void Visit(LoadStep step, LoadStep[] chain)
        {
            if (chain.Contains(step))
            {
                throw new InvalidOperationException(
                    $"`{_page.NameOf(step.Description)}` depends on itself: {string.Join(" -> ", chain.SkipWhile(other => other != step).Append(step).Select(other => other.Description))}.");
            }

            if (!ordered.Contains(step))
            {
                var suppliers = step.Needs.Select(need => SupplierOf(need, step.Description, [.. chain, step], step.RunsBeforeRender)).OfType<LoadStep>()
                    .Where(supplier => supplier != step || !step.Targets.Any(target => step.IsSupplierOf(target.Name)));
                foreach (var supplier in suppliers.OrderBy(supplier => supplier.Rank).ThenBy(supplier => supplier.Description, StringComparer.Ordinal))
                {
                    Visit(supplier, [.. chain, step]);
                }

                ordered.Add(step);
            }
        }
    }

    private LoadStep? SupplierOf(Need need, string taker, LoadStep[] chain, bool mayFollowHandler)
    {
        var named = _steps.Where(step => step.IsSupplierOf(need.Name)).ToList();
        var supplier = named.Find(step => mayFollowHandler && step.RunsBeforeRender && step != chain.LastOrDefault()) ?? named.Find(step => !step.RunsBeforeRender);
        if (supplier is null && !need.IsOptional && !_kept.Contains(need.Name))
        {
            var cause = named.Count > 0 ? $" `{named[0].Description}` runs only after the handler."
                : Skipped.Find(skipped => skipped.Step.IsSupplierOf(need.Name)).Step is { } other ? $" `{other.Description}` does not run for it."
                : Spelling.Suggestion(need.Name, _steps.Select(step => step.Supplies?.Name).OfType<string>());
            throw new InvalidOperationException(
                $"`{_page.NameOf(taker)}` needs `{need.Name}`, which nothing supplies for handler `{Name}`"
                + $"{(chain.Length > 0 ? $" ({string.Join(" -> ", chain.Select(step => step.Description).Append(need.Name))})" : "")}.{cause}"
                + " If flash or a void hook supplies it, make it nullable.");
        }

        if (supplier?.Supplies is var (_, type) && !Fits(type, need.Type))
        {
            throw new InvalidOperationException($"`{_page.NameOf(taker)}` needs `{need.Name}` as a `{need.Type.Name}`, but `{supplier.Description}` supplies a `{type.Name}`.");
        }

        return supplier;
    }

    private static bool Fits(Type supplied, Type wanted) =>
        (Metadata.ClrTypes.Underlying(supplied), Metadata.ClrTypes.Underlying(wanted)) is var (from, to) && (from.IsAssignableTo(to) || to.IsAssignableTo(from));

    private void ResolveTypes()
    {
        var entities = _steps.OfType<EntityStep>().ToList();
        foreach (var entity in entities)
        {
            entity.HasCompany |= entities.Count > 1 || entity.Needs.Count > 0;
            if (entity.Needs is [var parent])
            {
                entity.ResolveParent(TypeOf(parent.Name), _page.Services);
            }
        }

        foreach (var target in Targets.Where(target => target.Options.MapTo is not null))
        {
            target.MapTo(TypeOf(target.Options.MapTo!), _page.Services);
        }

        foreach (var step in _steps)
        {
            if (step.Supplies is var (name, type) && _page.Members.Find(name) is { } property && !Fits(type, property.PropertyType) && !step.IsGlobal)
            {
                throw new InvalidOperationException($"`{_page.NameOf(step.Description)}` supplies a `{type.Name}`, which the property `{property.Name}`, a `{property.PropertyType.Name}`, cannot hold.");
            }
        }

        Type TypeOf(string name) => _steps.Find(step => step.IsSupplierOf(name))?.Supplies!.Value.Type ?? _page.Members.Find(name)!.PropertyType;
    }
}
