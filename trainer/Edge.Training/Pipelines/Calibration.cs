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
    // In units of the scores' spread. The floor keeps classes in order when the scores say nothing.
    private const double Min = 1e-3, Max = 50;

    public Calibration(float[][] scores, int[] labels)
    {
        double[] weights = Balance(labels);
        double squares = scores.Sum(row =>
            (TensorPrimitives.SumOfSquares(row) / row.Length) - Math.Pow(TensorPrimitives.Sum(row) / row.Length, 2));
        ScoreScale = squares > 0 && double.IsFinite(squares) ? Math.Sqrt(squares / scores.Length) : 1;
        double s = scores.Length == 0 ? 1 : Min, step = 1;
        float[] p = new float[scores.FirstOrDefault()?.Length ?? 0];
        for (int iteration = 0; iteration < 30 && scores.Length > 0 && Math.Abs(step) > 1e-3 * s; iteration++)
        {
            // A unit Gaussian prior on s keeps it finite when the classes separate.
            (double loss, double slope, double curvature) = (0, s, 1);
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i].CopyTo(p, 0);
                loss += weights[i] * Softmax.Loss(p, (float)(s / ScoreScale), labels[i]);
                (double mean, double square) = (0, 0);
                for (int k = 0; k < p.Length; k++)
                {
                    double lead = (scores[i][k] - scores[i][labels[i]]) / ScoreScale;
                    (mean, square) = (mean + (p[k] * lead), square + (p[k] * lead * lead));
                }

                (slope, curvature) = (slope + (weights[i] * mean), curvature + (weights[i] * (square - (mean * mean))));
            }

            Loss = double.IsFinite(loss) ? loss / scores.Length : double.MaxValue;
            step = double.IsFinite(slope / curvature) ? Math.Clamp(s - (slope / curvature), Math.Max(Min, s / 2), Max) - s : 0;
            s += step;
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
}
