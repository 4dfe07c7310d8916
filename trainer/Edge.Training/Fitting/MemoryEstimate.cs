using Edge.Core;
using Edge.Core.Memory;
using Edge.Core.Windows;
using Edge.Training.Recipes;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>Refuses a study that would not fit in memory, before any window is cut.</summary>
internal static class MemoryEstimate
{
    private const long RuntimeBytes = 150 << 20;
    private const int BytesPerTrial = 1024, CachesPerThread = 2;

    // What recipes compute from a window, for the folds that are alive at once, in units of its bands' covariances.
    private const int FeatureCopies = 8;

    public static void Check(Survey survey, FrontEnd frontEnd, Labelling labelling, Recipe recipe, long limit, int threads)
    {
        (long count, long signal) = TrialLoader.Estimate(survey, frontEnd, labelling);
        long covariances = (long)frontEnd.Window.Columns * frontEnd.Channels.Length * sizeof(float);
        long samples = Math.Min(count, recipe.MaxSamples);
        long cache = Math.Min(KernelMatrix.MaxBytes, samples * samples * sizeof(float));
        long need = RuntimeBytes + signal + (count * (BytesPerTrial + (FeatureCopies * covariances))) + (CachesPerThread * threads * cache);
        if (need > limit)
        {
            throw new InputException(
                survey.Source,
                $"would need about {ByteSize.Format(need)} of memory with this recipe, and the limit is {ByteSize.Format(limit)}",
                "Use fewer recordings, --channels or --threads, a longer --hop, or a higher --memory-limit.");
        }
    }
}
