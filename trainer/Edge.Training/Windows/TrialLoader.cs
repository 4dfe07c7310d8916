using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Windows;
using Edge.Training.Maths;

namespace Edge.Training.Windows;

/// <summary>From surveyed recordings to labelled windows.</summary>
internal static class TrialLoader
{
    private const double WorthMentioning = 0.05;

    public static TrialSet Load(Survey survey, FrontEnd frontEnd, Labelling labelling, Work work, List<string> notes)
    {
        double[] shares = CohortSample.Shares(survey, frontEnd, labelling);
        var parts = work.Map([.. survey.Entries.Index()], entry =>
        {
            var store = new WindowStore(frontEnd, RecordingCutter.Expected(entry.Item, frontEnd, labelling), shares[entry.Index]);
            var cutter = new RecordingCutter(entry.Item, entry.Index, frontEnd, labelling, store.Add);
            cutter.Cut();
            var source = new SourceRecording(entry.Item, [.. cutter.MissedClasses]) { Thinned = store.IsThinned ? labelling : null };
            return (Windows: store.Kept, cutter.Incomplete, Source: source);
        }, "Filtering");
        var windows = parts.SelectMany(part => part.Windows).ToArray();

        // "Relax" and "relax" in a manifest are one class.
        string[] classes =
            [.. windows.Select(window => window.Class).Distinct(NameComparer.Instance).Order(StringComparer.Ordinal)];
        Check(survey, classes, frontEnd);
        Dictionary<string, int> numbers = classes.Index().ToDictionary(
            entry => entry.Item, entry => entry.Index, NameComparer.Instance);
        Trial[] trials = [.. windows.Select(window => window.Trial with { Class = numbers[window.Class] })];

        // This judgement serves notes and plots. Each fit judges again, by limits from its own training trials.
        SignalLimits limits = ArtefactLimits.Fit(frontEnd.Limits, trials);
        trials = Array.ConvertAll(trials, trial => trial.JudgedBy(limits, spares: 0));
        if (ArtefactLimits.UnitNote(trials, frontEnd.Channels.Length) is { } unitNote)
        {
            notes.Add(unitNote);
        }

        Explain(survey.Entries.Where((_, i) => parts[i].Windows.Count == 0).ToArray(), parts.Sum(part => part.Incomplete), trials, notes);
        if (parts.Any(part => part.Source.Thinned is not null))
        {
            int each = trials.CountBy(trial => trial.Subject).Max(person => person.Value);
            notes.Add($"To save memory, about {each} evenly spread windows of each person are trained on. All their windows are scored.");
        }

        ReadOnlyMemory<float>[] samples = [.. windows.Select(window => window.Samples)];
        return new TrialSet(survey.Source, frontEnd, classes, trials, new Table(frontEnd.Window, samples.Length, i => samples[i]))
        {
            Recordings = [.. parts.Select(part => part.Source)],
        };
    }

    /// <summary>About how many windows will be kept, and their bytes.</summary>
    public static (long Count, long Bytes) Estimate(Survey survey, FrontEnd frontEnd, Labelling labelling)
    {
        double count = 0, samples = 0;
        foreach ((Survey.Entry entry, double share) in survey.Entries.Zip(CohortSample.Shares(survey, frontEnd, labelling)))
        {
            double kept = share * RecordingCutter.Expected(entry, frontEnd, labelling);
            count += kept;
            samples += kept * (share < 1 ? frontEnd.Window.Length : WindowStore.NewSamples(frontEnd));
        }

        return ((long)count, (long)(samples * sizeof(float)));
    }

    public static InputException OneClass(string source, string name) =>
        new(source, $"has only one class, '{name}'", "Add recordings of another class: a classifier needs at least two.");

    private static void Check(Survey survey, string[] classes, FrontEnd frontEnd)
    {
        if (classes.Length == 0)
        {
            throw new InputException(
                survey.Source, $"has no labelled stretch of {frontEnd.Length / frontEnd.Rate:0.##} s without a gap",
                "If the events are cues for longer tasks, give their stretch with --trial FROM:TO. Otherwise shorten --window.");
        }

        if (classes.Length == 1)
        {
            throw OneClass(survey.Source, classes[0]);
        }

        if (classes.Length > DecisionRule.MaxClasses)
        {
            throw new InputException(
                survey.Source, $"has {classes.Length} classes", $"Choose at most {DecisionRule.MaxClasses} with --events.");
        }
    }

    private static void Explain(Survey.Entry[] unused, int incomplete, Trial[] trials, List<string> notes)
    {
        if (unused.Length > 0)
        {
            notes.Add($"{unused.Length} of the recordings gave no labelled window, {unused[0].Listed.Name} for one.");
        }

        if (incomplete > 0)
        {
            notes.Add($"{incomplete} epochs are left out: they run into a gap or past an end of their recording, or spoil an average.");
        }

        Trial[] bad = [.. trials.Where(trial => !trial.IsClean)];
        if (bad.Length > WorthMentioning * trials.Length)
        {
            string reason = SignalFaults.Name(bad.CountBy(trial => trial.Fault).MaxBy(count => count.Value).Key);
            notes.Add(
                $"{100.0 * bad.Length / trials.Length:0} % of the windows have bad signal, mostly '{reason}'. "
                    + "The device gives no class for those.");
        }
    }
}
