using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Prebind.Pages;

/// <summary>Finds a page's context. Filters are not given it, and a page model need not derive from <see cref="PageModel"/>.</summary>
internal sealed class PageContexts(IPageModelFactoryProvider inner) : IPageModelFactoryProvider
{
    public static void AddTo(IServiceCollection services)
    {
        var own = services.LastOrDefault(service => service.ServiceType == typeof(IPageModelFactoryProvider) && !service.IsKeyedService);
        if (own?.ImplementationType is { } type)
        {
            services.Replace(ServiceDescriptor.Singleton<IPageModelFactoryProvider>(
                provider => new PageContexts((IPageModelFactoryProvider)ActivatorUtilities.CreateInstance(provider, type))));
        }
    }

    public static PageContext Of(object page, HttpContext http) =>
        (page as PageModel)?.PageContext ?? (page as PageBase)?.PageContext ?? http.Features.GetRequiredFeature<PageContext>();

    public Func<PageContext, object>? CreateModelFactory(CompiledPageActionDescriptor descriptor)
    {
        var create = inner.CreateModelFactory(descriptor);
        if (create is null || descriptor.ModelTypeInfo!.IsAssignableTo(typeof(PageModel)))
        {
            return create;
        }

        return context =>
        {
            context.HttpContext.Features.Set(context);
            return create(context);
        };
    }

    public Action<PageContext, object>? CreateModelDisposer(CompiledPageActionDescriptor descriptor) =>
        inner.CreateModelDisposer(descriptor);

    public Func<PageContext, object, ValueTask>? CreateAsyncModelDisposer(CompiledPageActionDescriptor descriptor) =>
        inner.CreateAsyncModelDisposer(descriptor);
}
