using System.Reflection;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Prebind.Loading;
using Prebind.Pages;

namespace Prebind.Testing.Hosting;

/// <summary>Gives one page model what Razor Pages would: services, a context and a request. Its app is never started.</summary>
internal static class PageHost
{
    public static WebApplicationBuilder CreateBuilder(DbContext? db)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { EnvironmentName = "Testing" });
        builder.WebHost.UseKestrelCore();
        builder.Services.AddRazorPages().AddPrebind(options => options.Strict = true);
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        builder.Services.AddSingleton<IAuthorizationPolicyProvider, UnmetPolicies>();
        if (db is not null)
        {
            builder.Services.AddSingleton(db.GetType(), db);
        }

        return builder;
    }

    public static WebApplication Build(WebApplicationBuilder builder, Type page)
    {
        // The hooks' parameters are checked, though no hook runs.
        var services = from own in new PageMembers(page).Methods
                       where PageMembers.IsMarked(own.Method.GetCustomAttributes(true))
                       from parameter in own.Method.GetParameters().Where(MayBeService)
                       select parameter.ParameterType;
        foreach (var type in services)
        {
            builder.Services.TryAddTransient(type, _ => throw new InvalidOperationException($"The test's `Services` lack `{type.Name}`."));
        }

        return builder.Build();
    }

    public static PageRequest Start(
        IServiceProvider services, PageModel page, string? handlerName, FormCollection form, IDictionary<string, object> given)
    {
        var model = ModelOf(page.GetType(), services);
        var handler = HandlerOf(model, handlerName);
        var setup = model.Filters.OfType<PrebindPageFilter>().Single().Setup;

        // The test may have given the page a user, a route or errors already.
        var http = page.HttpContext ?? new DefaultHttpContext();
        http.RequestServices = services;
        http.Request.Method = handler.HttpMethod.ToUpperInvariant();
        http.Request.ContentType = "application/x-www-form-urlencoded";
        http.Request.Form = form;
        var descriptor = new CompiledPageActionDescriptor(model.ActionDescriptor);
        page.PageContext = new PageContext(new ActionContext(http, page.RouteData ?? new RouteData(), descriptor, page.ModelState))
        {
            ViewData = new ViewDataDictionary(services.GetRequiredService<IModelMetadataProvider>(), page.ModelState),
        };
        var visit = new PageVisit(setup, services.GetRequiredService<PrebindServices>(), page, handler.MethodInfo);
        http.Features.Set(visit);
        var request = visit.Start(page.PageContext);
        Supply(request.Values, setup.GetPlan(services).For(handler.MethodInfo), given);
        return request;
    }

    private static bool MayBeService(ParameterInfo parameter) => !Argument.IsPrebinds(parameter)
        && !parameter.ParameterType.IsValueType && !parameter.ParameterType.IsAssignableTo(typeof(System.Collections.IEnumerable));

    private static PageApplicationModel ModelOf(Type page, IServiceProvider services)
    {
        var descriptor = new PageActionDescriptor { ViewEnginePath = $"/{page.Name}", RelativePath = $"/Pages/{page.Name}.cshtml" };
        descriptor.EndpointMetadata = [];
        descriptor.FilterDescriptors = [];
        var context = new PageApplicationModelProviderContext(descriptor, typeof(EmptyView<>).MakeGenericType(page).GetTypeInfo());
        foreach (var provider in services.GetServices<IPageApplicationModelProvider>().OrderBy(provider => provider.Order))
        {
            provider.OnProvidersExecuting(context);
        }

        return context.PageApplicationModel;
    }

    private static PageHandlerModel HandlerOf(PageApplicationModel page, string? name)
    {
        var handlers = page.HandlerMethods.ToList();
        var named = handlers.Find(handler => NameOf(handler).Equals(name ?? "Post", StringComparison.OrdinalIgnoreCase));
        var withBody = handlers.FindAll(handler => !Rules.Target.IsSafe(handler.HttpMethod));
        return named ?? (name is null && withBody.Count == 1 ? withBody[0] : throw new InvalidOperationException(
            $"`{page.HandlerType.Name}` has no handler `{name ?? "Post"}`. "
            + $"Set `Handler` to one of: {string.Join(", ", handlers.Select(NameOf))}."));

        static string NameOf(PageHandlerModel handler) => handler.HttpMethod + handler.HandlerName;
    }

    /// <summary>Puts what the test has given where the steps that load would have.</summary>
    private static void Supply(PageValues values, HandlerPlan handler, IDictionary<string, object> given)
    {
        foreach (var (name, value) in given)
        {
            values.Publish(name, value);
        }

        foreach (var target in handler.Targets)
        {
            var name = target.Options.MapTo ?? target.Name;
            var isLoaded = handler.Preload.Any(step => step.IsSupplierOf(name) && step is not (BlankStep or FillStep));
            if (isLoaded && !values.Bag.Contains(name))
            {
                values.Publish(name, values.PropertyValue(name) ?? throw new InvalidOperationException(
                    $"Nothing loads `{name}` in a unit test. Set the page's property of that name, or add it to the test's `Values`."));
            }
        }
    }

    private sealed class EmptyView<TModel> : Page
    {
        public TModel? Model { get; set; }

        public override Task ExecuteAsync() => Task.CompletedTask;
    }
}
