using System.Buffers;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Diagnostics;
using Prebind.Seals;

namespace Prebind.Binding;

/// <summary>
/// Refuses to show again a post that would make its page huge. A few bytes add a whole row, and encoding makes text several times longer.
/// This is judged before the view runs, since the view's own buffers would already exhaust the memory.
/// </summary>
internal static class RedisplayLimit
{
    // More than their markup takes, since Razor holds an object for each tag until the page is sent.
    private const int SizeOfControl = 500;
    private const int SizeOfChoice = 100;

    // As in &#x10FFFF;
    private const int LongestEncoding = 10;

    /// <summary>A text counts even if its post is valid, since the form that shows it later would be just as large.</summary>
    public static void CheckTexts(HttpRequest request, IFormCollection post, PrebindOptions options)
    {
        if (!(request.ContentLength * LongestEncoding <= options.MaxRedisplaySize))
        {
            Check(post, [], request.HttpContext.RequestServices.GetRequiredService<HtmlEncoder>(), options);
        }
    }

    public static void Check(IFormCollection post, IEnumerable<Patch> patches, HtmlEncoder encoder, PrebindOptions options)
    {
        var addedRows = patches.SelectMany(patch => patch.Root.All()).OfType<ScopeEdit>().Where(row => row.IsAdded);
        var room = options.MaxRedisplaySize - addedRows.Sum(row => SizeOf(row.Posted!.Sealed));
        var texts = post.Where(field => field.Key != Seal.FieldName).SelectMany(field => field.Value).OfType<string>();
        var surelyFits = texts.Sum(text => (long)text.Length) * LongestEncoding <= room;
        if (!surelyFits && texts.Sum(text => EncodedLengthOf(text, encoder)) > room)
        {
            throw LimitException.RedisplaySize(options);
        }
    }

    private static long SizeOf(SealedRow template) =>
        template.Fields.Sum(field => SizeOfControl + ((long)SizeOfChoice * (field.Control.Choices?.Count ?? 0)))
        + template.Collections.Sum(rows => rows.Template is null ? 0 : SizeOf(rows.Template));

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
