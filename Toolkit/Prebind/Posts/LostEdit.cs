using Microsoft.Extensions.Primitives;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind.Posts;

/// <summary>A change of the user's that is not written.</summary>
/// <param name="Label">How a message names the field.</param>
/// <param name="Text">What was entered; null where that may not be shown.</param>
internal sealed record LostEdit(string Label, string? Text)
{
    /// <summary>Where it stands in a JSON body.</summary>
    public string? Place { get; init; }

    /// <summary>Whether its control's name is not the one that would lead to the member.</summary>
    public bool IsStray { get; init; }

    public static LostEdit Of(Property member, StringValues text) => new(member.DisplayName, member.IsSecret ? null : text.ToString());

    public static LostEdit Of(Property? member, Control control, in PostedValue value)
    {
        var isSecret = control.Kind == ControlKind.Password || (member?.IsSecret ?? Property.LooksSecret(control.Name));
        return new LostEdit(member?.DisplayName ?? control.Name, isSecret || value.Payload is not null ? null : value.Text.ToString())
        {
            Place = (value.Payload as PostedJson)?.Place,
            IsStray = control.Flags.HasFlag(ControlFlags.Stray),
        };
    }
}
