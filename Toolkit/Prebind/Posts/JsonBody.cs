using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Prebind.Diagnostics;

namespace Prebind.Posts;

/// <summary>Reads a request's JSON body, in whichever Unicode encoding it comes.</summary>
internal static class JsonBody
{
    /// <summary>The body's object, or its array for a list, or what is wrong with it.</summary>
    public static async Task<(JsonElement Root, string? Error)> ReadAsync(
        ActionContext action, PrebindOptions options, JsonSerializerOptions json, bool isList)
    {
        var request = action.HttpContext.Request;
        await new BodyLimit(action, options).CheckAsync();

        // A hook or the handler may read the body too.
        request.EnableBuffering();
        request.Body.Position = 0;
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, action.HttpContext.RequestAborted);
        request.Body.Position = 0;
        try
        {
            var charset = request.GetTypedHeaders().ContentType?.Charset.Value?.Trim('"');
            var text = Encoding.UTF8.GetBytes(Decode(body.GetBuffer().AsSpan(0, (int)body.Length), charset));
            CheckValues(text, options, json);
            var root = JsonElement.Parse(text, new JsonDocumentOptions
            {
                AllowTrailingCommas = json.AllowTrailingCommas,
                CommentHandling = json.ReadCommentHandling,
                AllowDuplicateProperties = false,
            });
            var fits = root.ValueKind == (isList ? JsonValueKind.Array : JsonValueKind.Object);
            return (root, fits ? null : $"The body must be a JSON {(isList ? "array" : "object")}.");
        }
        catch (JsonException exception)
        {
            var message = exception.LineNumber is { } line
                ? $"The JSON is malformed at line {line + 1}, byte {exception.BytePositionInLine + 1}."
                : exception.Message;
            return (default, message);
        }
        catch (Exception exception) when (exception is ArgumentException or InvalidOperationException or NotSupportedException)
        {
            return (default, "The body is not valid Unicode. Send UTF-8, or name the encoding in the Content-Type's charset.");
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

    /// <summary>Counts the values before any is parsed into memory. An empty array or object counts as one.</summary>
    private static void CheckValues(byte[] text, PrebindOptions options, JsonSerializerOptions json)
    {
        var syntax = new JsonReaderOptions { AllowTrailingCommas = json.AllowTrailingCommas, CommentHandling = json.ReadCommentHandling };
        var reader = new Utf8JsonReader(text, syntax);
        var values = 0;
        for (var previous = JsonTokenType.None; reader.Read(); previous = reader.TokenType)
        {
            var isValue = reader.TokenType switch
            {
                JsonTokenType.StartArray or JsonTokenType.StartObject or JsonTokenType.PropertyName => false,
                JsonTokenType.EndArray or JsonTokenType.EndObject => previous is JsonTokenType.StartArray or JsonTokenType.StartObject,
                _ => true,
            };
            if (isValue && ++values > options.MaxValues)
            {
                throw LimitException.Values(options);
            }

            // The parser lets an escaped lone surrogate pass, and throws only when its text is asked for.
            if (reader.ValueIsEscaped)
            {
                reader.GetString();
            }
        }
    }
}
