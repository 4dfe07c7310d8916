using System.Numerics.Tensors;
using Edge.Core.Numerics;

namespace Edge.Training.Pipelines;

/// <summary>
/// Temperature scaling (Guo et al. 2017): the s ≥ 0 for which softmax(s · scores) has the least class-balanced log loss on held-out
/// scores. One parameter cannot change which class leads, and is safe to fit on few trials. The loss is convex in s, so Newton's method
/// finds it.
/// </summary>
internal sealed class Calibration
{
    // In units of the scores' scale. The floor keeps classes in order when the scores say nothing.
    private const double Min = 1e-3, Max = 50, Tolerance = 1e-3;
    private const int MaxIterations = 30;

    public Calibration(float[][] scores, int[] labels)
    {
        double[] weights = Balance(labels);
        double variances = scores.Sum(Variance);
        ScoreScale = variances > 0 && double.IsFinite(variances) ? Math.Sqrt(variances / scores.Length) : 1;
        double s = scores.Length == 0 ? 1 : Min;
        for (int iteration = 0; iteration < MaxIterations && scores.Length > 0; iteration++)
        {
            (double loss, double slope, double curvature) = LossAt(s, scores, labels, weights);
            Loss = double.IsFinite(loss) ? loss / scores.Length : double.MaxValue;
            double step = double.IsFinite(slope / curvature) ? Math.Clamp(s - (slope / curvature), Math.Max(Min, s / 2), Max) - s : 0;
            s += step;
            if (Math.Abs(step) <= Tolerance * s)
            {
                break;
            }
        }

        Sharpness = (float)(s / ScoreScale);
    }

    public float Sharpness { get; }

    /// <summary>The mean log loss at that sharpness.</summary>
    public double Loss { get; }

    /// <summary>The root mean square of the scores about each trial's mean.</summary>
    public double ScoreScale { get; }

    public static int Leader(float[] scores) => TensorPrimitives.IndexOfMax<float>(scores);

    public static double[] Balance(int[] labels)
    {
        Dictionary<int, int> counts = labels.CountBy(label => label).ToDictionary();
        return Array.ConvertAll(labels, label => (double)labels.Length / counts.Count / counts[label]);
    }

    private static double Variance(float[] row) =>
        (TensorPrimitives.SumOfSquares(row) / row.Length) - Math.Pow(TensorPrimitives.Sum(row) / row.Length, 2);

    /// <summary>The loss and its first two derivatives. A unit Gaussian prior on s keeps it finite when the classes separate.</summary>
    private (double Loss, double Slope, double Curvature) LossAt(double s, float[][] scores, int[] labels, double[] weights)
    {
        double loss = 0;
        double slope = s;
        double curvature = 1;
        float[] probabilities = new float[scores[0].Length];
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i].CopyTo(probabilities, 0);
            loss += weights[i] * Softmax.Loss(probabilities, (float)(s / ScoreScale), labels[i]);
            double mean = 0;
            double meanSquare = 0;
            for (int k = 0; k < probabilities.Length; k++)
            {
                double lead = (scores[i][k] - scores[i][labels[i]]) / ScoreScale;
                mean += probabilities[k] * lead;
                meanSquare += probabilities[k] * lead * lead;
            }

            slope += weights[i] * mean;
            curvature += weights[i] * (meanSquare - (mean * mean));
        }

        return (loss, slope, curvature);
    }
}
