using System.Collections.Concurrent;
using Microsoft.AspNetCore.Mvc;
using Prebind.Binding;
using Prebind.Mapping;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>A member with <see cref="BindOntoAttribute"/>, checked and resolved.</summary>
internal sealed class TargetPlan
{
    private readonly ConcurrentDictionary<TypeModel, ScopePlan> _scopes = new();
    private readonly PathRules _rules;

    public TargetPlan(TypeCatalog types, string owner, string name, Type type, BindOntoAttribute options, object[] attributes)
    {
        (Owner, Name, Type, Options) = (owner, name, types[type], options);
        ReadsQuery = attributes.OfType<FromQueryAttribute>().Any();
        ReadsRoute = attributes.OfType<FromRouteAttribute>().Any();
        Require(
            !attributes.OfType<BindPropertyAttribute>().Any(),
            "[BindProperty] would replace the loaded object before [BindOnto] binds onto it. Remove [BindProperty].");
        Require(Type.Metadata is { IsComplexType: true, IsEnumerableType: false },
            $"[BindOnto] needs an object with properties, and `{type.Name}` is none. Put it in one.");
        Require(options.Sealed || options.Only is not null, "`Sealed = false` needs `Only`, since no form says what may be written.");
        Require(
            !options.Sealed || !(ReadsQuery || ReadsRoute || options.Handlers?.Any(IsSafe) == true),
            "a URL carries no seal. To bind from one, set `Sealed = false` and `Only`.");
        _rules = new(owner, Type, options.Only, options.Except, options.Sealed);
    }

    /// <summary>How messages call it.</summary>
    public string Owner { get; }

    public string Name { get; }

    public TypeModel Type { get; }

    public BindOntoAttribute Options { get; }

    public bool ReadsQuery { get; }

    public bool ReadsRoute { get; }

    /// <summary>Whether it is a handler's parameter or bound by hand, and so asks for binding whatever the verb.</summary>
    public bool BelongsToHandler { get; init; }

    public FormMap? Map { get; private set; }

    public string Signature => field ??= SignatureOf(Options);

    public static string SignatureOf(BindOntoAttribute options) =>
        $"{(options.Only is null ? "*" : string.Join(',', options.Only))}|{string.Join(',', options.Except)}|"
        + $"{options.Prefix ?? "*"}|{options.Sealed}|{options.Conflicts}|{options.MapTo}";

    /// <summary>Whether a handler answers a verb that has no body.</summary>
    public static bool IsSafe(string handler) => handler.StartsWith("Get", StringComparison.OrdinalIgnoreCase)
        || handler.StartsWith("Head", StringComparison.OrdinalIgnoreCase) || handler.StartsWith("Options", StringComparison.OrdinalIgnoreCase);

    public bool BindsFor(string handler) => Options.Handlers?.Contains(handler, StringComparer.OrdinalIgnoreCase)
        ?? (!IsSafe(handler) || (!Options.Sealed && (BelongsToHandler || ReadsQuery || ReadsRoute)));

    public void MapTo(Type entityType, PlanServices services)
    {
        var entity = services.Types[entityType];
        Map ??= AppMap.Find(entity, Type, services.Registered)
            ?? services.MapSources.Select(source => source.Find(entity, Type, Owner)).FirstOrDefault(map => map is not null)
            ?? new NameMap(entity, Type, Owner, []);
    }

    /// <summary>The plan for the type that the object turns out to have.</summary>
    public ScopePlan ScopeOf(TypeModel type) => _scopes.GetOrAdd(type, static (actual, plan) => plan.PlanScope(actual), this);

    private ScopePlan PlanScope(TypeModel type) =>
        new(type, _rules, null, Map, Map is null ? null : new(Map.Entity, new(Owner, Map.Entity, null, [], Options.Sealed)));

    private void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new InvalidOperationException($"`{Owner}`: {message}");
        }
    }
}
