namespace Prebind.Metadata;

/// <summary>Shared boxes for the commonest values. A large form reads and converts thousands of them.</summary>
internal static class Boxes
{
    private static readonly object True = true;
    private static readonly object False = false;
    private static readonly object[] Numbers = [.. Enumerable.Range(0, 1024).Cast<object>()];

    public static object Of(bool value) => value ? True : False;

    public static object Of(int value) => (uint)value < Numbers.Length ? Numbers[value] : value;
}
