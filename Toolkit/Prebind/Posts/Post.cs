using System.Globalization;
using System.Text.Json;

namespace Prebind.Posts;

/// <summary>What a request holds for one target, whether it came as a sealed form, an unsealed one, a URL or JSON.</summary>
/// <param name="Root">The fields; null where the request has none for it, or cannot be read.</param>
/// <param name="Unknown">The names that would lead into it, but are not on the form.</param>
internal sealed record Post(PostedRow? Root, List<IgnoredField> Unknown)
{
    /// <summary>The culture of typed text.</summary>
    public CultureInfo Culture { get; init; } = CultureInfo.CurrentCulture;

    /// <summary>The zone of its zoned controls.</summary>
    public TimeZoneInfo? Zone { get; init; }

    /// <summary>For a JSON body, the options that name its members.</summary>
    public JsonSerializerOptions? Json { get; init; }

    /// <summary>Whether its seal, or that of the form around it, was refused. An expired one still says what the user changed.</summary>
    public bool IsRefused { get; init; }

    /// <summary>What is wrong with a body that cannot be read, and where.</summary>
    public (string Place, string Message)? Fault { get; init; }
}
