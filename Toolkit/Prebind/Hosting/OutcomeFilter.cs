using Microsoft.AspNetCore.Mvc.Filters;

namespace Prebind.Hosting;

/// <summary>Stands next to the handler, so that it learns how the request ends before any filter that might save.</summary>
internal sealed class OutcomeFilter : IPageFilter, IExceptionFilter, IOrderedFilter
{
    public static OutcomeFilter Instance { get; } = new();

    public int Order => int.MaxValue;

    public void OnPageHandlerSelected(PageHandlerSelectedContext context)
    {
    }

    public void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
    }

    public void OnPageHandlerExecuted(PageHandlerExecutedContext context) => PageVisit.Of(context.HttpContext)?.Request?.Outcome.Note(context);

    public void OnException(ExceptionContext context) => PageVisit.Of(context.HttpContext)?.Request?.Outcome.Note(null, context.Exception);
}
