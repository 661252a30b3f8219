using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>A <see cref="PreloadAttribute"/> or <see cref="BeforeRenderAttribute"/> method.</summary>
internal sealed class Hook : LoadStep
{
    private MethodInfo _method = null!;
    private Type? _globalOwner;
    private Func<object?, ValueTask<object?>> _await = null!;

    /// <summary>Whether it supplies an entity, and nothing says that there may be none, since nullable reference types are off.</summary>
    private bool _requiresRow;

    public Argument[] Arguments { get; private init; } = [];

    /// <summary>The hooks of the page, or of a class of global hooks.</summary>
    public static IEnumerable<Hook> AllOf(PageMembers owner, PlanContext page) =>
        from own in owner.Methods
        from declared in DeclarationsOf(own.Method)
        select Create(owner, page, own.Method, own.Depth, declared);

    /// <summary>The names that a class's hooks supply for some post.</summary>
    public static IEnumerable<string> NamesSuppliedBy(PageMembers owner) =>
        from method in owner.Methods.Select(pair => pair.Method)
        from declared in DeclarationsOf(method)
        where method.ReturnType != typeof(void) && declared.Handlers?.All(Target.IsSafe) != true
        select declared.Name ?? NameOf(method);

    public override async ValueTask<IActionResult?> RunAsync(LoadContext context)
    {
        var arguments = new object?[Arguments.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            (arguments[i], var refusal) = await Arguments[i].ResolveAsync(context);
            if (refusal is not null)
            {
                return refusal;
            }
        }

        using var watch = context.UrlReads.Watch(context.Http);
        var owner = _method.IsStatic ? null : OwnerIn(context);
        var value = ResultOrValue(await _await(_method.Invoke(owner, BindingFlags.DoNotWrapExceptions, null, arguments, null)));
        if (value is IActionResult result)
        {
            return result;
        }

        if (value is null && _requiresRow && Arguments.Where((own, i) => own.IsFromRequest && arguments[i] is not null).Any())
        {
            return new NotFoundResult();
        }

        return Supplies is null || context.Values.Publish(Supplies.Name, value) ? null : new NotFoundResult();
    }

    private static IEnumerable<Declaration> DeclarationsOf(MethodInfo method)
    {
        if (method.GetCustomAttribute<PreloadAttribute>() is { } preload)
        {
            yield return new Declaration(preload.Name, preload.Handlers, RunsBeforeRender: false);
        }

        if (method.GetCustomAttribute<BeforeRenderAttribute>() is { } render)
        {
            yield return new Declaration(render.Name, render.Handlers, RunsBeforeRender: true);
        }
    }

    private static bool HasUnknownNullability(MethodInfo method, PropertyInfo? property)
    {
        var context = new NullabilityInfoContext();
        return (property is null ? context.Create(method.ReturnParameter) : context.Create(property)).ReadState == NullabilityState.Unknown;
    }

    /// <summary>Opens an <see cref="ActionResult{TValue}"/>.</summary>
    private static object? ResultOrValue(object? returned)
    {
        if (returned?.GetType() is not { IsGenericType: true } type || type.GetGenericTypeDefinition() != typeof(ActionResult<>))
        {
            return returned;
        }

        return type.GetProperty(nameof(ActionResult<>.Result))!.GetValue(returned)
            ?? type.GetProperty(nameof(ActionResult<>.Value))!.GetValue(returned);
    }

