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

/// <summary>Calls a page's <see cref="PageRequest"/> round its result.</summary>
internal sealed class PrebindResultFilter : IAsyncResultFilter
{
    public static PrebindResultFilter Instance { get; } = new();

    public Task OnResultExecutionAsync(ResultExecutingContext context, ResultExecutionDelegate next) =>
        PageVisit.Of(context.HttpContext)?.Request is { } request ? FinishAsync(request, context, next) : next();

    private static async Task FinishAsync(PageRequest request, ResultExecutingContext context, ResultExecutionDelegate next)
    {
        request.Ending.Note(context.Result);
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
