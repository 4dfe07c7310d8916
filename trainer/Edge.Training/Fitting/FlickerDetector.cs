using Edge.Core.Features;
using Edge.Core.Models;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Steps;

namespace Edge.Training.Fitting;

/// <summary>
/// The log odds of each flicker against rest, from frequencies and electrodes alone. Each line is held against the spectrum beside it, so
/// no level has to be learnt. With ρ the canonical correlation, H harmonics, C electrodes and T seconds,
///     z = Σ_h (ln ρ(hf) − mean of ln ρ(hf ± 2/T, hf ± 4/T)) / (σ √H),     σ = 0.65 / √C
/// is close to a standard normal without flicker. For a response that moves it by d, the log odds are d (z − d / 2).
/// Alpha makes a peak too, but a wide one. So a line among alpha's frequencies is held against the nearest bins, ± 1/T and ± 2/T, and
/// counts for less as far as those stand above the spectrum an octave higher.
/// </summary>
internal static class FlickerDetector
{
    private const int Harmonics = 2;
    private const double NoiseScale = 0.65, Response = 3;

    // On resting EEG a sum of these log odds passes a level about so many times less often than its bound, since it overshoots.
    private const double Overshoot = 7;

    private const double AlphaFrom = 7, AlphaTo = 12.75;

    // In ln ρ: with open eyes, alpha's bins seldom stand further above the others. Past that, each unit costs the line so many.
    private const double OpenEyesExcess = 0.8, ExcessCost = 1.6;

    // Even a weak alpha is steadier than noise. So such a line has less say than its harmonic, and its target's z starts lower.
    private const double AlphaWeight = 0.7, AlphaHandicap = 0.3;

    private static readonly int[] BesideBins = [-4, -2, 2, 4], NearestBins = [-2, -1, 1, 2];

    /// <summary>From a window, of which it reads the first band, to one score per frequency.</summary>
    public static Chain Of(FrontEnd frontEnd, double[] frequencies)
    {
        Evidence[] rivals = [.. from hertz in frequencies from cost in (double[])[0, ExcessCost] select Against(hertz, frontEnd, cost)];
        double[] lines = [.. rivals.SelectMany(one => one.Terms).Select(term => term.Hertz).Distinct()];
        var band = new Crop(frontEnd.Window, (0, frontEnd.Length), (0, frontEnd.Channels.Length));
        var correlations = new Branches(
        [
            .. lines.Chunk(FlickerCorrelation.MaxFrequencies).Select(some => new FlickerCorrelation(
                band.Output, [.. some.Select(hertz => Math.Tau * hertz / frontEnd.Rate)], FlickerLines.DefaultRidge, logarithm: true)),
        ]);
        Linear odds = Linear.Of(
            correlations.Output,
            rivals.Length,
            (j, k) => Response * rivals[k].Terms.Where(term => term.Hertz == lines[j]).Sum(term => term.Weight),
            k => Response * (rivals[k].Offset - (Response / 2)));
        Stage[] stages = [correlations, odds, new Minimum(odds.Output, 2)];
        return new Chain(frontEnd.Window, frontEnd.Bands.Length == 1 ? stages : [band, .. stages]);
    }

    /// <summary>A sum of true log odds passes a level h at most once in e^h independent decisions (Lorden 1971).</summary>
    public static CommandRule Rule(FrontEnd frontEnd, int smoothing, int targets, int idle, CommandOptions options)
    {
        int overlap = CommandFitter.Overlap(frontEnd, smoothing);
        double chancesPerMinute = targets * 60 * frontEnd.Rate / (overlap * frontEnd.Hop);
        float evidence = (float)Math.Max(1, Math.Log(chancesPerMinute / Overshoot / options.FalsePerMinute));
        return options.Rule(frontEnd, idle, evidence, overlap);
    }

    /// <summary>
    /// Gives a classifier that knows no rest the detector's word on it: all its scores move together, until the highest is the
    /// detector's highest. Its probabilities stay as they were.
    /// </summary>
    public static Stage WithRest(Stage classifier, float sharpness, FrontEnd frontEnd, double[] frequencies)
    {
        int classes = classifier.Output.Length;
        var both = new Branches(classifier, Of(frontEnd, frequencies));
        var leaders = new Branches(new Chain(both.Output), LessHighest(0, classes), LessHighest(classes, frequencies.Length));
        int own = both.Output.Length, detected = own + 1;
        Linear moved = Linear.Of(leaders.Output, classes, (j, k) => j == k || j == own ? 1 : j == detected ? -1 / sharpness : 0);
        return new Chain(frontEnd.Window, both, leaders, moved);

        Chain LessHighest(int first, int count) =>
            new(both.Output, Linear.Of(both.Output, count, (j, k) => j == first + k ? -1 : 0), new Minimum(Shape.Vector(count), count));
    }

    private static bool IsAlpha(double hertz) => hertz is >= AlphaFrom and <= AlphaTo;

    private static double Say(double hertz) => IsAlpha(hertz) ? AlphaWeight : 1;

    /// <summary>A target's z, as a sum over lines.</summary>
    private static Evidence Against(double hertz, FrontEnd frontEnd, double excessCost)
    {
        double[] lines = FlickerLines.Harmonics([hertz], Harmonics, frontEnd.Rate);
        double unit = Math.Sqrt(frontEnd.Channels.Length / lines.Sum(line => Say(line) * Say(line))) / NoiseScale, offset = 0;
        List<(double, double)> terms = [];
        foreach (double line in lines)
        {
            double weight = unit * Say(line);
            terms.Add((line, weight));
            if (IsAlpha(line))
            {
                terms.AddRange(Mean(line, NearestBins, -weight * (1 + excessCost)));
                terms.AddRange(Mean(2 * line, BesideBins, weight * excessCost));
                offset += (weight * excessCost * OpenEyesExcess) - AlphaHandicap;
            }
            else
            {
                terms.AddRange(Mean(line, BesideBins, -weight));
            }
        }

        return new Evidence([.. terms], offset);

        IEnumerable<(double, double)> Mean(double line, int[] bins, double total)
        {
            double width = frontEnd.Rate / frontEnd.Length;
            double[] beside = [.. bins.Select(bin => line + (bin * width)).Where(one => one > 0 && one < frontEnd.Rate / 2)];
            return beside.Select(one => (one, total / beside.Length));
        }
    }

    private sealed record Evidence((double Hertz, double Weight)[] Terms, double Offset);
}
