using System.Reflection;
using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Rules;

namespace Prebind.Loading;

/// <summary>Where one parameter of a hook or handler gets its value.</summary>
internal sealed class Argument(string name, Func<LoadContext, ValueTask<(object? Value, IActionResult? Refusal)>> resolve)
{
    public string Name => name;

    public Need? Need { get; private init; }

    public Target? Target { get; private init; }

    public EntityStep? Entity { get; private init; }

    /// <summary>Whether it is bound from the URL, or from another part of the request.</summary>
    public bool IsFromRequest { get; private init; }

    /// <summary>Whether Prebind, not MVC, supplies this parameter of a handler.</summary>
    public static bool IsPrebinds(ParameterInfo parameter) =>
        parameter.ParameterType == typeof(ModelBag) || parameter.ParameterType == typeof(ChangeSet)
            || PageMembers.IsMarked(parameter.GetCustomAttributes(true));

    /// <summary>Null for a handler's parameter that is MVC's to bind.</summary>
    public static Argument? Of(ParameterInfo parameter, PlanContext page, string method, bool isHook)
    {
        var name = parameter.Name!;
        var type = parameter.ParameterType;
        var attributes = parameter.GetCustomAttributes(true);
        var owner = page.NameOf($"{method}({name})");
        if (PageMembers.IsMarked(attributes))
        {
            return OfBag(parameter, page, owner, attributes, isHook);
        }

        if (type == typeof(ModelBag))
        {
            return Given(name, context => context.Values.Bag);
        }

        if (type == typeof(ChangeSet))
        {
            var target = name.EndsWith("Changes", StringComparison.Ordinal) ? name[..^"Changes".Length] : null;
            return Given(name, context => context.Objects.ChangesOf(target));
        }

        if (!isHook)
        {
            return null;
        }

        return GetterOf(type, attributes, page.Services) is { } get
            ? Given(name, get)
            : new Argument(name, new RequestValue(parameter, page, owner).ResolveAsync) { IsFromRequest = true };
    }

    public ValueTask<(object? Value, IActionResult? Refusal)> ResolveAsync(LoadContext context) => resolve(context);

    private static Argument Given(string name, Func<LoadContext, object> get) => new(name, context => new((get(context), null)));

    /// <summary>How a hook gets a service, or a part of the request. Null for a value that is bound from it.</summary>
    private static Func<LoadContext, object>? GetterOf(Type type, object[] attributes, PlanServices services)
    {
        var source = attributes.OfType<IBindingSourceMetadata>().FirstOrDefault()?.BindingSource;
        var isService = source is null ? RequestValue.IsService(type, services) : source == BindingSource.Services;
        var keyed = attributes.OfType<FromKeyedServicesAttribute>().FirstOrDefault();
        return type switch
        {
            _ when type == typeof(CancellationToken) => context => context.Http.RequestAborted,
            _ when type == typeof(HttpContext) => context => context.Http,
            _ when type == typeof(ClaimsPrincipal) => context => context.Http.User,
            _ when keyed is not null => context => context.Services.GetRequiredKeyedService(type, keyed.Key),
            _ when isService => context => context.Services.GetRequiredService(type),
            _ => null,
        };
    }

    private static Argument OfBag(ParameterInfo parameter, PlanContext page, string owner, object[] attributes, bool isHook)
    {
        var type = parameter.ParameterType;
        var isOptional = PageMembers.AllowsNull(parameter) || parameter.HasDefaultValue;
        var name = attributes.OfType<FromModelAttribute>().FirstOrDefault()?.Name ?? parameter.Name!;
        var target = attributes.OfType<BindOntoAttribute>().FirstOrDefault() is { } options
            ? new Target(owner, name, page.Services.Types[type], options, attributes, page.IsStrict)
            {
                BelongsToHandler = !isHook,
                AllowsNull = isOptional,
                ValidatedMember = page.ValidatedMetadataOf(parameter, attributes),
            }
            : null;
        return new Argument(parameter.Name!, ResolveAsync)
        {
            Need = new Need(name, type, isOptional),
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

            if (context.Values.Bag.Get<object>(name) is not { } value)
            {
                return (parameter.HasDefaultValue ? parameter.DefaultValue : null, isOptional ? null : new NotFoundResult());
            }

            return type.IsInstanceOfType(value) ? (value, null) : throw new InvalidOperationException(
                $"`{owner}` is a `{type.Name}`, but the model bag's `{name}` is a `{value.GetType().Name}`.");
        }
    }
}
