using System.Numerics.Tensors;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Explaining;

/// <summary>
/// How much models rely on each electrode: how far their scores move when that electrode's samples come from another window.
/// It reads no label, so it shows what a model listens to, whether or not that helps.
/// </summary>
internal static class Reliance
{
    private const int MaxModels = 12, MaxWindows = 32, MinWindows = 4;
    private const double OperationsPerModel = 5e8;

    /// <summary>
    /// Each electrode's share of the movement, over models and some of the windows that go with each. Empty if nothing moves.
    /// </summary>
    public static ValueRange[] Of(IReadOnlyList<(Stage Pipeline, TrialSet Set, int[] Rows)> models, Work work)
    {
        var movements = work.Map(models.Evenly(MaxModels), model =>
        {
            string[] channels = model.Set.FrontEnd.Channels;
            double affordable = OperationsPerModel / channels.Length / Math.Max(1, model.Pipeline.Operations);
            int[] rows = FitContext.Trainable(model.Set, model.Rows).Evenly((int)Math.Clamp(affordable, MinWindows, MaxWindows));
            return channels.Zip(Shares(Movement(model.Pipeline, model.Set.Windows.Rows(rows), channels.Length)));
        });
        return ValueRange.ByName(movements.SelectMany(shares => shares));

        static double[] Shares(double[] moved) => moved.Sum() is > 0 and double total ? Array.ConvertAll(moved, one => one / total) : [];
    }

    public static double[] Movement(Stage pipeline, ReadOnlyMemory<float>[] windows, int channels)
    {
        double[] moved = new double[channels];
        foreach ((int w, ReadOnlyMemory<float> window) in windows.Index())
        {
            float[] before = Table.Apply(pipeline, window.Span);
            ReadOnlySpan<float> donor = windows[(w + (windows.Length / 2)) % windows.Length].Span;
            for (int channel = 0; channel < channels; channel++)
            {
                float[] swapped = Table.WithChannelFrom(window.Span, donor, channel, channels);

                // Raising every class's score alike changes no decision.
                float[] change = Table.Apply(pipeline, swapped);
                TensorPrimitives.Subtract(change, before, change);
                TensorPrimitives.Subtract(change, change.Average(), change);
                moved[channel] += TensorPrimitives.Norm(change) is var length && float.IsFinite(length) ? length : 0;
            }
        }

        return moved;
    }
}
