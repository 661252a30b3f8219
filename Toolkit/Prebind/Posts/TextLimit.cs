using System.Buffers;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Diagnostics;
using Prebind.Seals;

namespace Prebind.Posts;

/// <summary>Limits a form's texts by the markup that they would take. Encoding makes a text several times longer.</summary>
internal static class TextLimit
{
    // As in &#x10FFFF;
    private const int LongestEncoding = 10;

    /// <summary>A text counts even if its post is valid, since the form that shows it later would be just as large.</summary>
    /// <param name="request">The request.</param>
    /// <param name="form">Its form.</param>
    /// <param name="options">The limit.</param>
    /// <param name="otherMarkup">How much of the limit is taken already.</param>
    public static void Check(HttpRequest request, IFormCollection form, PrebindOptions options, long otherMarkup = 0)
    {
        var room = options.MaxRedisplaySize - otherMarkup;
        if (request.ContentLength * LongestEncoding <= room)
        {
            return;
        }

        var encoder = request.HttpContext.RequestServices.GetRequiredService<HtmlEncoder>();
        foreach (var (name, texts) in form)
        {
            if (name == Seal.FieldName)
            {
                continue;
            }

            foreach (var text in texts)
            {
                room -= EncodedLengthOf(text, encoder);
            }
        }

        if (room < 0)
        {
            throw LimitException.RedisplaySize(options);
        }
    }

    private static long EncodedLengthOf(ReadOnlySpan<char> text, HtmlEncoder encoder)
    {
        Span<char> buffer = stackalloc char[1024];
        long length = 0;
        OperationStatus status;
        do
        {
            status = encoder.Encode(text, buffer, out var read, out var written);
            text = text[read..];
            length += written;
        }
        while (status == OperationStatus.DestinationTooSmall);

        return length;
    }
}
