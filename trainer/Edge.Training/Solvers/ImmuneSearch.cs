using System.Numerics.Tensors;

namespace Edge.Training.Solvers;

/// <summary>
/// The immune algorithm of Guo et al. 2011, over genes in [0, 1]. Of 20 antibodies: suppress the 5 most alike, drop the worst 5, clone the
/// best 5, mutate all 15, and remember the best 10. A mutation moves each gene by (1 − e^−error) · error of its range, in a random
/// direction.
/// </summary>
internal static class ImmuneSearch
{
    private const int Population = 20, Quarter = Population / 4;

    /// <param name="genes">An antibody's length. Its last two genes are C and σ; those before are feature weights.</param>
    /// <param name="generations">When to stop, unless an antibody is perfect before.</param>
    /// <param name="affinities">Each antibody's accuracy.</param>
    /// <param name="random">The source of every choice.</param>
    /// <returns>The best antibody ever seen, and the best affinity after each generation.</returns>
    public static (double[] Best, List<double> Progress) Run(
        int genes, int generations, Func<double[][], double[]> affinities, Random random)
    {
        List<Antibody> memory = [];
        List<double> progress = [];
        var best = new Antibody([], -1);
        while (progress.Count < generations && best.Affinity < 1)
        {
            List<Antibody> pool = [.. memory];
            while (pool.Count < Population)
            {
                pool.Add(new Antibody([.. Enumerable.Range(0, genes).Select(_ => random.NextDouble())], double.NaN));
            }

            Suppress(pool);
            Antibody[] ranked = Rank(pool);
            Antibody[] survivorsAndClones = [.. ranked[..^Quarter], .. ranked[..Quarter]];
            Antibody[] mutants = Rank([.. survivorsAndClones.Select(parent => Mutate(parent, random))]);
            memory = [.. mutants[..(2 * Quarter)]];
            best = new[] { best, ranked[0], mutants[0] }.MaxBy(antibody => antibody.Affinity)!;
            progress.Add(best.Affinity);
        }

        return (best.Genes, progress);

        Antibody[] Rank(List<Antibody> antibodies)
        {
            double[][] unknown = [.. antibodies.Where(antibody => double.IsNaN(antibody.Affinity)).Select(antibody => antibody.Genes)];
            IEnumerable<Antibody> judged = unknown.Zip(affinities(unknown), (values, affinity) => new Antibody(values, affinity));
            return
            [
                .. antibodies.Where(antibody => !double.IsNaN(antibody.Affinity)).Concat(judged)
                    .OrderByDescending(antibody => antibody.Affinity),
            ];
        }
    }

    private static Antibody Mutate(Antibody parent, Random random)
    {
        double error = 1 - parent.Affinity;
        double step = (1 - Math.Exp(-error)) * error;
        return new Antibody(
            Array.ConvertAll(parent.Genes, gene => Math.Clamp(gene + (random.Next(2) == 0 ? step : -step), 0, 1)), double.NaN);
    }

    /// <summary>
    /// Removes the later of the closest pair, five times. Distance is summed over weights, C and σ, each on the same scale.
    /// </summary>
    private static void Suppress(List<Antibody> pool)
    {
        while (pool.Count > Population - Quarter)
        {
            pool.RemoveAt(Enumerable.Range(1, pool.Count - 1).MinBy(DistanceToEarlier));
        }

        double DistanceToEarlier(int index) => pool.Take(index).Min(earlier => Distance(earlier.Genes, pool[index].Genes));
    }

    private static double Distance(double[] a, double[] b)
    {
        int weights = a.Length - 2;
        double ofSettings = Math.Abs(a[^1] - b[^1]) + Math.Abs(a[^2] - b[^2]);
        return weights == 0
            ? ofSettings
            : ofSettings + (TensorPrimitives.Distance<double>(a.AsSpan(..weights), b.AsSpan(..weights)) / Math.Sqrt(weights));
    }

    private sealed record Antibody(double[] Genes, double Affinity);
}
