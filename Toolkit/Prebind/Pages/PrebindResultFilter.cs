using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Prebind.Diagnostics;

namespace Prebind.Pages;

/// <summary>Calls a page's <see cref="PageRequest"/> round its result.</summary>
internal sealed class PrebindResultFilter : IAsyncResultFilter
{
    public static PrebindResultFilter Instance { get; } = new();

    public Task OnResultExecutionAsync(ResultExecutingContext context, ResultExecutionDelegate next) =>
        PageVisit.Of(context.HttpContext)?.Request is { } request ? FinishAsync(request, context, next) : next();

    private static async Task FinishAsync(PageRequest request, ResultExecutingContext context, ResultExecutionDelegate next)
    {
        request.Ending.Note(context.Result);

        // This holds for all that the method awaits, and ends with it.
        if (!ReferenceEquals(request.ViewCulture, CultureInfo.CurrentCulture))
        {
            CultureInfo.CurrentCulture = request.ViewCulture;
        }

        context.Result = await request.Ending.WatchAsync(request.BeforeResultAsync(context.Result)) ?? context.Result;
        request.Ending.Note(context.Result);

        // A limit may be passed while the view runs, or while the complete page is sealed.
        if (await request.Ending.WatchAsync(ExecuteAsync(request, context, next)) is { } refusal)
        {
            await refusal.ExecuteResultAsync(context);
        }

        request.AfterResult(context.Result);
    }

    private static async ValueTask<IActionResult?> ExecuteAsync(
        PageRequest request, ResultExecutingContext context, ResultExecutionDelegate next)
    {
        var executed = await request.ExecuteAsync(context.Result, next);
        request.Ending.Note(executed.Result, executed.Exception);
        if (executed.Exception is not LimitException inView || context.HttpContext.Response.HasStarted)
        {
            return null;
        }

        executed.ExceptionHandled = true;
        return LimitsFilter.Reply(inView);
    }
}
