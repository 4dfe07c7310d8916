using System.Numerics.Tensors;
using Edge.Training.Maths;

namespace Edge.Training.Solvers;

/// <summary>
/// A square self-organising map. Each input pulls every unit towards it, V ← V + α h (x − V), where h is a Gaussian of the
/// unit's distance from the winner on the map; α and the Gaussian's width shrink over time (Kohonen 1990).
/// </summary>
internal static class KohonenMap
{
    private const int Passes = 10;
    private const double FirstRate = 0.5, LastRate = 0.02, LastWidth = 0.25;

    // Past this the pull is under a hundredth of the winner's.
    private const double MaxExponent = 5;

    /// <summary>Each input's cluster. Units that win no input get no number.</summary>
    public static short[] Cluster(float[][] inputs, int side, Random random)
    {
        float[][] units = [.. Enumerable.Range(0, side * side).Select(_ => (float[])inputs[random.Next(inputs.Length)].Clone())];
        int[] schedule = [.. Enumerable.Range(0, Passes).SelectMany(_ => random.Permutation(inputs.Length))];
        for (int step = 0; step < schedule.Length; step++)
        {
            double age = (double)step / schedule.Length;
            double rate = FirstRate * Math.Pow(LastRate / FirstRate, age);
            double width = side / 2.0 * Math.Pow(2 * LastWidth / side, age);
            float[] input = inputs[schedule[step]];
            int winner = Nearest(units, input);
            for (int unit = 0; unit < units.Length; unit++)
            {
                int down = (unit / side) - (winner / side);
                int across = (unit % side) - (winner % side);
                double exponent = ((down * down) + (across * across)) / (2 * width * width);
                if (exponent < MaxExponent)
                {
                    TensorPrimitives.Lerp<float>(units[unit], input, (float)(rate * Math.Exp(-exponent)), units[unit]);
                }
            }
        }

        int[] winners = Array.ConvertAll(inputs, input => Nearest(units, input));
        int[] alive = [.. winners.Distinct().Order()];
        return Array.ConvertAll(winners, winner => (short)Array.IndexOf(alive, winner));
    }

    private static int Nearest(float[][] units, float[] input)
    {
        int nearest = 0;
        float min = float.PositiveInfinity;
        for (int unit = 0; unit < units.Length; unit++)
        {
            float distance = TensorPrimitives.Distance(units[unit], input);
            if (distance < min)
            {
                nearest = unit;
                min = distance;
            }
        }

        return nearest;
    }
}
