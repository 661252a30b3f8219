using System.Reflection;
using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.DependencyInjection;

namespace Prebind.Loading;

/// <summary>Where one parameter of a hook or handler gets its value.</summary>
internal sealed class Argument(string name, Func<LoadContext, ValueTask<(object? Value, IActionResult? Refusal)>> resolve)
{
    public string Name => name;

    public Need? Need { get; private init; }

    public TargetPlan? Target { get; private init; }

    public EntityStep? Entity { get; private init; }

    /// <summary>Whether Prebind, not MVC, supplies this parameter of a handler.</summary>
    public static bool IsPrebinds(ParameterInfo parameter) =>
        parameter.ParameterType == typeof(ModelBag) || parameter.ParameterType == typeof(ChangeSet)
            || PageMembers.IsMarked(parameter.GetCustomAttributes(true));

    /// <summary>Null for a handler's parameter that is MVC's to bind.</summary>
    public static Argument? Of(ParameterInfo parameter, PlanContext page, string method, bool isHook)
    {
        var (name, type, attributes) = (parameter.Name!, parameter.ParameterType, parameter.GetCustomAttributes(true));
        var owner = page.NameOf($"{method}({name})");
        if (PageMembers.IsMarked(attributes))
        {
            return OfBag(parameter, page, owner, attributes, isHook);
        }

        if (type == typeof(ModelBag) || type == typeof(ChangeSet))
        {
            var target = name.EndsWith("Changes", StringComparison.Ordinal) ? name[..^"Changes".Length] : null;
            return Given(name, context => type == typeof(ModelBag) ? context.Bag : context.ChangesOf(target));
        }

        if (!isHook)
        {
            return null;
        }

        var source = attributes.OfType<IBindingSourceMetadata>().FirstOrDefault()?.BindingSource;
        var key = attributes.OfType<FromKeyedServicesAttribute>().FirstOrDefault();
        return type == typeof(CancellationToken) ? Given(name, context => context.Context.HttpContext.RequestAborted)
            : type == typeof(HttpContext) ? Given(name, context => context.Context.HttpContext)
            : type == typeof(ClaimsPrincipal) ? Given(name, context => context.Context.HttpContext.User)
            : key is not null ? Given(name, context => context.Services.GetRequiredKeyedService(type, key.Key))
            : source == BindingSource.Services || (source is null && RequestValue.IsService(type, page.Services))
                ? Given(name, context => context.Services.GetRequiredService(type))
            : new(name, new RequestValue(parameter, page, owner).ResolveAsync);
    }

    public ValueTask<(object? Value, IActionResult? Refusal)> ResolveAsync(LoadContext context) => resolve(context);

    private static Argument Given(string name, Func<LoadContext, object> get) => new(name, context => new((get(context), null)));

    private static Argument OfBag(ParameterInfo parameter, PlanContext page, string owner, object[] attributes, bool isHook)
    {
        var (type, isOptional) = (parameter.ParameterType, PageMembers.AllowsNull(parameter) || parameter.HasDefaultValue);
        var name = attributes.OfType<FromModelAttribute>().FirstOrDefault()?.Name ?? parameter.Name!;
        var target = attributes.OfType<BindOntoAttribute>().FirstOrDefault() is { } options
            ? new TargetPlan(page.Services.Types, owner, name, type, options, attributes) { BelongsToHandler = !isHook }
            : null;
        return new(parameter.Name!, ResolveAsync)
        {
            Need = new(name, type, isOptional),
            Target = target,
            Entity = attributes.OfType<FromDbAttribute>().FirstOrDefault() is { } fromDb
                ? EntityStep.For(page, owner, name, type, fromDb, isOptional, 1000 + parameter.Position)
                : null,
        };

        async ValueTask<(object?, IActionResult?)> ResolveAsync(LoadContext context)
        {
            if (target is not null && await context.BindAsync(target) is { } refusal)
            {
                return (null, refusal);
            }

            return context.Bag.Get<object>(name) switch
            {
                null => (parameter.HasDefaultValue ? parameter.DefaultValue : null, isOptional ? null : new NotFoundResult()),
                var value when type.IsInstanceOfType(value) => (value, null),
                var other => throw new InvalidOperationException(
                    $"`{owner}` is a `{type.Name}`, but the model bag's `{name}` is a `{other.GetType().Name}`."),
            };
        }
    }
}
