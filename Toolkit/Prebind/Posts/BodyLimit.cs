using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;
using Prebind.Diagnostics;

namespace Prebind.Posts;

/// <summary>The limit on one request's body. It is met while the body is read, before any of it is parsed into memory.</summary>
internal sealed class BodyLimit
{
    private const long ServerDefault = 30_000_000;

    private static readonly ConditionalWeakTable<ActionDescriptor, IRequestSizeLimitMetadata?> LimitFilters = [];

    private readonly HttpRequest _request;
    private readonly PrebindOptions _options;
    private readonly bool _isAppsOwn;
    private readonly long _max;

    /// <summary>
    /// A limit that the app has set, on the page or the server, takes the place of <see cref="PrebindOptions.MaxBodySize"/>.
    /// </summary>
    public BodyLimit(ActionContext action, PrebindOptions options)
    {
        var http = action.HttpContext;
        var server = http.Features.Get<IHttpMaxRequestBodySizeFeature>();
        var declared = LimitFilters.GetOrAdd(action.ActionDescriptor, LimitFilterOf)
            ?? http.GetEndpoint()?.Metadata.GetMetadata<IRequestSizeLimitMetadata>();
        _request = http.Request;
        _options = options;
        _isAppsOwn = declared is not null || server is { MaxRequestBodySize: not ServerDefault };
        var own = declared is null ? server?.MaxRequestBodySize : declared.MaxRequestBodySize;
        _max = _isAppsOwn ? own ?? long.MaxValue : options.MaxBodySize;
    }

    /// <summary>Throws where the body is too large. It can be read from its start afterwards.</summary>
    /// <param name="maxParts">How many parts of a multipart body are worth reading.</param>
    public async ValueTask CheckAsync(int maxParts = 0)
    {
        if (_request.ContentLength <= _max || _max == long.MaxValue)
        {
            return;
        }

        // Files do not count towards Prebind's own limit.
        var boundary = _isAppsOwn ? null : BoundaryOf(_request);
        if (boundary is null && _request.ContentLength > _max)
        {
            throw Exceeded();
        }

        _request.EnableBuffering();
        _request.Body.Position = 0;
        await (boundary is null ? MeasureAsync(_request.Body, 0) : MeasurePartsAsync(boundary, maxParts));
        _request.Body.Position = 0;
    }

    /// <summary>For a form that middleware has read already.</summary>
    public void Check(IFormCollection form)
    {
        if (!_isAppsOwn && !(_request.ContentLength <= _max) && form.Sum(SizeOf) > _max)
        {
            throw Exceeded();
        }

        static long SizeOf(KeyValuePair<string, StringValues> field) =>
            field.Key.Length + field.Value.Sum(value => (long)Encoding.UTF8.GetByteCount(value ?? ""));
    }

    /// <summary>Of several, the one that runs last.</summary>
    private static IRequestSizeLimitMetadata? LimitFilterOf(ActionDescriptor action) => action.FilterDescriptors
        .OrderBy(filter => (filter.Order, filter.Scope))
        .Select(filter => filter.Filter).OfType<IRequestSizeLimitMetadata>().LastOrDefault();

    private static string? BoundaryOf(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
        && type.Type.Equals("multipart", StringComparison.OrdinalIgnoreCase)
        && HeaderUtilities.RemoveQuotes(type.Boundary) is { Length: > 0 and < 1000 } boundary
            ? boundary.Value
            : null;

    private async Task MeasurePartsAsync(string boundary, int maxParts)
    {
        var reader = new MultipartReader(boundary, _request.Body);
        var cancellation = _request.HttpContext.RequestAborted;
        long size = 0;
        for (var count = 0; count <= maxParts && await reader.ReadNextSectionAsync(cancellation) is { } part; count++)
        {
            var disposition = part.GetContentDispositionHeader();
            if (disposition?.IsFileDisposition() != true)
            {
                size = await MeasureAsync(part.Body, size + (disposition?.Name.Length ?? 0));
            }
        }
    }

    private async Task<long> MeasureAsync(Stream content, long size)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(4096);
        int read;
        do
        {
            read = await content.ReadAsync(buffer.Memory, _request.HttpContext.RequestAborted);
            size += read;
        }
        while (read > 0 && size <= _max);

        return size <= _max ? size : throw Exceeded();
    }

    private LimitException Exceeded() => _isAppsOwn
        ? new($"Nothing was saved. The request has more than {_max} bytes, which is the app's limit.", StatusCodes.Status413PayloadTooLarge)
        : LimitException.BodySize(_options);
}
