using System.Collections.Concurrent;
using System.Reflection;
using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>All that reflection finds on a page, worked out and checked once.</summary>
internal sealed class PagePlan
{
    private readonly PlanContext _page;
    private readonly Dictionary<MethodInfo, HandlerPlan> _handlers;
    private readonly IReadOnlySet<string> _boundByMvc;
    private readonly ConcurrentDictionary<(Type, string, string), Target> _byHand = new();
    private readonly ConcurrentDictionary<Target, FieldNames> _names = new();
    private readonly Lazy<HandlerPlan> _withoutHandler;

    public PagePlan(PlanContext page, IReadOnlyList<MethodInfo> handlers, IEnumerable<Type> globalHooks, IReadOnlySet<string> boundByMvc)
    {
        _page = page;
        _boundByMvc = boundByMvc;
        Declarations = new PageDeclarations(page, globalHooks);
        var arguments = handlers.ToDictionary(handler => handler, ArgumentsOf);
        CheckHandlerNames([.. handlers.Select(NameOf), "Get"], arguments.Values.SelectMany(own => own));
        _handlers = handlers.ToDictionary(handler => handler, handler => Plan(NameOf(handler), arguments[handler]));

        // Razor Pages renders a page that has no handler for the request.
        _withoutHandler = new Lazy<HandlerPlan>(() => Plan("Get", []));
        var isDeferred = handlers.Any(handler => NameOf(handler) == "Get") || Declarations.Steps.Exists(step => step.Handlers is not null);
        Handlers = isDeferred ? [.. _handlers.Values] : [.. _handlers.Values, _withoutHandler.Value];
        Targets = [.. Handlers.SelectMany(handler => handler.Targets).DistinctBy(target => target.Name, StringComparer.OrdinalIgnoreCase)];

        HandlerPlan Plan(string name, Argument[] own)
        {
            var others = arguments.Values.SelectMany(all => all).Except(own);
            return new HandlerPlanner(page, Declarations, name, own).Plan(elsewhere: others.SelectMany(NeedsOf));
        }
    }

    public PlanServices Services => _page.Services;

    public PageMembers Members => _page.Members;

    public PageDeclarations Declarations { get; }

    public HandlerPlan[] Handlers { get; }

    /// <summary>The targets of all handlers, one for each name.</summary>
    public Target[] Targets { get; }

    public HandlerPlan For(MethodInfo? handler) => handler is null ? _withoutHandler.Value : _handlers[handler];

    /// <summary>The handler that Razor Pages picks for a name such as <c>PostDelete</c>: that one, else the verb's unnamed one.</summary>
    public HandlerPlan? Find(string name) =>
        Array.Find(Handlers, handler => name.Equals(handler.Name, StringComparison.OrdinalIgnoreCase))
        ?? Array.Find(Handlers, handler => handler.Name is "Post" or "Put" or "Patch" or "Delete"
            && name.StartsWith(handler.Name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The target for a call of <c>BindOntoAsync</c>.</summary>
    public Target ByHand(Type type, string name, BindOntoAttribute options)
    {
        if (options.MapTo is not null || options.Handlers is not null)
        {
            throw new ArgumentException(
                "`MapTo` and `Handlers` are for the attribute. "
                + "`BindOntoAsync` binds the object that it is given, in the handler that calls it.",
                nameof(options));
        }

        var key = (type, name, Target.SignatureOf(options));
        return _byHand.TryGetValue(key, out var known) ? known : _byHand.GetOrAdd(key, CreateByHand(type, name, options));
    }

    public FieldNames NamesOf(Target target) => _names.GetOrAdd(target, static (own, plan) => plan.CreateNames(own), this);

    private static IEnumerable<Need> NeedsOf(Argument argument)
    {
        if (argument.Need is { } need)
        {
            yield return need;
        }

        if (argument.Target?.Options.MapTo is { } entity)
        {
            yield return new Need(entity, typeof(object), IsOptional: false);
        }
    }

    private Target CreateByHand(Type type, string name, BindOntoAttribute options)
    {
        var copy = (BindOntoAttribute)ClrTypes.Clone(options);
        var model = _page.Services.Types[type];
        return new Target(_page.NameOf(name), name, model, copy, [], _page.IsStrict) { BelongsToHandler = true, IsByHand = true };
    }

    private FieldNames CreateNames(Target target)
    {
        var allowsBare = target.Options.Prefix is null && Array.TrueForAll(Targets, other => other.IsNamed(target.Name));
        return new FieldNames(target.Options.Prefix ?? target.Name, allowsBare, _boundByMvc);
    }

    private Argument[] ArgumentsOf(MethodInfo handler) =>
        [.. handler.GetParameters().Select(parameter => Argument.Of(parameter, _page, handler.Name, isHook: false)).OfType<Argument>()];

    private static string NameOf(MethodInfo handler) =>
        handler.Name[2..^(handler.Name.EndsWith("Async", StringComparison.Ordinal) ? "Async".Length : 0)];

    private void CheckHandlerNames(string[] known, IEnumerable<Argument> arguments)
    {
        var targets = Declarations.Targets.Concat(Declarations.Steps.SelectMany(step => step.Targets))
            .Concat(arguments.Select(argument => argument.Target).OfType<Target>());
        var lists = Declarations.Steps.Where(step => !step.IsGlobal).Select(step => (Owner: _page.NameOf(step.Description), step.Handlers))
            .Concat(targets.Select(target => (target.Owner, target.Options.Handlers)));
        foreach (var (owner, names) in lists)
        {
            if (names?.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
            {
                throw new InvalidOperationException(
                    $"`{owner}`: `Handlers` names `{unknown}`, but the page has no such handler."
                    + Spelling.Suggestion(unknown.Replace("Async", "", StringComparison.Ordinal), known)
                    + $" Its handlers are {string.Join(", ", known.Distinct().Select(name => $"`{name}`"))}.");
            }
        }
    }
}
