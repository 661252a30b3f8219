using Microsoft.AspNetCore.Mvc.Filters;

namespace Prebind.Pages;

/// <summary>Stands next to the handler, so that it learns how the request ends before any filter that might save.</summary>
internal sealed class EndingFilter : IPageFilter, IExceptionFilter, IOrderedFilter
{
    public static EndingFilter Instance { get; } = new();

    public int Order => int.MaxValue;

    public void OnPageHandlerSelected(PageHandlerSelectedContext context)
    {
    }

    public void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
    }

    public void OnPageHandlerExecuted(PageHandlerExecutedContext context) =>
        PageVisit.Of(context.HttpContext)?.Request?.Ending.Note(context);

    public void OnException(ExceptionContext context) => PageVisit.Of(context.HttpContext)?.Request?.Ending.Note(null, context.Exception);
}
