using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Prebind.Sealing;

namespace Prebind.Binding;

/// <summary>Reads a request's JSON body, in whichever Unicode encoding it comes.</summary>
internal static class JsonBody
{
    /// <summary>The body's object, or the place and cause of what is wrong with it.</summary>
    public static async Task<(JsonElement Root, (string Place, string Message)? Error)> ReadAsync(
        HttpRequest request, PrebindOptions options, JsonSerializerOptions json)
    {
        // A hook or the handler may read the body too.
        request.EnableBuffering();
        request.Body.Position = 0;
        using var body = new MemoryStream();
        var chunk = new byte[4096];
        for (int read; (read = await request.Body.ReadAsync(chunk, request.HttpContext.RequestAborted)) > 0; body.Write(chunk, 0, read))
        {
            if (body.Length + read > options.MaxBodySize)
            {
                throw LimitException.BodySize(options);
            }
        }

        request.Body.Position = 0;
        try
        {
            var text = Decode(body.GetBuffer().AsSpan(0, (int)body.Length), request.GetTypedHeaders().ContentType?.Charset.Value?.Trim('"'));
            var root = JsonElement.Parse(text, new JsonDocumentOptions
            {
                AllowTrailingCommas = json.AllowTrailingCommas,
                CommentHandling = json.ReadCommentHandling,
                AllowDuplicateProperties = false,
            });
            CheckStrings(root);
            return (root, root.ValueKind == JsonValueKind.Object ? null : ("$", "The body must be a JSON object."));
        }
        catch (JsonException exception)
        {
            var message = exception.LineNumber is { } line
                ? $"The JSON is malformed at line {line + 1}, byte {exception.BytePositionInLine + 1}."
                : exception.Message;
            return (default, ("$", message));
        }
        catch (Exception exception) when (exception is ArgumentException or InvalidOperationException or NotSupportedException)
        {
            return (default, ("$", "The body is not valid Unicode. Send UTF-8, or name the encoding in the Content-Type's charset."));
        }
    }

    // JSON begins with two ASCII characters, so its zero bytes tell its encoding even without a byte-order mark.
    private static string Decode(ReadOnlySpan<byte> bytes, string? charset)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] =>
                new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, ..] or [_, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true),
            [0xFE, 0xFF, ..] or [0, _, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true),
            [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
            _ => Encoding.GetEncoding(charset ?? "utf-8", EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback),
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }

    // The parser lets an escaped lone surrogate pass, and throws only when its text is asked for.
    private static void CheckStrings(JsonElement element)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.String:
                element.GetString();
                break;
            case JsonValueKind.Array:
                element.EnumerateArray().ToList().ForEach(CheckStrings);
                break;
            case JsonValueKind.Object:
                foreach (var member in element.EnumerateObject())
                {
                    _ = member.Name;
                    CheckStrings(member.Value);
                }

                break;
        }
    }
}
