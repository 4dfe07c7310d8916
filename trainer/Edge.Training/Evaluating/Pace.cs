using Edge.Core.Windows;
using Edge.Training.Windows;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Evaluating;

/// <summary>How fast the recordings went, with the pauses between their trials.</summary>
internal static class Pace
{
    /// <summary>The seconds that a decision takes at that pace.</summary>
    /// <param name="trials">In time order.</param>
    /// <param name="frontEnd">What cut them.</param>
    /// <param name="signalSeconds">The signal behind one decision.</param>
    public static double OfDecisions(IEnumerable<Trial> trials, FrontEnd frontEnd, double signalSeconds)
    {
        CuedTrial[] cues = CuedTrial.Of(trials, frontEnd);
        if (Spacing(cues) is not { } spacing)
        {
            return signalSeconds;
        }

        return frontEnd.Epochs is { } epochs
            ? Math.Max(spacing, epochs.Average > 1 ? signalSeconds : 0)
            : signalSeconds * Math.Max(1, spacing / cues.Select(cue => cue.End - cue.Start).Median());
    }

    /// <summary>The median time from the start of one trial to the next; null if no recording has two.</summary>
    public static double? Spacing(CuedTrial[] cues)
    {
        double[] spacings =
            [.. from pair in cues.Zip(cues.Skip(1)) where pair.Second.Follows(pair.First) select pair.Second.Start - pair.First.Start];
        return spacings.Length == 0 ? null : spacings.Median();
    }
}

/// <summary>A stimulus, or the stretch that the windows of one cue cover.</summary>
internal sealed record CuedTrial(Trial First, double Start, double End)
{
    public static CuedTrial[] Of(IEnumerable<Trial> trials, FrontEnd frontEnd) =>
    [
        .. from trial in trials
           group trial by (trial.Recording, trial.Block) into block
           let lead = frontEnd.Epochs is null ? frontEnd.Length / frontEnd.Rate : 0
           select new CuedTrial(block.First(), block.First().Time - lead, block.Last().Time),
    ];

    public bool Follows(CuedTrial last) => First.Recording == last.First.Recording && Start > last.Start;
}
