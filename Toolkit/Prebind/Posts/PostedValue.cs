using Microsoft.Extensions.Primitives;

namespace Prebind.Posts;

/// <summary>What was posted for one field.</summary>
internal struct PostedValue
{
    public StringValues Text { get; set; }

    /// <summary>The uploaded files, or the value of a JSON body.</summary>
    public object? Payload { get; set; }

    public Intent Intent { get; set; }

    /// <summary>Whether the post had the name at all, if only for a hidden input that says that nothing is ticked.</summary>
    public bool IsPresent { get; set; }

    /// <summary>Whether a dormant checkbox or multi-select is known to have been enabled.</summary>
    public bool IsAwake { get; set; }

    public readonly bool IsBlank =>
        Payload is null && (Text.Count == 1 ? string.IsNullOrWhiteSpace(Text[0]) : Text.All(string.IsNullOrWhiteSpace));

    /// <summary>A value that no form showed, and that is therefore a change.</summary>
    public static PostedValue Unsealed(StringValues text = default, object? payload = null) =>
        new() { Text = text, Payload = payload, Intent = Intent.Changed, IsPresent = true };
}
