using Microsoft.AspNetCore.Http;

namespace Prebind.Diagnostics;

/// <summary>A post went past one of the limits. The page filter answers with its status and message.</summary>
internal sealed class LimitException(string message, int statusCode = StatusCodes.Status400BadRequest)
    : BadHttpRequestException(message, statusCode)
{
    public static LimitException Rows(PrebindOptions options) =>
        Of($"more than {options.MaxRows} rows in one collection", nameof(options.MaxRows));

    public static LimitException Values(PrebindOptions options) => Of($"more than {options.MaxValues} values", nameof(options.MaxValues));

    public static LimitException Depth(PrebindOptions options) =>
        Of($"a field more than {options.MaxDepth} levels deep", nameof(options.MaxDepth));

    public static LimitException PathLength(PrebindOptions options) =>
        Of($"a field name of more than {options.MaxPathLength} characters", nameof(options.MaxPathLength));

    public static LimitException BodySize(PrebindOptions options) =>
        Of($"more than {options.MaxBodySize} bytes apart from files", nameof(options.MaxBodySize), StatusCodes.Status413PayloadTooLarge);

    public static LimitException RedisplaySize(PrebindOptions options) => Of(
        $"entries that would take more than {options.MaxRedisplaySize} characters to show",
        nameof(options.MaxRedisplaySize),
        StatusCodes.Status413PayloadTooLarge);

    public static LimitException DraftSize(PrebindOptions options) =>
        Of($"a draft of more than {options.MaxDraftSize} bytes", nameof(options.MaxDraftSize), StatusCodes.Status413PayloadTooLarge);

    public static LimitException Unreadable(string cause) => new($"Nothing was saved, because the form could not be read. {cause}");

    private static LimitException Of(string excess, string option, int statusCode = StatusCodes.Status400BadRequest) =>
        new($"Nothing was saved. The request has {excess}. The limit is PrebindOptions.{option}.", statusCode);
}
