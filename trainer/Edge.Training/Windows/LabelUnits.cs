namespace Edge.Training.Windows;

/// <summary>
/// Finds the stretches of signal that got their label as one: a whole recording, a cued block, or a stimulus. Trials of one unit share
/// whatever was going on at the time, so a unit is held out, shuffled and counted whole.
/// </summary>
internal static class LabelUnits
{
    /// <summary>Each trial's unit. Units are numbered in the order that they were recorded.</summary>
    public static int[] Of(Trial[] trials)
    {
        HashSet<int> blocked = [.. trials.GroupBy(trial => trial.Recording).Where(IsBlockDesign).Select(recording => recording.Key)];
        int[] units = new int[trials.Length];
        for (int i = 1; i < trials.Length; i++)
        {
            Trial last = trials[i - 1];
            Trial next = trials[i];
            bool continues = next.Recording == last.Recording && next.Class == last.Class
                && (next.Block == last.Block || blocked.Contains(next.Recording));
            units[i] = continues ? units[i - 1] : units[i - 1] + 1;
        }

        return units;
    }

    /// <summary>Gives the unit of any trial from a block that the set has a trial of.</summary>
    public static Func<Trial, int?> Finder(TrialSet set)
    {
        Dictionary<(int Recording, int Block), int> units = [];
        foreach ((Trial trial, int unit) in set.Trials.Zip(set.Units))
        {
            units[(trial.Recording, trial.Block)] = unit;
        }

        return trial => units.TryGetValue((trial.Recording, trial.Block), out int unit) ? unit : null;
    }

    /// <summary>
    /// Whether like follows like, so that a streak of one class is one unit. In random order, n cues with class shares p make
    /// 1 + n (1 − Σ p²) streaks (Wald and Wolfowitz 1940); this asks for at most half as many.
    /// </summary>
    private static bool IsBlockDesign(IEnumerable<Trial> recording)
    {
        int[] cues = [.. recording.DistinctBy(trial => trial.Block).Select(trial => trial.Class)];
        int streaks = 1 + cues.Zip(cues.Skip(1)).Count(pair => pair.First != pair.Second);
        double sameByLuck = cues.CountBy(label => label).Sum(count => Math.Pow((double)count.Value / cues.Length, 2));
        return streaks == 1 || 2 * streaks <= 1 + (cues.Length * (1 - sameByLuck));
    }
}
