using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Prebind.Metadata;
using Prebind.Sealing;

namespace Prebind.Hosting;

/// <summary>Reads the form under Prebind's limits before antiforgery would read it under the framework's. A limit that the app set wins.</summary>
internal sealed class LimitsFilter : IAsyncAuthorizationFilter, IOrderedFilter
{
    private const long ServerDefaultBodySize = 30_000_000;

    private readonly PrebindOptions _options;
    private readonly FormOptions _form;
    private readonly bool _countsValues;

    public LimitsFilter(PrebindOptions options, FormOptions configured)
    {
        var defaults = new FormOptions();
        (_options, _form, _countsValues) = (options, (FormOptions)ClrTypes.Clone(configured), configured.ValueCountLimit == defaults.ValueCountLimit);
        _form.ValueCountLimit = _countsValues ? options.MaxValues : configured.ValueCountLimit;
        _form.ValueLengthLimit = configured.ValueLengthLimit == defaults.ValueLengthLimit
            ? (int)Math.Min(options.MaxBodySize, int.MaxValue / 2)
            : configured.ValueLengthLimit;
    }

    /// <summary>After the app's own limit filters at 900, before antiforgery at 1000.</summary>
    public int Order => 950;

    public static IActionResult Reply(BadHttpRequestException exception) =>
        new ContentResult { StatusCode = exception.StatusCode, ContentType = "text/plain; charset=utf-8", Content = exception.Message };

    /// <summary>The most values that a post to this endpoint may have.</summary>
    public int ValueLimitOf(HttpContext http) =>
        http.GetEndpoint()?.Metadata.GetMetadata<IFormOptionsMetadata>()?.ValueCountLimit ?? _form.ValueCountLimit;

    public async Task OnAuthorizationAsync(AuthorizationFilterContext context)
    {
        var http = context.HttpContext;
        if (HttpMethods.IsGet(http.Request.Method) || !http.Request.HasFormContentType)
        {
            return;
        }

        var hasOwnFormLimits = context.FindEffectivePolicy<IRequestFormLimitsPolicy>() is not null
            || http.GetEndpoint()?.Metadata.GetMetadata<IFormOptionsMetadata>() is not null;
        var server = http.Features.Get<IHttpMaxRequestBodySizeFeature>();
        var limitsSize = context.FindEffectivePolicy<IRequestSizePolicy>() is null && server is null or { MaxRequestBodySize: ServerDefaultBodySize };
        var hasFiles = http.Request.ContentType!.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase);
        try
        {
            if (limitsSize && !hasFiles && http.Request.ContentLength > _options.MaxBodySize)
            {
                throw LimitException.BodySize(_options);
            }

            if (!hasOwnFormLimits && http.Features.Get<IFormFeature>()?.Form is null)
            {
                http.Features.Set<IFormFeature>(new FormFeature(http.Request, _form));
            }

            var form = await http.Request.ReadFormAsync(http.RequestAborted);
            FormLimits.Check(form, _options, limitsSize && !(http.Request.ContentLength <= _options.MaxBodySize));
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or NotSupportedException)
        {
            context.Result = Reply(exception switch
            {
                BadHttpRequestException refused => refused,
                _ when _countsValues && !hasOwnFormLimits && exception.Message.Contains("count limit", StringComparison.Ordinal) =>
                    LimitException.Values(_options),
                _ => new($"Nothing was saved, because the form could not be read. {exception.Message}"),
            });
        }
    }
}
