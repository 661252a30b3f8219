using System.Buffers;
using System.Collections.Concurrent;
using System.Reflection;
using Prebind.Diagnostics;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>All that reflection finds on a page, worked out and checked once.</summary>
internal sealed class PagePlan
{
    private readonly PlanContext _page;
    private readonly Dictionary<MethodInfo, HandlerPlan> _handlers;
    private readonly IReadOnlySet<string> _boundByMvc;
    private readonly ConcurrentDictionary<(Type, string, string), TargetPlan> _byHand = new();
    private readonly ConcurrentDictionary<TargetPlan, FieldNames> _names = new();
    private readonly Lazy<HandlerPlan> _withoutHandler;

    public PagePlan(PlanContext page, IReadOnlyList<MethodInfo> handlers, IEnumerable<Type> globalHooks, IReadOnlySet<string> boundByMvc)
    {
        (_page, _boundByMvc) = (page, boundByMvc);
        Declarations = new(page, globalHooks);
        var arguments = handlers.ToDictionary(
            handler => handler,
            handler => handler.GetParameters()
                .Select(parameter => Argument.Of(parameter, page, handler.Name, isHook: false)).OfType<Argument>().ToArray());
        CheckHandlerNames([.. handlers.Select(NameOf), "Get"], arguments.Values.SelectMany(own => own));

        _handlers = handlers.ToDictionary(
            handler => handler, handler => new HandlerPlanner(page, Declarations, NameOf(handler), arguments[handler]).Plan(NeedsOf(handler)));

        // Razor Pages renders a page that has no handler for the request.
        _withoutHandler = new(() => new HandlerPlanner(page, Declarations, "Get", []).Plan(NeedsOf(null)));
        var isDeferred = handlers.Any(handler => NameOf(handler) == "Get") || Declarations.Steps.Exists(step => step.Handlers is not null);
        Handlers = isDeferred ? [.. _handlers.Values] : [.. _handlers.Values, _withoutHandler.Value];
        Targets = [.. Handlers.SelectMany(handler => handler.Targets).DistinctBy(target => target.Name, StringComparer.OrdinalIgnoreCase)];

        IEnumerable<Need> NeedsOf(MethodInfo? except) => arguments.Where(pair => pair.Key != except).SelectMany(pair => pair.Value)
            .SelectMany(argument =>
                new[] { argument.Need, argument.Target?.Options.MapTo is { } mapTo ? new Need(mapTo, typeof(object), false) : null }).OfType<Need>();
    }

    public PageMembers Members => _page.Members;

    public PageDeclarations Declarations { get; }

    public HandlerPlan[] Handlers { get; }

    /// <summary>The targets of all handlers, one for each name.</summary>
    public TargetPlan[] Targets { get; }

    public HandlerPlan For(MethodInfo? handler) => handler is null ? _withoutHandler.Value : _handlers[handler];

    /// <summary>The handler that Razor Pages picks for a name such as <c>PostDelete</c>: that one, else the verb's unnamed one.</summary>
    public HandlerPlan? Find(string name) => Handlers.Where(handler => name.StartsWith(handler.Name, StringComparison.OrdinalIgnoreCase)
        && (handler.Name.Length == name.Length || handler.Name is "Post" or "Put" or "Patch" or "Delete")).MaxBy(handler => handler.Name.Length);

    public TargetPlan ByHand(Type type, string name, BindOntoAttribute options) => options.MapTo is not null || options.Handlers is not null
        ? throw new ArgumentException(
            "`MapTo` and `Handlers` are for the attribute. `BindOntoAsync` binds the object that it is given, in the handler that calls it.",
            nameof(options))
        : _byHand.GetOrAdd((type, name, TargetPlan.SignatureOf(options)), _ =>
            new(_page.Services.Types, _page.NameOf(name), name, type, Copy(options), []) { BelongsToHandler = true });

    public FieldNames NamesOf(TargetPlan target) => _names.GetOrAdd(target, static (own, plan) => new(
        own.Options.Prefix ?? own.Name,
        own.Options.Prefix is null && plan.Targets.All(other => other.Name.Equals(own.Name, StringComparison.OrdinalIgnoreCase)),
        plan._boundByMvc), this);

    private static BindOntoAttribute Copy(BindOntoAttribute options) => (BindOntoAttribute)Metadata.ClrTypes.Clone(options);

    private static string NameOf(MethodInfo handler) =>
        handler.Name[2..^(handler.Name.EndsWith("Async", StringComparison.Ordinal) ? "Async".Length : 0)];

    private void CheckHandlerNames(string[] known, IEnumerable<Argument> arguments)
    {
        var targets = Declarations.Targets.Concat(Declarations.Steps.SelectMany(step => step.Targets))
            .Concat(arguments.Select(argument => argument.Target).OfType<TargetPlan>());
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
