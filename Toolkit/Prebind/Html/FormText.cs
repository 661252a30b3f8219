using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;

namespace Prebind.Html;

/// <summary>
/// Collects a form's HTML in a pooled array. As a string, a long form would go to the large object heap on every request.
/// </summary>
internal sealed class FormText : TextWriter
{
    /// <summary>
    /// The most characters in a pooled array. A pool keeps what it is given, so a larger form is left to the garbage collector.
    /// </summary>
    public const int MostPooled = 2 * 1024 * 1024;

    private char[]? _pooled = ArrayPool<char>.Shared.Rent(8192);
    private Memory<char> _buffer;
    private int _length;

    public FormText(IHtmlContent content, HtmlEncoder encoder)
        : base(CultureInfo.InvariantCulture)
    {
        _buffer = _pooled;
        content.WriteTo(this, encoder);
        if (_length > MostPooled)
        {
            // That only measured it. It is written once more, into a new string that nothing else has seen, to spare a copy of its size.
            _buffer = MemoryMarshal.AsMemory(new string(' ', _length).AsMemory());
            _length = 0;
            content.WriteTo(this, encoder);
        }
    }

    public override Encoding Encoding => Encoding.Unicode;

    /// <summary>Valid until this is disposed.</summary>
    public ReadOnlyMemory<char> Text => _buffer[.._length];

    public override void Write(char value) => Write(new ReadOnlySpan<char>(in value));

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(char[] buffer, int index, int count) => Write(buffer.AsSpan(index, count));

    public override void Write(ReadOnlySpan<char> buffer)
    {
        var end = checked(_length + buffer.Length);
        if (end > _buffer.Length && end <= MostPooled)
        {
            var larger = ArrayPool<char>.Shared.Rent(Math.Min(end * 2, MostPooled));
            Text.CopyTo(larger);
            ArrayPool<char>.Shared.Return(_pooled!);
            _buffer = _pooled = larger;
        }

        if (end <= _buffer.Length)
        {
            buffer.CopyTo(_buffer.Span[_length..]);
        }

        _length = end;
    }

    protected override void Dispose(bool disposing)
    {
        if (_pooled is not null)
        {
            ArrayPool<char>.Shared.Return(_pooled);
        }

        _pooled = null;
        _buffer = default;
        _length = 0;
        base.Dispose(disposing);
    }
}
