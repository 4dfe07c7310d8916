using Edge.Core.Windows;

namespace Edge.Training.Windows;

/// <summary>
/// How much of a cohort's signal is kept to train on. What a model can learn there is bounded by its people, and hardly by their minutes,
/// so a large cohort keeps equally many windows of each person. Held-out people are scored on all of theirs, which are cut again.
/// </summary>
internal static class CohortSample
{
    // With what is computed from them, this fits a Raspberry Pi of 1 GB. It is the same everywhere, so that the model is too.
    private const long MaxBytes = 160 << 20;
    private const int MinWindowsPerPerson = 3;

    /// <summary>For each recording, the share of its windows to keep.</summary>
    public static double[] Shares(Survey survey, FrontEnd frontEnd, Labelling labelling)
    {
        Dictionary<string, double> windows = survey.Entries.GroupBy(entry => entry.Listed.Subject)
            .ToDictionary(person => person.Key, person => person.Sum(entry => RecordingCutter.Expected(entry, frontEnd, labelling)));
        bool fits = windows.Values.Sum() * WindowStore.NewSamples(frontEnd) * sizeof(float) <= MaxBytes;
        double each = Math.Max(MinWindowsPerPerson, MaxBytes / sizeof(float) / frontEnd.Window.Length / windows.Count);
        bool keepsAll = fits || !survey.LabelsPeople;
        return Array.ConvertAll(survey.Entries, entry => keepsAll ? 1 : Math.Min(1, each / windows[entry.Listed.Subject]));
    }

    /// <summary>Frees what earlier folds of a large cohort left. Left alone, the collector would let that double the heap first.</summary>
    public static void MakeRoom(TrialSet set)
    {
        if (set.IsCohort && (long)set.Trials.Length * WindowStore.NewSamples(set.FrontEnd) * sizeof(float) > MaxBytes / 2)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
