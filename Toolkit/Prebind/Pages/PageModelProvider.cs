using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Prebind.Pages;

/// <summary>Gives each page its filters when Razor Pages builds its model.</summary>
internal sealed class PageModelProvider(IServiceProvider services) : IPageApplicationModelProvider
{
    /// <summary>After the framework's own provider, which creates the model.</summary>
    public int Order => 0;

    public void OnProvidersExecuting(PageApplicationModelProviderContext context)
    {
        var page = context.PageApplicationModel;
        var prebind = services.GetRequiredService<PrebindServices>();
        var setup = new PageSetup(page, prebind);

        // Every page gets the filter, since any may receive a flash value or call BindOntoAsync.
        // Of filters with the same order, the one that is listed first runs first.
        page.Filters.Insert(prebind.Options.Strict ? 0 : page.Filters.Count, new PrebindPageFilter(setup, prebind));
        page.Filters.Add(PrebindResultFilter.Instance);
        page.Filters.Add(EndingFilter.Instance);
        if (setup.HasAttributes)
        {
            page.Filters.Add(new LimitsFilter(prebind.Options, services.GetRequiredService<IOptions<FormOptions>>().Value));
        }
    }

    public void OnProvidersExecuted(PageApplicationModelProviderContext context)
    {
    }
}
