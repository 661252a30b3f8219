using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Prebind.Diagnostics;
using Prebind.Hosting;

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
        catch (BadHttpRequestException refused)
        {
            context.Result = LimitsFilter.Reply(refused);
        }
        catch (Exception exception)
        {
            PageVisit.Of(context.HttpContext)!.Request?.Outcome.Note(null, exception);
            throw;
        }

        if (context.Result is not null)
        {
            PageVisit.Of(context.HttpContext)!.Request?.Outcome.Note(context.Result, null);
            return;
        }

        var executed = await next();
        if (executed.Exception is LimitException byHand)
        {
            (executed.Result, executed.ExceptionHandled) = (LimitsFilter.Reply(byHand), true);
        }

        PageVisit.Of(context.HttpContext)!.Request?.Outcome.Note(executed);
    }

    public Task OnResultExecutionAsync(ResultExecutingContext context, ResultExecutionDelegate next) =>
        PageVisit.Of(context.HttpContext)?.Request is { } request ? FinishAsync(request, context, next) : next();

    private static async Task FinishAsync(PageRequest request, ResultExecutingContext context, ResultExecutionDelegate next)
    {
        try
        {
            request.Outcome.Note(context.Result, null);
            foreach (var target in request.Targets)
            {
                await target.RememberCreatedAsync();
            }

            context.Result = await request.State.KeepAsync() ?? context.Result;
            context.Result = await request.PrepareRenderAsync(context.Result);     // 6 render; the tag helper seals each form
        }
        catch (LimitException limit)
        {
            context.Result = LimitsFilter.Reply(limit);
        }
        catch (Exception exception)
        {
            request.Outcome.Note(null, exception);
            throw;
        }

        request.Outcome.Note(context.Result, null);
        var executed = await next();
        request.Outcome.Note(executed.Result, executed.Exception);
        if (executed.Exception is LimitException inView && !context.HttpContext.Response.HasStarted)
        {
            executed.ExceptionHandled = true;
            await LimitsFilter.Reply(inView).ExecuteResultAsync(context);
        }

        request.Complete(context.Result);
    }
}
