using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Arrays;

/// <summary>Reads the samples of a MATLAB or NumPy file. Its trials and runs follow one another, a second apart.</summary>
/// <remarks>This folder does without LINQ over its own types, whose tables the native host would keep in memory.</remarks>
internal static class ArrayReader
{
    public static Recording Read(ReadContext context, StoredArray file, ArrayFormat format)
    {
        context.Use(ReadFlag.Variable | ReadFlag.ChannelsIn | ReadFlag.Axes);
        var root = new Variable("", file);
        ArrayRun[] runs = SampleArrays.Find(context, root);
        ArrayDescription[] descriptions = Array.ConvertAll(runs, run => new ArrayDescription(run.Neighbours));
        List<StoredTrial> all = [];
        int[] starts = new int[runs.Length + 1];
        for (int run = 0; run < runs.Length; run++)
        {
            AddTrials(context, runs[run], descriptions[run], format, all);
            starts[run + 1] = all.Count;
        }

        int channels = all[0].Channels;
        if (all.Exists(trial => trial.Channels != channels) || Array.Exists(descriptions, own => own.Rate != descriptions[0].Rate))
        {
            List<Variable> arrays = [];
            Array.ForEach(runs, run => arrays.AddRange(run.Arrays));
            throw SampleArrays.MustChoose(
                context,
                $"the matrices of {arrays[0].Pattern} differ in their channels or their rate",
                arrays.ConvertAll(array => array.Path),
                arrays.ConvertAll(array => array.Value.Size));
        }

        double samples = 0;
        all.ForEach(trial => samples += trial.Samples);
        context.CheckSize(channels, samples);
        RowClock? timed = (descriptions[0].Rate ?? context.Options.Rate) is null ? descriptions[0].Clock(context, all[0]) : null;
        RowClock clock = timed is not null && all.Count == 1 ? timed : new RowClock(context.Rate(descriptions[0].Rate ?? timed?.Rate));
        float[] values = new float[(int)samples * channels];
        var markers = new MarkerVariables(context, root, clock, format, isJoined: runs.Length > 1);
        Variable? names = descriptions[0].NameLists.Find(list => list.Value.Length == channels);
        for (int run = 0, row = 0; run < runs.Length; run++)
        {
            StoredTrial[] trials = all[starts[run]..starts[run + 1]].ToArray();
            foreach (StoredTrial trial in trials)
            {
                clock.AddBreak(row);
                trial.FirstRow = row;
                trial.EventRow = row + descriptions[run].EventSample(trial.Place, trial.Samples);
                trial.CopyTo(values);
                row += trial.Samples;
            }

            markers.Read(runs[run], trials, names?.Pattern);
        }

        if (runs.Length > 1 || runs[0].Arrays.Length > 1)
        {
            context.Warn($"The {all.Count} matrices of {runs[0].Arrays[0].Pattern} were joined, a second apart.");
        }

        var stored = new StoredChannel[channels];
        for (int c = 0; c < channels; c++)
        {
            stored[c] = new StoredChannel(names?.Value.Label(c) ?? "");
        }

        return new SampleMatrix(stored, values, (int)samples) { Sources = markers.Sources }.ToRecording(context, format.Name, clock);
    }

    private static void AddTrials(
        ReadContext context, ArrayRun run, ArrayDescription description, ArrayFormat format, List<StoredTrial> all)
    {
        StoredArray first = run.Arrays[0].Value;
        var clues = new AxisClues([], MarkerVariables.TrialCounts(context, run), description.TimesOf(0)?.Count ?? 0);
        description.NameLists.ForEach(list => clues.Channels.Add(list.Value.Length));
        clues.Channels.Add(context.Options.ChannelNames?.Count ?? 0);
        string[] axes = ArrayAxes.Find(context, first, clues, format.UsualAxes);
        bool isFirst = all.Count == 0;
        foreach (Variable array in run.Arrays)
        {
            all.AddRange(array.Value.Dimensions.Length == axes.Length
                ? StoredTrial.Of(context, array.Value, axes, run.Arrays.Length > 1 ? array.Place : 0)
                : throw context.Error($"the matrices of {array.Pattern} differ in shape", "Give --variable one of them."));
        }

        if (isFirst && all.Count > run.Arrays.Length)
        {
            string doubt = context.Options.Axes is null ? $" If its dimensions are not {string.Join(',', axes)}, give --axes." : "";
            context.Warn($"The {first.Size} matrix was read as {all.Count} trials, a second apart.{doubt}");
        }
    }
}
