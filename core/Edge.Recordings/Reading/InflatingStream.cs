using System.IO.Compression;
using Edge.Core.Files;

namespace Edge.Recordings.Reading;

/// <summary>Reads a gzip file, and stops one that swells beyond reason before it has cost much.</summary>
internal sealed class InflatingStream(ReadContext context, Stream file) : Stream
{
    private readonly GZipStream _inflater = new(file, CompressionMode.Decompress);
    private long _inflated;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => _inflated; set => throw new NotSupportedException(); }

    /// <summary>The content of the context's file, inflated if it is gzipped.</summary>
    public static Stream Open(ReadContext context)
    {
        // A pipe or a device has no length either, and opening one could wait for ever.
        var entry = new FileInfo(context.Path == "" ? "." : context.Path);
        if (entry.Exists && (entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry) is FileInfo { Exists: true, Length: 0 })
        {
            throw context.Error("is empty, or is not a regular file", "Check that it was saved or copied whole.");
        }

        FileStream file = TextFile.OpenRead(context.Path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw context.Error("is a pipe", "Save it to a file first.");
        }

        Span<byte> start = stackalloc byte[3];
        return RandomAccess.Read(file.SafeFileHandle, start, 0) == 3 && start is [0x1F, 0x8B, 8]
            ? new InflatingStream(context, file)
            : file;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = _inflater.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw context.Damaged("its compressed data is corrupt");
        }

        _inflated += count;
        if (Limits.SwellsTooFar(_inflated, file.Position))
        {
            throw context.Error("unpacks to over 1 GB or a hundred times its size", "If it is a true recording, unpack it first.");
        }

        if (count == 0 && !buffer.IsEmpty && !TrailerMatches())
        {
            context.Warn("The compressed file is cut short or was joined from parts; what could be unpacked was read.");
        }

        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _inflater.Dispose();
        base.Dispose(disposing);
    }

    // GZipStream ends quietly where its input does. A whole file ends with the inflated length.
    private bool TrailerMatches()
    {
        Span<byte> length = stackalloc byte[4];
        file.Seek(-Math.Min(4, file.Length), SeekOrigin.End);
        return file.ReadAtLeast(length, 4, throwOnEndOfStream: false) == 4 && BitConverter.ToUInt32(length) == (uint)_inflated;
    }
}
