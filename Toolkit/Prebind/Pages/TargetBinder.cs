using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Changes;
using Prebind.Loading;
using Prebind.Posts;
using Prebind.Rules;

namespace Prebind.Pages;

/// <summary>Binds each declared target once, however many properties and parameters name it.</summary>
/// <param name="handler">The handler's plan; null where the page has no handler for the request, and so binds nothing.</param>
/// <param name="objects">The targets that are loaded already.</param>
/// <param name="loader">Loads a target that this handler does not bind.</param>
/// <param name="pipeline">Loads and binds the others.</param>
/// <param name="action">The request.</param>
internal sealed class TargetBinder(HandlerPlan? handler, BoundObjects objects, ObjectLoader loader, Pipeline pipeline, ActionContext action)
{
    /// <summary>A result ends the request.</summary>
    public async ValueTask<IActionResult?> BindAsync(Target declared)
    {
        if (objects.Named(declared.Name) is not null)
        {
            return null;
        }

        // Where several members declare the name, the handler's plan says whose rules count.
        var target = Array.Find(handler?.Targets ?? [], own => own.IsNamed(declared.Name)) ?? declared;
        if (!target.AllowsNull && loader.HasFoundNothing(target))
        {
            return new NotFoundResult();
        }

        if (handler is null || !target.BindsFor(handler.Name))
        {
            await loader.LoadAsync(target);
            return null;
        }

        return ReplyTo(await pipeline.BindAsync(target));
    }

    private IActionResult? ReplyTo(Post post)
    {
        if (post.Fault == UnsealedRequest.UnknownMediaType)
        {
            return new StatusCodeResult(StatusCodes.Status415UnsupportedMediaType);
        }

        if (post.Json is null || action.ModelState.IsValid)
        {
            return null;
        }

        // A JSON client has no page to read errors on, so it gets them as problem details.
        var problems = action.HttpContext.RequestServices.GetRequiredService<ProblemDetailsFactory>();
        return new BadRequestObjectResult(problems.CreateValidationProblemDetails(action.HttpContext, action.ModelState))
        {
            ContentTypes = { "application/problem+json" },
        };
    }
}
