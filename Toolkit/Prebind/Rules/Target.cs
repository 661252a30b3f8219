using System.Collections.Concurrent;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>A member with <see cref="BindOntoAttribute"/>, or a call of <c>BindOntoAsync</c>, checked and resolved.</summary>
internal sealed class Target
{
    private static readonly string[] SafeVerbs = ["Get", "Head", "Options"];

    private readonly ConcurrentDictionary<TypeModel, RowPlan> _plans = new();
    private readonly PathRules _rules;

    public Target(string owner, string name, TypeModel type, BindOntoAttribute options, object[] attributes, bool isStrict)
    {
        Owner = owner;
        Name = name;
        Declared = type;
        Type = type.Metadata.IsEnumerableType ? type.Catalog[ListHolder.TypeFor(type.Type)] : type;
        Options = options;
        ReadsQuery = attributes.OfType<FromQueryAttribute>().Any();
        ReadsRoute = attributes.OfType<FromRouteAttribute>().Any();
        Require(
            !attributes.OfType<BindPropertyAttribute>().Any(),
            "[BindProperty] would replace the loaded object before [BindOnto] binds onto it. Remove [BindProperty].");
        Require(
            Type.IsList ? Type.Properties[0].Shape.Kind == ShapeKind.Rows : Type.Metadata.IsComplexType,
            $"[BindOnto] needs an object with properties, or a list of them, and `{type.Type.Name}` is neither. Put it in one.");
        Require(!Type.IsList || options.MapTo is null, "`MapTo` needs a form object, and this is a list. Put it in one.");
        Require(options.Sealed || options.Only is not null, "`Sealed = false` needs `Only`, since no form says what may be written.");
        Require(
            !options.Sealed || !(ReadsQuery || ReadsRoute || options.Handlers?.Any(IsSafe) == true),
            "a URL carries no seal. To bind from one, set `Sealed = false` and `Only`.");
        _rules = new PathRules(owner, Type, options.Only, options.Except, options.Sealed, isStrict);
    }

    /// <summary>How messages call it.</summary>
    public string Owner { get; }

    public string Name { get; }

    /// <summary>The type that paths lead into: the declared one, or the holder of a list.</summary>
    public TypeModel Type { get; }

    public TypeModel Declared { get; }

    /// <summary>Whether its member is declared nullable. If not, a null from a hook is a 404.</summary>
    public bool AllowsNull { get; init; }

    /// <summary>The property or parameter, where that has validation attributes of its own.</summary>
    public ModelMetadata? ValidatedMember { get; init; }

    public BindOntoAttribute Options { get; }

    public bool IsSealed => Options.Sealed;

    /// <summary>See <see cref="PrebindOptions.Strict"/>.</summary>
    public bool IsStrict => _rules.IsStrict;

    public bool ReadsQuery { get; }

    public bool ReadsRoute { get; }

    /// <summary>Whether it is a handler's parameter or bound by hand, and so asks for binding whatever the verb.</summary>
    public bool BelongsToHandler { get; init; }

    /// <summary>Whether a handler has given the object, and so holds on to it.</summary>
    public bool IsByHand { get; init; }

    /// <summary>With <c>MapTo</c>, the mapping. It is set while the page is planned, once the entity's type is known.</summary>
    public Mirror? Mirror { get; set; }

    public string Signature => field ??= SignatureOf(Options);

    public static string SignatureOf(BindOntoAttribute options) =>
        $"{(options.Only is null ? "*" : string.Join(',', options.Only))}|{string.Join(',', options.Except)}|"
        + $"{options.Prefix ?? "*"}|{options.Sealed}|{(int)options.Conflicts}|{options.MapTo}";

    /// <summary>Whether a handler answers a verb that has no body.</summary>
    public static bool IsSafe(string handler)
    {
        foreach (var verb in SafeVerbs)
        {
            if (handler.StartsWith(verb, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    public bool IsNamed(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    public bool BindsFor(string handler)
    {
        if (Options.Handlers is { } handlers)
        {
            return handlers.Contains(handler, StringComparer.OrdinalIgnoreCase);
        }

        var asksForUrl = !IsSealed && (BelongsToHandler || ReadsQuery || ReadsRoute);
        return !IsSafe(handler) || asksForUrl;
    }

    /// <summary>The plan for the type that the object turns out to have.</summary>
    public RowPlan PlanOf(TypeModel type) => _plans.GetOrAdd(type, static (actual, target) => target.CreatePlan(actual), this);

    private RowPlan CreatePlan(TypeModel type)
    {
        if (Mirror is null)
        {
            return new RowPlan(type, _rules);
        }

        // Only and Except speak of the form object.
        var open = new PathRules(Owner, Mirror.Entity, only: null, except: [], IsSealed, IsStrict) { IsBehindForm = true };
        var entity = new RowPlan(Mirror.Entity, open);
        return new RowPlan(type, _rules, collection: null, Mirror, entity);
    }

    private void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new InvalidOperationException($"`{Owner}`: {message}");
        }
    }
}
