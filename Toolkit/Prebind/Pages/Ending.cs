using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Prebind.Pages;

/// <summary>
/// How a request has ended, as far as is known yet. Filters, middleware and error pages may still save after its handler.
/// </summary>
internal sealed class Ending(HttpResponse response)
{
    private PageHandlerExecutedContext? _executed;
    private bool _hasEnded;
    private bool _hasFailed;

    /// <summary>Whether it is forbidden, is answered with an error status, or has thrown.</summary>
    public bool IsRefused => _hasFailed
        || (_hasEnded && (response.StatusCode >= StatusCodes.Status400BadRequest || Refuses(_executed?.Result)));

    /// <summary>The context is kept, because the filters round the handler may still replace its result.</summary>
    public void Note(PageHandlerExecutedContext executed)
    {
        _executed = executed;
        Note(executed.Result, executed.Exception);
    }

    public void Note(IActionResult? result, Exception? exception = null)
    {
        _hasEnded = true;
        _hasFailed |= exception is not null || Refuses(result);
    }

    /// <summary>A limit that is passed becomes the reply. Any other exception ends the request, and is noted on its way.</summary>
    public async ValueTask<IActionResult?> WatchAsync(ValueTask<IActionResult?> work)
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
            Note(result: null, exception);
            throw;
        }
    }

    // A cookie scheme answers Forbid and Challenge with a redirect, so their status tells nothing.
    private static bool Refuses(IActionResult? result) => result is ForbidResult or ChallengeResult
        or IStatusCodeActionResult { StatusCode: >= StatusCodes.Status400BadRequest }
        or PageResult { StatusCode: >= StatusCodes.Status400BadRequest }
        or ObjectResult { Value: ProblemDetails };
}
