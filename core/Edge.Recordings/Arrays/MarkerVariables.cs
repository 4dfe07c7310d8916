using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Arrays;

/// <summary>
/// Finds the events among the lists beside an array: a code for each sample, for each trial, or for each of a list of positions.
/// </summary>
/// <param name="context">The file.</param>
/// <param name="file">All its variables, since <c>--marker-column</c> may name any.</param>
/// <param name="clock">The rows' times.</param>
/// <param name="format">Its language.</param>
/// <param name="isJoined">Whether several runs are read, whose like variables are one source.</param>
internal sealed class MarkerVariables(ReadContext context, Variable file, RowClock clock, ArrayFormat format, bool isJoined)
{
    // As the BCI competitions, BNCI, BioSig, BBCI, OpenBMI and FieldTrip name them.
    private static readonly string[] PositionKeys = "pos position positions trial latency onsets t".Split(' ');
    private static readonly string[] CodeKeys = "y ydec typ type types code codes classlabel trialinfo targets".Split(' ');

    public List<MarkerSource> Sources { get; } = [];

    public static bool NamesCodes(string key) => MarkerChoice.IsMarkerName(key) || MarkerChoice.IsClassName(key) || CodeKeys.Contains(key);

    /// <summary>The lengths of the lists that look like a class for each trial.</summary>
    public static List<int> TrialCounts(ReadContext context, ArrayRun run)
    {
        List<int> counts = [];
        foreach (Variable list in CodeTables.Lists(run.Neighbours))
        {
            bool isChosen = context.Options.MarkerColumn is { } wanted ? IsChosen(list, wanted) : NamesCodes(list.Key);
            HashSet<string> levels = [];
            for (int i = 0; isChosen && i < Math.Min(list.Value.Length, Limits.Channels); i++)
            {
                levels.Add(list.Value.Label(i));
            }

            // Classes repeat, unlike the numbers of electrodes. A trigger line rests at zero.
            if (isChosen && levels.Count < list.Value.Length && !(MarkerChoice.IsMarkerName(list.Key) && levels.Contains("0")))
            {
                counts.Add(list.Value.Length);
            }
        }

        return counts;
    }

    /// <summary>A class or code for every row from the first that is given.</summary>
    public static MarkerSource PerSample(ReadContext context, string name, StoredArray codes, RowClock clock, int firstRow, bool areClasses)
    {
        var runs = new MarkerRuns(context);
        for (int row = 0; row < codes.Length; row++)
        {
            if (codes.Format is null)
            {
                runs.Add(row, codes.Label(row));
            }
            else
            {
                runs.Add(row, codes.At(row), areClasses);
            }
        }

        return runs.ToBlocks(name, clock, areClasses, firstRow);
    }

    /// <param name="run">The samples.</param>
    /// <param name="trials">Its trials, placed in the recording.</param>
    /// <param name="channelNames">The pattern of the variable that names the channels, and so no classes.</param>
    public void Read(ArrayRun run, StoredTrial[] trials, string? channelNames)
    {
        List<Variable> lists = CodeTables.Lists(Candidates(run));
        lists.RemoveAll(list => list.Value.Format is null && list.Pattern == channelNames);
        int rows = trials[^1].FirstRow + trials[^1].Samples - trials[0].FirstRow;
        List<Variable> positions = lists.FindAll(list => PositionKeys.Contains(list.Key) && ArePositions(list.Value, rows));
        List<string> unread = [];
        foreach (Variable list in lists.FindAll(list => !positions.Contains(list) && !ArrayDescription.NamesTimes(list.Key)))
        {
            int count = list.Value.Length;
            bool isPerSample = count == rows && (list.Value.Dimensions.Contains(trials[0].Samples) || run.Arrays.Length > 1);
            bool isPerTrial = count == (run.Arrays.Length > 1 ? run.Holder.Children.Length : trials.Length);
            Variable? at = isPerSample ? null : PositionsOf(list, positions, isPerTrial ? trials : []);
            bool isLikely = NamesCodes(list.Key) && !(isPerSample && CodeKeys.Contains(list.Key) && !HoldsClasses(list));
            if (!isPerSample && !isPerTrial && at is null)
            {
                if (isLikely && list.Value.Format is not null)
                {
                    context.Warn($"{Name(list)} has no code for each sample or trial, and was not read. Give events to --events-file.");
                }

                continue;
            }

            bool zeroIsClass = MarkerChoice.IsClassName(list.Key) || list.Key == "y";
            MarkerSource source = isPerSample
                ? PerSample(context, Name(list), list.Value, clock, trials[0].FirstRow, zeroIsClass)
                : Listed(list, at, trials);
            string? wanted = context.Options.MarkerColumn;
            if (MarkerChoice.Takes(context, wanted is not null && IsChosen(list, wanted) ? wanted : Name(list), null, isLikely))
            {
                Add(source);
                if (at is not null)
                {
                    context.Warn($"{Name(list)} gave the events, at the samples in {Name(at)}, counted from {format.FirstIndex}.");
                }
            }
            else if (!source.IsAnalogue && source.Events.Count > 0)
            {
                unread.Add(Name(list));
            }
        }

        if (trials[0].Class is not null && MarkerChoice.Takes(context, ArrayAxes.Classes, null, isLikely: true))
        {
            var classes = new MarkerSource(ArrayAxes.Classes);
            Array.ForEach(trials, trial => classes.Events.Add(new Marker(clock.Onset(trial.EventRow), 0, trial.Class!)));
            Add(classes);
        }

        if (unread.Count > 0 && context.Options.MarkerColumn is null)
        {
            context.Warn($"These may hold events, and were not read: {ReadContext.Some(unread)}. Give one to --marker-column.");
        }
    }

