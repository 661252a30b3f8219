using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace Prebind.Loading;

/// <summary>A <see cref="PreloadAttribute"/> or <see cref="BeforeRenderAttribute"/> method.</summary>
internal sealed class Hook : LoadStep
{
    private MethodInfo _method = null!;
    private Type? _globalOwner;
    private Func<object?, ValueTask<object?>> _await = null!;

    public Argument[] Arguments { get; private init; } = [];

    /// <summary>The hooks of the page, or of a class of global hooks.</summary>
    public static IEnumerable<Hook> AllOf(PageMembers owner, PlanContext page)
    {
        foreach (var (method, depth) in owner.Methods)
        {
            if (method.GetCustomAttribute<PreloadAttribute>() is { } preload)
            {
                yield return Create(owner, page, method, depth, preload.Name, preload.Handlers, beforeRender: false);
            }

            if (method.GetCustomAttribute<BeforeRenderAttribute>() is { } render)
            {
                yield return Create(owner, page, method, depth, render.Name, render.Handlers, beforeRender: true);
            }
        }
    }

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

        using var watch = context.UrlReads.Watch(context.Context.HttpContext);
        var value = await _await(_method.Invoke(_method.IsStatic ? null : OwnerIn(context), BindingFlags.DoNotWrapExceptions, null, arguments, null));
        if (value is IConvertToActionResult either && value.GetType() is { IsGenericType: true } type
            && type.GetGenericTypeDefinition() == typeof(ActionResult<>))
        {
            value = type.GetProperty(nameof(ActionResult<>.Result))!.GetValue(either)
                ?? type.GetProperty(nameof(ActionResult<>.Value))!.GetValue(either);
        }

        return value as IActionResult ?? (Supplies is not var (name, _) || context.Publish(name, value) ? null : new NotFoundResult());
    }

    private static Hook Create(PageMembers owner, PlanContext page, MethodInfo method, int depth, string? name, string[]? handlers, bool beforeRender)
    {
        var isGlobal = owner != page.Members;
        var description = isGlobal ? $"{owner.Type.Name}.{method.Name}" : method.Name;
        if (method.ContainsGenericParameters
            || (method.ReturnType == typeof(void) && method.IsDefined(typeof(AsyncStateMachineAttribute))))
        {
            throw new InvalidOperationException($"`{page.NameOf(description)}`: a hook cannot be generic or `async void`.");
        }

        var arguments = Array.ConvertAll(method.GetParameters(), parameter => Argument.Of(parameter, page, description, isHook: true)!);
        var targets = arguments.Select(argument => argument.Target).OfType<TargetPlan>().ToList();
        if (beforeRender && targets.Count > 0)
        {
            throw new InvalidOperationException(
                $"`{page.NameOf(description)}`: a [BeforeRender] hook runs after the handler, too late to bind. Use [FromModel].");
        }

        var (result, wait) = Unwrap(method.ReturnType);
        return new()
        {
            Description = description,
            Supplies = result is null ? null : (name ?? NameOf(method), result),
            Rank = (targets.Count > 0 ? Groups.Binding : isGlobal ? Groups.Global : Groups.Page, depth),
            Needs = [.. arguments.Select(argument => argument.Need).OfType<Need>()],
            Handlers = handlers,
            IsGlobal = isGlobal,
            RunsBeforeRender = beforeRender,
            Targets = targets,
            Arguments = arguments,
            _method = method,
            _globalOwner = isGlobal ? owner.Type : null,
            _await = wait,
        };
    }

    private static string NameOf(MethodInfo method)
    {
        var name = method.Name.EndsWith("Async", StringComparison.Ordinal) ? method.Name[..^"Async".Length] : method.Name;
        var verb = name.StartsWith("Load", StringComparison.Ordinal) ? "Load".Length
            : name.StartsWith("Get", StringComparison.Ordinal) ? "Get".Length
            : 0;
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
        result = result.IsGenericType && result.GetGenericTypeDefinition() == typeof(ActionResult<>) ? result.GenericTypeArguments[0] : result;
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
            return context.Page;
        }

        if (!context.HookOwners.TryGetValue(_globalOwner, out var owner))
        {
            var registered = context.Services.GetService(_globalOwner);
            context.HookOwners[_globalOwner] = owner = registered ?? ActivatorUtilities.CreateInstance(context.Services, _globalOwner);
            if (registered is null && owner is IDisposable disposable)
            {
                context.Context.HttpContext.Response.RegisterForDispose(disposable);
            }
        }

        return owner;
    }
}
