using System.Globalization;

namespace Edge.Core.Memory;

/// <summary>Sizes as people write them: 64KB is 64,000 bytes and 64KiB is 65,536.</summary>
internal static class ByteSize
{
    public static long Parse(string text, string option)
    {
        string upper = text.Trim().ToUpperInvariant().TrimEnd('B');
        double step = upper.EndsWith('I') ? 1024 : 1000;
        upper = upper.TrimEnd('I');
        int power = upper.Length == 0 ? 0 : "KMG".IndexOf(upper[^1], StringComparison.Ordinal) + 1;
        return double.TryParse(power > 0 ? upper[..^1] : upper, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value * Math.Pow(step, power) is >= 1 and < 1e18
            ? (long)(value * Math.Pow(step, power))
            : throw new InputException(option, $"'{text}' is not a size", "Write it like 64KB or 2GB.");
    }

    public static string Format(long bytes) => bytes switch
    {
        < 1000 => $"{bytes} B",
        < 1_000_000 => $"{bytes / 1e3:0.0} KB",
        _ => $"{bytes / 1e6:0.0} MB",
    };
}
