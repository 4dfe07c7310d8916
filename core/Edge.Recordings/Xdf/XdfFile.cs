using System.Buffers.Binary;
using Edge.Core.Files;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Xdf;

/// <summary>The chunks of an XDF 1.0 file. Samples stay on the disk until their stream is asked for.</summary>
internal sealed class XdfFile(ReadContext context, Stream file)
{
    private const int StreamHeader = 2, Samples = 3, ClockOffset = 4;
    private const int MaxStreams = 1024;
    private const int MaxHeaderBytes = 4 << 20;

    private byte[] _bytes = new byte[32];

    public delegate void SampleHandler(int index, ReadOnlySpan<byte> value);

    public List<XdfStream> ReadStreams()
    {
        List<XdfStream> streams = [];
        long position = 4, end = file.Length;
        while (position < end)
        {
            // A chunk's length, its tag, then for most the number of the stream.
            ReadOnlySpan<byte> start = Load(position, (int)Math.Min(32, end - position));
            long length = Length(ref start), body = position + Math.Min(32, end - position) - start.Length;
            if (length < 2 || length > end - body)
            {
                context.Warn($"The file is cut short or damaged at byte {position:N0} of {end:N0}; what comes before was read.");
                break;
            }

            if (length > Limits.RecordBytes)
            {
                throw context.Error($"has a chunk of {length:N0} bytes, over the limit of 256 MB", "Export it as EDF or BDF.");
            }

            position = body + length;
            if (length >= 6)
            {
                Index(
                    streams,
                    BinaryPrimitives.ReadUInt16LittleEndian(start),
                    BitConverter.ToUInt32(start[2..]),
                    start[6..],
                    body + 6,
                    (int)length - 6);
            }
        }

        return streams;
    }

    /// <summary>Hands over each sample (all its numbers, or its first text), and returns their times on the recorder's clock.</summary>
    public double[] ReadSamples(XdfStream stream, SampleHandler handle)
    {
        double[] times = new double[stream.Samples];
        int index = 0;
        double time = 0;
        foreach (XdfChunk chunk in stream.Chunks)
        {
            ReadOnlySpan<byte> rest = Load(chunk.Position, chunk.Bytes);
            for (int i = 0; i < chunk.Samples; i++, index++)
            {
                // A sample with no stamp of its own follows the last at the nominal rate.
                time = Consume(ref rest, 1)[0] != 0
                    ? BitConverter.ToDouble(Consume(ref rest, 8))
                    : time + (stream.Rate > 0 ? 1 / stream.Rate : 0);
                times[index] = Math.Abs(time) < 1e12 ? time : throw context.Damaged($"stream {stream.Id} has an impossible timestamp");
                handle(index, Consume(ref rest, stream.Format is null ? Length(ref rest) : (long)stream.Width * stream.Format.Size));
                for (int c = 1; c < stream.Width && stream.Format is null; c++)
                {
                    Consume(ref rest, Length(ref rest));
                }
            }
        }

        stream.Offsets.Apply(times);
        return times;
    }

    // A byte that gives the size of the number after it. −1 if that is malformed.
    private static long Length(ref ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [1 or 4 or 8, ..] || bytes.Length <= bytes[0])
        {
            return -1;
        }

        long length = bytes[0] switch
        {
            1 => bytes[1],
            4 => BitConverter.ToUInt32(bytes[1..]),
            _ => BitConverter.ToInt64(bytes[1..]),
        };
        bytes = bytes[(1 + bytes[0])..];
        return length;
    }

    private void Index(List<XdfStream> streams, int tag, uint id, ReadOnlySpan<byte> start, long position, int length)
    {
        XdfStream? stream = streams.Find(known => known.Id == id);
        if (tag == StreamHeader && stream is null)
        {
            streams.Add(streams.Count < MaxStreams && length <= MaxHeaderBytes
                ? new XdfStream(id, TextFile.DecodeField(Load(position, length)))
                : throw context.Damaged($"has over {MaxStreams} streams, or a stream header over 4 MB"));
        }
        else if (tag == ClockOffset && length >= 16)
        {
            stream?.Offsets.Add(BitConverter.ToDouble(start), BitConverter.ToDouble(start[8..]));
        }
        else if (tag == Samples && stream is not null)
        {
            int before = start.Length;
            long count = Length(ref start), used = before - start.Length;
            if (count < 0 || stream.Width < 1 || count * (1.0 + ((double)stream.Width * (stream.Format?.Size ?? 2))) > length - used)
            {
                throw context.Damaged($"stream {id} claims {count:N0} samples of {stream.Width} channels in {length:N0} bytes");
            }

            stream.Chunks.Add(new XdfChunk(position + used, length - (int)used, (int)count));
            stream.Samples += count;
        }
    }

    private ReadOnlySpan<byte> Consume(scoped ref ReadOnlySpan<byte> rest, long count)
    {
        ReadOnlySpan<byte> taken = count >= 0 && count <= rest.Length
            ? rest[..(int)count]
            : throw context.Damaged("a chunk ends inside a sample");
        rest = rest[taken.Length..];
        return taken;
    }

    private ReadOnlySpan<byte> Load(long position, int count)
    {
        _bytes = _bytes.Length < count ? new byte[count] : _bytes;
        file.Position = position;
        file.ReadExactly(_bytes, 0, count);
        return _bytes.AsSpan(0, count);
    }
}
