using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Diagnostics;
using Prebind.Rendering;
using Prebind.State;

namespace Prebind.Pages;

/// <summary>Checks every page when the app starts, and serves the scripts and the inspector.</summary>
internal sealed class StartupFilter(IServiceProvider services) : IStartupFilter
{
    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app =>
    {
        var prebind = services.GetRequiredService<PrebindServices>();
        app.Use(rest => http =>
        {
            AskedUrl.Note(http);
            prebind.Flash.FollowRedirects(http);
            return Serve(http, prebind.Inspector) ?? rest(http);
        });
        next(app);
        CheckPages(prebind);
        if (!prebind.Options.HasChosenStrict)
        {
            prebind.Logger.StrictNotSet();
        }
    };

    // This runs before the app's UsePathBase, so only the end of the path is known.
    private static Task? Serve(HttpContext http, Inspector inspector)
    {
        var path = http.Request.Path.Value ?? "";
        if (!path.Contains("/_prebind", StringComparison.Ordinal) || !HttpMethods.IsGet(http.Request.Method))
        {
            return null;
        }

        if (Array.Find([Asset.RowsScript, Asset.AwakeScript], own => path.EndsWith(own.Path, StringComparison.Ordinal)) is { } script)
        {
            return script.WriteAsync(http);
        }

        if (inspector.IsEnabled && path.EndsWith(Asset.InspectorStyles.Path, StringComparison.Ordinal))
        {
            return Asset.InspectorStyles.WriteAsync(http);
        }

        return inspector.IsEnabled && path.EndsWith("/_prebind", StringComparison.Ordinal) ? inspector.WritePageAsync(http.Response) : null;
    }

    private void CheckPages(PrebindServices prebind)
    {
        var pages = services.GetRequiredService<IActionDescriptorCollectionProvider>().ActionDescriptors.Items
            .SelectMany(action => action.FilterDescriptors).Select(filter => filter.Filter).OfType<PrebindPageFilter>()
            .Select(filter => filter.Setup).Where(setup => setup.IsActive).ToList();
        if (pages.Count == 0)
        {
            return;
        }

        // A context may depend on a service that can only be disposed asynchronously.
        var scope = services.CreateAsyncScope();
        try
        {
            if (prebind.Planning.For(scope.ServiceProvider).Entities.Failure is { } failure)
            {
                // A context may need the request, as for its tenant. A page's first request then shows any real fault.
                prebind.Logger.ChecksDeferred(failure);
                return;
            }

            pages.ForEach(page => page.GetPlan(scope.ServiceProvider));
        }
        finally
        {
            scope.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
