using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Prebind.Diagnostics;

namespace Prebind.Pages;

/// <summary>Calls a page's <see cref="PageRequest"/> round its handler and its result, and notes how the request ends.</summary>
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
        var visit = PageVisit.Of(context.HttpContext)!;
        if (setup.IsActive || services.Flash.IsWaiting(context.HttpContext))
        {
            var page = context.HandlerInstance;
            var request = visit.Start((page as PageBase)?.PageContext ?? ((PageModel)page).PageContext);
            context.Result = await WatchAsync(request.BeforeHandlerAsync(context.HandlerArguments), request.Ending);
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

    public Task OnResultExecutionAsync(ResultExecutingContext context, ResultExecutionDelegate next) =>
        PageVisit.Of(context.HttpContext)?.Request is { } request ? FinishAsync(request, context, next) : next();

    private static async Task FinishAsync(PageRequest request, ResultExecutingContext context, ResultExecutionDelegate next)
    {
        request.Ending.Note(context.Result);
        context.Result = await WatchAsync(request.BeforeResultAsync(context.Result), request.Ending) ?? context.Result;
        request.Ending.Note(context.Result);

        var executed = await next();
        request.Ending.Note(executed.Result, executed.Exception);
        if (executed.Exception is LimitException inView && !context.HttpContext.Response.HasStarted)
        {
            executed.ExceptionHandled = true;
            await LimitsFilter.Reply(inView).ExecuteResultAsync(context);
        }

        request.AfterResult(context.Result);
    }

    /// <summary>A limit that is passed becomes the reply. Any other exception ends the request, and is noted on its way.</summary>
    private static async ValueTask<IActionResult?> WatchAsync(ValueTask<IActionResult?> work, Ending ending)
    {
        try
        {
            return await work;
        }
        catch (BadHttpRequestException refused)
        {
            return LimitsFilter.Reply(refused);
        }
        catch (Exception exception)
        {
            ending.Note(result: null, exception);
            throw;
        }
    }
}