    private static bool IsChosen(Variable list, string wanted) =>
        list.IsCalled(wanted) || (list.Key != "" && list.Key == TextTable.Key(wanted));

    // "y" is as often a second signal as the class of each sample, which is a whole number that rests.
    private bool HoldsClasses(Variable list) => list.Key == "y" && !PerSample(context, "", list.Value, clock, 0, true).IsAnalogue;

    private List<Variable> Candidates(ArrayRun run)
    {
        List<Variable> lists = run.Neighbours.FindAll(variable => variable.Value.Length > 1 || (isJoined && variable == run.OwnLabel));
        if (isJoined || context.Options.MarkerColumn is not { } wanted || run.Neighbours.Exists(variable => variable.Path == wanted))
        {
            return lists;
        }

        Variable? named = file.Flatten().Find(variable => variable.Value.Length > 1 && variable.Path == wanted);
        return named?.Parent is { } parent ? new List<Variable>(parent.Children) : lists;
    }

    // The positions in the same structure go first. Those of an uncut recording do not apply to the trials that were cut from it.
    private Variable? PositionsOf(Variable codes, List<Variable> positions, StoredTrial[] trials)
    {
        List<Variable> fitting = positions.FindAll(list => list.Value.Count == codes.Value.Length);
        Variable? at = fitting.Find(list => list.Parent == codes.Parent) ?? fitting.Find(_ => true);
        bool IsWithin(StoredTrial trial) =>
            Row(at, trial.Place, trials[0]) - trial.FirstRow is >= 0 and double sample && sample < trial.Samples;
        return at is not null && Array.TrueForAll(trials, IsWithin) ? at : null;
    }

    // Trial numbers rise too, but by one.
    private bool ArePositions(StoredArray list, int rows)
    {
        double last = format.FirstIndex;
        for (int i = 0; i < list.Count; i++)
        {
            if (list.Format is null || !double.IsInteger(list.At(i)) || list.At(i) < last || list.At(i) >= rows + format.FirstIndex)
            {
                return false;
            }

            last = list.At(i);
        }

        return last > 2 * list.Count;
    }

    private double Row(Variable positions, int index, StoredTrial first) => first.FirstRow + positions.Value.At(index) - format.FirstIndex;

    private MarkerSource Listed(Variable codes, Variable? positions, StoredTrial[] trials)
    {
        var source = new MarkerSource(Name(codes));
        for (int i = 0; i < (positions?.Value.Count ?? trials.Length); i++)
        {
            double row = positions is null ? trials[i].EventRow : Row(positions, i, trials[0]);
            if (codes.Value.Label(positions is null ? trials[i].Place : i) is [_, ..] label)
            {
                source.Events.Add(new Marker(clock.Onset(row), 0, label));
            }
        }

        return source;
    }

    private void Add(MarkerSource source)
    {
        if (Sources.Find(earlier => earlier.Name == source.Name && earlier.IsAnalogue == source.IsAnalogue) is { } same)
        {
            same.Events.AddRange(source.Events);
        }
        else
        {
            Sources.Add(source);
        }
    }

    private string Name(Variable variable) => isJoined ? variable.Pattern : variable.Path;
}
