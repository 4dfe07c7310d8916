using Edge.Training.Evaluating;
using Edge.Training.Pipelines;

namespace Edge.Training.Explaining;

/// <summary>Decisions of similar confidence: their mean stated probability, how often they were right, and their share of all.</summary>
internal sealed record ReliabilityBin(double Stated, double Right, double Share, int Count);

/// <summary>
/// Whether the probability of the chosen class means what it says. Classes are weighted equally, as they are when probabilities are fitted.
/// <paramref name="Error"/> is the expected calibration error: Σ share · |stated − right|.
/// </summary>
internal sealed record Reliability(ReliabilityBin[] Bins, double Error)
{
    private const int BinCount = 10;

    /// <summary>Bad signal gets no probability on the device, so it is left out here.</summary>
    public static Reliability Of(IEnumerable<Prediction> predictions)
    {
        Prediction[] clean = [.. predictions.Where(prediction => prediction.Trial.IsClean)];
        double[] weights = Calibration.Balance([.. clean.Select(prediction => prediction.Trial.Class)]);
        ReliabilityBin[] bins =
        [
            .. from item in clean.Zip(weights, (one, weight) => (Stated: (double)one.Probabilities[one.Class], one.IsRight, Weight: weight))
               group item by Math.Min(BinCount - 1, (int)(item.Stated * BinCount)) into bin
               orderby bin.Key
               let weight = bin.Sum(item => item.Weight)
               select new ReliabilityBin(
                   bin.Sum(item => item.Weight * item.Stated) / weight,
                   bin.Sum(item => item.IsRight ? item.Weight : 0) / weight,
                   weight / clean.Length,
                   bin.Count()),
        ];
        return new Reliability(bins, bins.Sum(bin => bin.Share * Math.Abs(bin.Stated - bin.Right)));
    }
}
