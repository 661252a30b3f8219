using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Prebind.Hosting;
using Prebind.Sealing;

namespace Prebind;

/// <summary>Runs the steps of a request round a page's handler.</summary>
internal sealed class PrebindPageFilter(PageSetup setup, PrebindServices services) : IAsyncPageFilter, IAsyncResultFilter
{
    public PageSetup Setup => setup;

    public Task OnPageHandlerSelectionAsync(PageHandlerSelectedContext context)
    {
        // A request that runs again, for an error page, must not inherit the first page's state.
        context.HttpContext.Features.Set(new PageVisit(setup, services, context.HandlerInstance, context.HandlerMethod?.MethodInfo));
        return Task.CompletedTask;
    }

    public async Task OnPageHandlerExecutionAsync(PageHandlerExecutingContext context, PageHandlerExecutionDelegate next)
    {
        try
        {
            if (setup.IsActive || services.Flash.IsWaiting(context.HttpContext))
            {
                var request = PageVisit.Of(context.HttpContext)!.Start(
                    context.HandlerInstance is PageBase page ? page.PageContext : ((PageModel)context.HandlerInstance).PageContext);
                context.Result = await request.LoadAsync()                     // 1 load
                    ?? await request.BindAllAsync()                            // 2 read, 3 stage, 4 apply, 5 validate
                    ?? await request.SupplyArgumentsAsync(context.HandlerArguments);
            }
        }
        catch (LimitException limit)
        {
            context.Result = LimitsFilter.Reply(limit);
        }

        if (context.Result is null && await next() is { Exception: LimitException byHand } executed)
        {
            (executed.Result, executed.ExceptionHandled) = (LimitsFilter.Reply(byHand), true);
        }
    }

    public Task OnResultExecutionAsync(ResultExecutingContext context, ResultExecutionDelegate next) =>
        PageVisit.Of(context.HttpContext)?.Request is { } request ? FinishAsync(request, context, next) : next();

    private static async Task FinishAsync(PageRequest request, ResultExecutingContext context, ResultExecutionDelegate next)
    {
        await request.State.KeepAsync();
        context.Result = await request.PrepareRenderAsync(context.Result);     // 6 render; the tag helper seals each form
        await next();
        request.Complete(context.Result);
    }
}
