using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.Posts;

namespace Prebind.Pages;

/// <summary>
/// Reads the form under Prebind's limits before antiforgery would read it under the framework's. A limit that the app set wins.
/// </summary>
internal sealed class LimitsFilter : IAsyncAuthorizationFilter, IOrderedFilter
{
    private readonly PrebindOptions _options;
    private readonly FormOptions _form;
    private readonly bool _countsValues;

    public LimitsFilter(PrebindOptions options, FormOptions configured)
    {
        var defaults = new FormOptions();
        _options = options;
        _form = (FormOptions)ClrTypes.Clone(configured);
        _countsValues = configured.ValueCountLimit == defaults.ValueCountLimit;
        _form.ValueCountLimit = _countsValues ? options.MaxValues : configured.ValueCountLimit;
        _form.ValueLengthLimit = configured.ValueLengthLimit == defaults.ValueLengthLimit
            ? (int)Math.Min(options.MaxBodySize, int.MaxValue / 2)
            : configured.ValueLengthLimit;
    }

    /// <summary>After the app's own limit filters at 900, before antiforgery at 1000.</summary>
    public int Order => 950;

    public static IActionResult Reply(BadHttpRequestException exception) =>
        new ContentResult { StatusCode = exception.StatusCode, ContentType = "text/plain; charset=utf-8", Content = exception.Message };

    /// <summary>The most values that a post to this page may have.</summary>
    public static int ValueLimitOf(ActionContext action)
    {
        var own = action.ActionDescriptor.FilterDescriptors.FirstOrDefault(filter => filter.Filter is LimitsFilter)?.Filter as LimitsFilter;
        return own is null
            ? Microsoft.AspNetCore.WebUtilities.FormReader.DefaultValueCountLimit
            : action.HttpContext.GetEndpoint()?.Metadata.GetMetadata<IFormOptionsMetadata>()?.ValueCountLimit ?? own._form.ValueCountLimit;
    }

    public async Task OnAuthorizationAsync(AuthorizationFilterContext context)
    {
        var http = context.HttpContext;
        if (HttpMethods.IsGet(http.Request.Method) || !http.Request.HasFormContentType)
        {
            return;
        }

        var hasOwnFormLimits = context.FindEffectivePolicy<IRequestFormLimitsPolicy>() is not null
            || http.GetEndpoint()?.Metadata.GetMetadata<IFormOptionsMetadata>() is not null;
        try
        {
            var body = new BodyLimit(context, _options);
            if (http.Features.Get<IFormFeature>()?.Form is { } read)
            {
                body.Check(read);
            }
            else
            {
                await body.CheckAsync(hasOwnFormLimits ? int.MaxValue : _form.ValueCountLimit);
                if (!hasOwnFormLimits)
                {
                    http.Features.Set<IFormFeature>(new FormFeature(http.Request, _form));
                }
            }

            FormLimits.Check(await http.Request.ReadFormAsync(http.RequestAborted), _options);
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or NotSupportedException)
        {
            context.Result = Reply(exception switch
            {
                BadHttpRequestException refused => refused,
                _ when _countsValues && !hasOwnFormLimits && exception.Message.Contains("count limit", StringComparison.Ordinal) =>
                    LimitException.Values(_options),
                _ => LimitException.Unreadable(exception.Message),
            });
        }
    }
}
