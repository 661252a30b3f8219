namespace Prebind.Metadata;

internal static class ConflictModes
{
    /// <summary>What the mode that a target has chosen means for one of the types in it.</summary>
    public static ConflictMode For(this ConflictMode chosen, TypeModel type)
    {
        if (chosen != ConflictMode.Default)
        {
            return chosen;
        }

        return type.Stored is { HasToken: true } ? ConflictMode.Row : ConflictMode.Merge;
    }
}
