using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Entities.Saving;
using Prebind.Html;
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rendering;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;
using Prebind.Values;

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
        var target = handler?.Targets.FirstOrDefault(own => own.IsNamed(declared.Name)) ?? declared;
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
