using System.Runtime.CompilerServices;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Matlab;

/// <summary>Lends a file to a parser that follows its links, and stops that parser when damaged links lead it in a circle.</summary>
internal sealed class MeteredStream(ReadContext context, Stream file) : Stream
{
    private readonly BufferedStream _buffered = new(file);
    private readonly long _length = file.Length;
    private long _allowance = (1 << 16) + (20 * file.Length);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _length;

    public override long Position { get => _buffered.Position; set => _buffered.Position = value; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        // A sound file is read a few times over at most, except for the names in a group, which are read for each member.
        _allowance -= 1 + (buffer.Length / 16);
        if (_allowance < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw context.Damaged("its HDF5 structure leads in a circle");
        }

        return _buffered.Read(buffer);
    }

    public override long Seek(long offset, SeekOrigin origin) => _buffered.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
