using System.Buffers;

namespace Prebind.Rendering;

/// <summary>Stands in for the response's body while a page is rendered. A view that flushes gets what needs no sealing sent.</summary>
internal sealed class PageBuffer(Stream body, PageForms forms) : Stream
{
    // A pool keeps what it is given, so a larger page is left to the garbage collector.
    private const int MostPooled = 4 * 1024 * 1024;

    private byte[] _bytes = [];
    private int _length;

    public ReadOnlyMemory<byte> Held => _bytes.AsMemory(0, _length);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public void Clear() => _length = 0;

    public async ValueTask SendAsync(CancellationToken cancellation = default)
    {
        if (_length > 0)
        {
            await body.WriteAsync(Held, cancellation);
            _length = 0;
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var end = checked(_length + buffer.Length);
        if (end > _bytes.Length)
        {
            var size = (int)Math.Min(Array.MaxLength, Math.Max(32 * 1024, end * 2L));
            var larger = size <= MostPooled ? ArrayPool<byte>.Shared.Rent(size) : new byte[size];
            Held.CopyTo(larger);
            Release();
            _bytes = larger;
        }

        buffer.CopyTo(_bytes.AsSpan(_length));
        _length = end;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return ValueTask.CompletedTask;
    }

    public override async Task FlushAsync(CancellationToken cancellationToken)
    {
        if (forms.TryPass(Held.Span))
        {
            await SendAsync(cancellationToken);
            await body.FlushAsync(cancellationToken);
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        Release();
        _bytes = [];
        _length = 0;
        base.Dispose(disposing);
    }

    private void Release()
    {
        if (_bytes.Length is > 0 and <= MostPooled)
        {
            ArrayPool<byte>.Shared.Return(_bytes);
        }
    }
}
