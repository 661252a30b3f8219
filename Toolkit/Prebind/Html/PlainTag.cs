using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Prebind.Html;

/// <summary>
/// Reads a tag that is written as tag helpers write theirs: names in lower case, values in double quotes, nothing to decode. Nearly
/// all of a form is, and this is several times quicker than the tokenizer. All else is declined, and left to that.
/// </summary>
internal ref struct PlainTag
{
    private const int MostAttributes = 12;

    private static readonly SearchValues<char> NameCharacters = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789-");

    private readonly ReadOnlySpan<char> _text;
    private TagAttributes _attributes;

    /// <param name="text">HTML that begins with a less-than sign.</param>
    public PlainTag(ReadOnlySpan<char> text)
    {
        _text = text;
        Length = 1;
        IsEnd = TryTake("/");
        Name = TakeName();
        IsPlain = Name is [>= 'a' and <= 'z', ..] && (IsEnd ? TryTake(">") : TryTakeAttributes());
    }

    /// <summary>If not, the other properties mean nothing.</summary>
    public bool IsPlain { get; }

    public bool IsEnd { get; }

    public ReadOnlySpan<char> Name { get; }

    [UnscopedRef]
    public readonly ref readonly TagAttributes Attributes => ref _attributes;

    public int Length { get; private set; }

    private bool TryTakeAttributes()
    {
        Span<Range> names = stackalloc Range[MostAttributes];
        var count = 0;
        while (!TryTake(">") && !TryTake(" />"))
        {
            var start = Length + 1;
            if (!TryTake(" ") || TakeName() is not [_, ..] name || !TryTakeValue(out var value))
            {
                return false;
            }

            if (TagAttributes.IsDecoration(name))
            {
                continue;
            }

            if (count == MostAttributes || IsAmong(names[..count], name) || value.ContainsAny('&', '\r', '\0'))
            {
                return false;
            }

            names[count++] = start..(start + name.Length);
            _attributes.Add(name, value);
        }

        return true;
    }

    private bool TryTakeValue(out ReadOnlySpan<char> value)
    {
        value = [];
        if (!TryTake("=\""))
        {
            return true;
        }

        var length = _text[Length..].IndexOf('"');
        if (length < 0)
        {
            return false;
        }

        value = _text.Slice(Length, length);
        Length += length + 1;
        return true;
    }

    private readonly bool IsAmong(scoped ReadOnlySpan<Range> names, ReadOnlySpan<char> name)
    {
        foreach (var other in names)
        {
            if (name.SequenceEqual(_text[other]))
            {
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<char> TakeName()
    {
        var name = _text.Slice(Length, Math.Max(0, _text[Length..].IndexOfAnyExcept(NameCharacters)));
        Length += name.Length;
        return name;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTake(string expected)
    {
        var isThere = _text[Length..].StartsWith(expected);
        Length += isThere ? expected.Length : 0;
        return isThere;
    }
}
