using System.Buffers;
using System.Globalization;
using System.Text;

namespace Prebind.Sealing;

/// <summary>Collects a form's HTML in a pooled array. As a string, a large form would go to the large object heap on every request.</summary>
internal sealed class PooledText() : TextWriter(CultureInfo.InvariantCulture)
{
    private char[] _buffer = ArrayPool<char>.Shared.Rent(8192);
    private int _length;

    public override Encoding Encoding => Encoding.Unicode;

    /// <summary>Valid until this is disposed.</summary>
    public Memory<char> Text => _buffer.AsMemory(0, _length);

    public override void Write(char value) => Write(new ReadOnlySpan<char>(in value));

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(char[] buffer, int index, int count) => Write(buffer.AsSpan(index, count));

    public override void Write(ReadOnlySpan<char> buffer)
    {
        if (buffer.Length > _buffer.Length - _length)
        {
            var larger = ArrayPool<char>.Shared.Rent((_length + buffer.Length) * 2);
            Text.CopyTo(larger);
            ArrayPool<char>.Shared.Return(_buffer);
            _buffer = larger;
        }

        buffer.CopyTo(_buffer.AsSpan(_length));
        _length += buffer.Length;
    }

    protected override void Dispose(bool disposing)
    {
        ArrayPool<char>.Shared.Return(_buffer);
        (_buffer, _length) = ([], 0);
        base.Dispose(disposing);
    }
}
