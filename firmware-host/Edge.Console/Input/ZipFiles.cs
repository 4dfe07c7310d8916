using System.IO.Compression;
using System.IO.Hashing;
using Edge.Core;

namespace Edge.Console.Input;

/// <summary>Reads zip files that came from elsewhere.</summary>
internal static class ZipFiles
{
    public const long MaxBytes = 8L << 30;

    private const int MaxEntries = 100_000, MaxInflation = 100;
    private const long InflationAllowance = 16 << 20;

    /// <summary>Gives its size when unpacked, and refuses one that is past the limits.</summary>
    public static long CheckSize(ZipArchive zip, long packedBytes, string name)
    {
        double unpacked = zip.Entries.Sum(entry => (double)entry.Length);
        if (zip.Entries.Count > MaxEntries || unpacked > Math.Min(MaxBytes, InflationAllowance + (MaxInflation * packedBytes)))
        {
            string limits = $"{MaxEntries:N0} files, {MaxBytes >> 30} GB, and {MaxInflation} times its packed size";
            throw new InputException(name, "is too large when unpacked", $"The limits are {limits}.");
        }

        return (long)unpacked;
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
