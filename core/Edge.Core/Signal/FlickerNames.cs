using System.Globalization;

namespace Edge.Core.Signal;

/// <summary>A light that goes as (1 + sin(2π · Hertz · t + Degrees)) / 2, with t counted from its trial's event.</summary>
/// <param name="Hertz">Its frequency.</param>
/// <param name="Degrees">Its phase, if its name states one.</param>
internal readonly record struct FlickerTarget(double Hertz, double? Degrees = null)
{
    public double Radians => double.DegreesToRadians(Degrees ?? 0);
}

/// <summary>Classes that name a flicker: an optional name, a frequency and an optional phase, as in "7.5Hz" or "left 10Hz-90".</summary>
internal static class FlickerNames
{
    /// <summary>Outside this range a name such as "440Hz" is more likely a tone than a light.</summary>
    public const double MinHertz = 3, MaxHertz = 60;

    private const string Separators = " _-", Numerals = "0123456789.,";
    private const int MaxDigits = 12;

    /// <summary>The flicker that a name states, or null. It allocates nothing.</summary>
    public static FlickerTarget? Parse(ReadOnlySpan<char> name)
    {
        for (int unit = 1; unit + 1 < name.Length; unit++)
        {
            ReadOnlySpan<char> before = name[..unit], after = name[(unit + 2)..];
            bool isUnit = name[unit] is 'H' or 'h' && name[unit + 1] is 'z' or 'Z';
            if (!isUnit || (after is [char next, ..] && char.IsAsciiLetter(next)))
            {
                continue;
            }

            before = Separators.Contains(before[^1]) ? before[..^1] : before;
            if (Number(before[before.TrimEnd(Numerals).Length..]) is double hertz and >= MinHertz and <= MaxHertz)
            {
                return new FlickerTarget(hertz, Phase(after.TrimEnd()));
            }
        }

        return null;
    }

    /// <summary>The frequencies that some names state, rising.</summary>
    public static double[] Frequencies(IEnumerable<string> names) =>
        [.. names.Select(name => Parse(name)?.Hertz).OfType<double>().Distinct().Order()];

    public static string Of(double hertz) => string.Create(CultureInfo.InvariantCulture, $"{hertz:0.###}Hz");

    public static string Of(FlickerTarget target) => target.Degrees is { } degrees
        ? string.Create(CultureInfo.InvariantCulture, $"{Of(target.Hertz)}-{degrees:0.###}")
        : Of(target.Hertz);

    private static double? Phase(ReadOnlySpan<char> text) =>
        text is [char separator, ..] && Separators.Contains(separator) && Number(text[1..].TrimEnd('°')) is double degrees and <= 360
            ? degrees
            : null;

    /// <summary>Digits, with at most one decimal point or comma between them.</summary>
    private static double? Number(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > MaxDigits)
        {
            return null;
        }

        double digits = 0, divisor = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                digits = (10 * digits) + (text[i] - '0');
                divisor *= 10;
            }
            else if (text[i] is '.' or ',' && divisor == 0 && i > 0 && i + 1 < text.Length)
            {
                divisor = 1;
            }
            else
            {
                return null;
            }
        }

        return digits / Math.Max(1, divisor);
    }
}
