using Microsoft.AspNetCore.Mvc.Filters;
using Prebind.Diagnostics;

namespace Prebind.Pages;

/// <summary>Calls a page's <see cref="PageRequest"/> before its handler, and notes how the handler ends.</summary>
internal sealed class PrebindPageFilter(PageSetup setup, PrebindServices services) : IAsyncPageFilter, IOrderedFilter
{
    public PageSetup Setup => setup;

    /// <summary>Under <c>Strict</c> binding comes before all other page filters, as MVC's does.</summary>
    public int Order => services.Options.Strict ? int.MinValue : 0;

    public Task OnPageHandlerSelectionAsync(PageHandlerSelectedContext context)
    {
        // A request that runs again, for an error page, must not inherit the first page's state.
        context.HttpContext.Features.Set(new PageVisit(setup, services, context.HandlerInstance, context.HandlerMethod?.MethodInfo));
        return Task.CompletedTask;
    }

    public async Task OnPageHandlerExecutionAsync(PageHandlerExecutingContext context, PageHandlerExecutionDelegate next)
    {
        var visit = PageVisit.Of(context.HttpContext)!;
        if (setup.IsActive || services.Flash.IsWaiting(context.HttpContext))
        {
            var request = visit.Start(PageContexts.Of(context.HandlerInstance, context.HttpContext));
            context.Result = await request.Ending.WatchAsync(request.BeforeHandlerAsync(context.HandlerArguments));
            if (context.Result is not null)
            {
                request.Ending.Note(context.Result);
                return;
            }
        }

        var executed = await next();
        if (executed.Exception is LimitException byHand)
        {
            executed.Result = LimitsFilter.Reply(byHand);
            executed.ExceptionHandled = true;
        }

        visit.Request?.Ending.Note(executed);
    }
}
