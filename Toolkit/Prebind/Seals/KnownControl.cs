using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Prebind.Html;

namespace Prebind.Seals;

/// <summary>
/// A control that a seal has held before. A page's seals have the same controls in the same order, so most need no decoding.
/// </summary>
/// <param name="Previous">The control before it, whose name its own is written against.</param>
/// <param name="Bytes">How it is written.</param>
/// <param name="Control">What those bytes mean.</param>
/// <param name="ChoicesNumber">Where it has choices that the seal wrote earlier, their number; else 0.</param>
internal sealed record KnownControl(Control? Previous, byte[] Bytes, Control Control, int ChoicesNumber)
{
    private const int MostBytes = 128;

    private static readonly KnownControl?[] Recent = new KnownControl?[4096];

    /// <summary>The control with which these bytes begin, if it has followed that one before.</summary>
    public static KnownControl? Find(Control? previous, ReadOnlySpan<byte> bytes) =>
        bytes.Length >= sizeof(int) && Recent[SlotOf(previous, bytes)] is { } known
        && ReferenceEquals(known.Previous, previous) && bytes.StartsWith(known.Bytes)
            ? known
            : null;

    public static void Note(Control? previous, ReadOnlySpan<byte> bytes, Control control, int choicesNumber)
    {
        if (bytes.Length is >= sizeof(int) and <= MostBytes)
        {
            Recent[SlotOf(previous, bytes)] = new KnownControl(previous, bytes.ToArray(), control, choicesNumber);
        }
    }

    private static int SlotOf(Control? previous, ReadOnlySpan<byte> bytes) =>
        HashCode.Combine(RuntimeHelpers.GetHashCode(previous), BinaryPrimitives.ReadInt32LittleEndian(bytes)) & (Recent.Length - 1);
}
