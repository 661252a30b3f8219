namespace Prebind.Metadata;

/// <summary>What <c>ModelState</c> takes as a key.</summary>
internal static class ModelKeys
{
    private const int MaxLevels = 32;

    /// <summary>ModelState takes each dot for a level, also within a dictionary's key, and throws where there are too many.</summary>
    public static bool Fits(ReadOnlySpan<char> name) => name.Count('.') + name.Count('[') < MaxLevels - 1;
}
