using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Primitives;
using Prebind.Binding;
using Prebind.Loading;
using Prebind.Sealing;

namespace Prebind.Hosting;

/// <summary>Reads the request for a target with <c>Sealed = false</c>: its JSON body, its form, or its URL.</summary>
internal sealed class UnsealedPost(PageRequest request, TargetPlan plan, Subject subject)
{
    private readonly HttpRequest _http = request.Http.Request;
    private bool _isUnreadable;

    public bool IsJson => !IsSafe && _http.HasJsonContentType();

    /// <summary>URLs are read in the invariant culture, as MVC reads them, so that a link means the same to everyone.</summary>
    public CultureInfo? Culture => IsSafe || !_http.HasFormContentType ? CultureInfo.InvariantCulture : null;

    private bool IsSafe => TargetPlan.IsSafe(request.Handler.Name);

    public async ValueTask<PostedScope?> ReadAsync(List<IgnoredField> ignored)
    {
        var reader = new UnsealedReader(subject, request.Prebind.Options);
        var fromUrl = IsSafe && !plan.ReadsQuery && !plan.ReadsRoute;
        if (fromUrl || plan.ReadsRoute)
        {
            // These three select the page, and would pass for a filter's page number or area.
            await reader.AddAsync(
                request.Context.RouteData.Values.Where(pair => pair.Key is not ("page" or "handler" or "area"))
                    .Select(pair => KeyValuePair.Create(pair.Key, new StringValues(Convert.ToString(pair.Value, CultureInfo.InvariantCulture)))),
                []);
        }

        if (fromUrl || plan.ReadsQuery)
        {
            await reader.AddAsync(_http.Query, []);
        }

        if (!IsSafe && !await TryReadBodyAsync(reader, ignored))
        {
            return null;
        }

        var leftOut = new LeftOutFields(subject, request.Prebind.Options, request.Handler.Name, IsJson ? request.Prebind.Json : null);
        await leftOut.AddAsync(reader.Root, plan.ScopeOf(reader.Root.Type));
        return reader.Root.Build();
    }

    /// <summary>A JSON client has no page to read errors on, so it gets them as problem details.</summary>
    public IActionResult? Reply()
    {
        if (_isUnreadable)
        {
            return new StatusCodeResult(StatusCodes.Status415UnsupportedMediaType);
        }

        return !IsJson || request.Context.ModelState.IsValid ? null
            : new BadRequestObjectResult(
                request.Services.GetRequiredService<ProblemDetailsFactory>().CreateValidationProblemDetails(request.Http, request.Context.ModelState))
            {
                ContentTypes = { "application/problem+json" },
            };
    }

    private async ValueTask<bool> TryReadBodyAsync(UnsealedReader reader, List<IgnoredField> ignored)
    {
        if (IsJson)
        {
            var (root, error) = await JsonBody.ReadAsync(request.Context, request.Prebind.Options, request.Prebind.Json);
            if (error is var (place, message))
            {
                request.Context.ModelState.TryAddModelError(place, message);
                return false;
            }

            var json = new JsonPatchReader(subject, request.Prebind.Options, request.Prebind.Json);
            await json.ReadAsync(reader.Root, root);
            ignored.AddRange(json.Unknown.Select(name => new IgnoredField(name, IgnoreReason.NotOnForm)));
            return true;
        }

        // A body that cannot be read must not pass for one without changes.
        _isUnreadable = !_http.HasFormContentType
            && (_http.ContentLength > 0 || _http.Headers.TransferEncoding.Count > 0 || _http.ContentType is not null);
        if (_isUnreadable)
        {
            request.AddFormError("The body is neither a form nor JSON.");
            return false;
        }

        await request.Post.ReadFormAsync();
        await reader.AddAsync(request.Post.Form, request.Post.Form.Files);
        return true;
    }
}
