using System.Globalization;
using System.Text.RegularExpressions;

namespace Edge.Training.Windows;

/// <summary>Classes that state their flicker frequency, as in "13Hz", "8.57 Hz" or "left 10Hz".</summary>
internal static partial class FlickerNames
{
    public const double MinHertz = 3, MaxHertz = 45;

    /// <summary>The frequencies that some names state, rising.</summary>
    public static double[] Frequencies(IEnumerable<string> names) => [.. names.Select(Parse).OfType<double>().Distinct().Order()];

    public static string Of(double hertz) => string.Create(CultureInfo.InvariantCulture, $"{hertz:0.###}Hz");

    private static double? Parse(string name)
    {
        Match match = Stated().Match(name);
        double hertz = match.Success ? double.Parse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
        return hertz is >= MinHertz and <= MaxHertz ? hertz : null;
    }

    [GeneratedRegex(@"(?<![0-9.,])([0-9]{1,2}(?:[.,][0-9]{1,6})?)[ _-]?hz(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Stated();
}