    private static Hook Create(PageMembers owner, PlanContext page, MethodInfo method, int depth, Declaration declared)
    {
        var isGlobal = owner != page.Members;
        var description = isGlobal ? $"{owner.Type.Name}.{method.Name}" : method.Name;
        if (method.ContainsGenericParameters
            || (method.ReturnType == typeof(void) && method.IsDefined(typeof(AsyncStateMachineAttribute))))
        {
            throw new InvalidOperationException($"`{page.NameOf(description)}`: a hook cannot be generic or `async void`.");
        }

        var arguments = Array.ConvertAll(method.GetParameters(), parameter => Argument.Of(parameter, page, description, isHook: true)!);
        var targets = arguments.Select(argument => argument.Target).OfType<Target>().ToList();
        if (declared.RunsBeforeRender && targets.Count > 0)
        {
            throw new InvalidOperationException(
                $"`{page.NameOf(description)}`: a [BeforeRender] hook runs after the handler, too late to bind. Use [FromModel].");
        }

        var (result, wait) = Unwrap(method.ReturnType);
        var usualPhase = isGlobal ? Phases.Global : Phases.Page;
        return new()
        {
            Description = description,
            Supplies = result is null ? null : new Supply(declared.Name ?? NameOf(method), result),
            Rank = (targets.Count > 0 ? Phases.Binding : usualPhase, depth),
            Needs = [.. arguments.Select(argument => argument.Need).OfType<Need>()],
            Handlers = declared.Handlers,
            IsGlobal = isGlobal,
            RunsBeforeRender = declared.RunsBeforeRender,
            Targets = targets,
            Arguments = arguments,
            _method = method,
            _globalOwner = isGlobal ? owner.Type : null,
            _await = wait,
            _requiresRow = result is not null && !isGlobal && page.Services.Entities.Describe(result) is { IsEntity: true }
                && HasUnknownNullability(method, page.Members.Find(declared.Name ?? NameOf(method))),
        };
    }

    private static string NameOf(MethodInfo method)
    {
        var name = method.Name.EndsWith("Async", StringComparison.Ordinal) ? method.Name[..^"Async".Length] : method.Name;
        string[] verbs = ["Load", "Get"];
        var verb = Array.Find(verbs, verb => name.StartsWith(verb, StringComparison.Ordinal))?.Length ?? 0;
        return name.Length > verb && !char.IsLower(name[verb]) ? name[verb..] : name;
    }

    /// <summary>The type of the value that a method supplies, if any, and how to wait for what it returns.</summary>
    private static (Type? Result, Func<object?, ValueTask<object?>> Await) Unwrap(Type returned)
    {
        var definition = returned.IsGenericType ? returned.GetGenericTypeDefinition() : returned;
        var isAwaitable = definition == typeof(Task<>) || definition == typeof(ValueTask<>);
        var result = isAwaitable ? returned.GenericTypeArguments[0] : returned;
        var wait = typeof(Hook).GetMethod(nameof(AwaitAsync), BindingFlags.Static | BindingFlags.NonPublic)!
            .MakeGenericMethod(isAwaitable ? result : typeof(object)).CreateDelegate<Func<object?, ValueTask<object?>>>();
        if (result.IsGenericType && result.GetGenericTypeDefinition() == typeof(ActionResult<>))
        {
            result = result.GenericTypeArguments[0];
        }

        var suppliesNothing = result == typeof(void) || result == typeof(Task) || result == typeof(ValueTask)
            || result.IsAssignableTo(typeof(IActionResult));
        return (suppliesNothing ? null : result, wait);
    }

    private static async ValueTask<object?> AwaitAsync<T>(object? returned)
    {
        switch (returned)
        {
            case Task<T> task:
                return await task;
            case ValueTask<T> task:
                return await task;
            case Task or ValueTask:
                await (returned as Task ?? ((ValueTask)returned).AsTask());
                return null;
            default:
                return returned;
        }
    }

    private object OwnerIn(LoadContext context)
    {
        if (_globalOwner is null)
        {
            return context.Values.Page;
        }

        if (!context.HookOwners.TryGetValue(_globalOwner, out var owner))
        {
            var registered = context.Services.GetService(_globalOwner);
            owner = registered ?? ActivatorUtilities.CreateInstance(context.Services, _globalOwner);
            context.HookOwners[_globalOwner] = owner;
            if (registered is null && owner is IAsyncDisposable asynchronous)
            {
                context.Http.Response.RegisterForDisposeAsync(asynchronous);
            }
            else if (registered is null && owner is IDisposable disposable)
            {
                context.Http.Response.RegisterForDispose(disposable);
            }
        }

        return owner;
    }

    private sealed record Declaration(string? Name, string[]? Handlers, bool RunsBeforeRender);
}
