using System.IO.Compression;
using Edge.Core;

namespace Edge.Console.Input;

/// <summary>How large a zip file of a study may be.</summary>
internal static class ZipLimits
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
}
