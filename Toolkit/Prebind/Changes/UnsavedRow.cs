using Microsoft.Extensions.Primitives;
using Prebind.Seals;

namespace Prebind.Changes;

/// <summary>What an unsaved post did to one object or row.</summary>
/// <param name="Original">The loaded object, which differs from the shown one where that was rebuilt. Null for an added row.</param>
/// <param name="Remove">What was posted for its remove control.</param>
internal sealed record UnsavedRow(object? Original, StringValues Remove)
{
    public Dictionary<string, UnsavedField> Fields { get; } = new(StringComparer.OrdinalIgnoreCase);
}

/// <summary>An edit that is not saved yet.</summary>
/// <param name="Baseline">What the next post is compared with.</param>
/// <param name="Text">What the user entered; null where the handler has changed the value since.</param>
internal sealed record UnsavedField(SealedField Baseline, StringValues? Text);
