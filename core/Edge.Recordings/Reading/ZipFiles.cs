using System.IO.Compression;
using System.IO.Hashing;
using Edge.Core.Files;

namespace Edge.Recordings.Reading;

/// <summary>Opens zip archives, such as NumPy and Excel save, within the limits for compressed data.</summary>
internal static class ZipFiles
{
    public static bool Matches(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>Works on the archive's entries, once their stated sizes, past which they are not unpacked, are known to be sound.</summary>
    public static T Read<T>(ReadContext context, Func<IReadOnlyList<ZipArchiveEntry>, T> read)
    {
        using FileStream file = TextFile.OpenRead(context.Path);
        try
        {
            using var archive = new ZipArchive(file);
            double claimed = archive.Entries.Sum(entry => (double)(ulong)entry.Length);
            return Limits.SwellsTooFar((long)Math.Min(claimed, 1e18), file.Length)
                ? throw context.Error("unpacks to over 1 GB or a hundred times its size", "If it is a true recording, split it.")
                : read(archive.Entries);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or NotSupportedException)
        {
            throw context.Damaged("is a workbook or a zip archive that cannot be unpacked", failure);
        }
    }

    public static void Verify(ZipArchiveEntry entry)
    {
        if (!TryCopy(entry, Stream.Null))
        {
            throw new InvalidDataException($"The checksum of {entry.FullName} is wrong.");
        }
    }

    /// <summary>Copies no more than its stated length. False if it fails its checksum, which ZipArchive does not compare itself.</summary>
    public static bool TryCopy(ZipArchiveEntry entry, Stream destination)
    {
        using Stream source = entry.Open();
        var checksum = new Crc32();
        byte[] buffer = new byte[64 << 10];
        long left = entry.Length;
        while (left > 0 && source.Read(buffer, 0, (int)Math.Min(left, buffer.Length)) is > 0 and int count)
        {
            checksum.Append(buffer.AsSpan(0, count));
            destination.Write(buffer, 0, count);
            left -= count;
        }

        return left == 0 && checksum.GetCurrentHashAsUInt32() == entry.Crc32;
    }
}
