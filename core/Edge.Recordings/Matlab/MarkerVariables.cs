using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Matlab;

/// <summary>
/// Finds the events among the vectors beside a matrix: a code for each sample, for each trial, or for each of a list of positions.
/// </summary>
internal static class MarkerVariables
{
    // As the BCI competitions, BNCI, BioSig and BBCI name them.
    private static readonly string[] PositionKeys = "pos position positions trial latency onsets".Split(' ');
    private static readonly string[] CodeKeys = "y typ type types code codes classlabel".Split(' ');

    public static List<MarkerSource> Read(ReadContext context, List<Variable> variables, RowClock clock, int samples, int trials)
    {
        List<Variable> vectors = variables.FindAll(variable => variable.Value is { Format: not null, Count: > 1 });
        List<Variable> positions =
            vectors.FindAll(vector => PositionKeys.Contains(vector.Key) && ArePositions(vector.Value, samples * trials));
        List<MarkerSource> sources = [];
        List<string> unread = [];
        foreach (Variable vector in vectors.Where(vector => !positions.Contains(vector)))
        {
            int count = vector.Value.Count;
            bool isPerSample = count == samples * trials && vector.Value.Dimensions.Contains(samples);
            Variable? at = isPerSample ? null : positions.Find(list => list.Value.Count == count);
            bool isLikely = MarkerChoice.IsMarkerName(vector.Key) || MarkerChoice.IsClassName(vector.Key)
                || (!isPerSample && CodeKeys.Contains(vector.Key));
            if (!isPerSample && at is null && count != trials)
            {
                if (isLikely)
                {
                    context.Warn($"{vector.Path} has no code for each sample or trial, and was not read. Give events to --events-file.");
                }

                continue;
            }

            MarkerSource source = isPerSample
                ? PerSample(context, vector, clock)
                : Listed(vector, i => clock.Onset(at is null ? i * samples : at.Value.At(i) - 1));
            bool isNamedInShort = vector.Key != "" && vector.Key == TextTable.Key(context.Options.MarkerColumn ?? "");
            if (MarkerChoice.Takes(context, isNamedInShort ? vector.Key : vector.Path, null, isLikely))
            {
                sources.Add(source);
                if (at is not null)
                {
                    context.Warn($"{vector.Path} gave the events, at the samples in {at.Path}, counted from 1.");
                }
            }
            else if (!source.IsAnalogue && source.Events.Count > 0)
            {
                unread.Add(vector.Path);
            }
        }

        if (unread.Count > 0 && context.Options.MarkerColumn is null)
        {
            context.Warn($"These may hold events, and were not read: {ReadContext.Some(unread)}. Give one to --marker-column.");
        }

        return sources;
    }

    // Trial numbers rise too, but by one.
    private static bool ArePositions(MatArray vector, int rows)
    {
        double last = 1;
        for (int i = 0; i < vector.Count; i++)
        {
            if (!double.IsInteger(vector.At(i)) || vector.At(i) < last || vector.At(i) > rows)
            {
                return false;
            }

            last = vector.At(i);
        }

        return last > 2 * vector.Count;
    }

    private static MarkerSource PerSample(ReadContext context, Variable vector, RowClock clock)
    {
        var runs = new MarkerRuns(context);
        bool zeroIsClass = MarkerChoice.IsClassName(vector.Key);
        for (int row = 0; row < vector.Value.Count; row++)
        {
            runs.Add(row, vector.Value.At(row), zeroIsClass);
        }

        return runs.ToBlocks(vector.Path, clock, zeroIsClass);
    }

    private static MarkerSource Listed(Variable codes, Func<int, double> onsetOf)
    {
        var source = new MarkerSource(codes.Path);
        for (int i = 0; i < codes.Value.Count; i++)
        {
            if (double.IsFinite(codes.Value.At(i)))
            {
                source.Events.Add(new Marker(onsetOf(i), 0, EventList.Code(codes.Value.At(i))));
            }
        }

        return source;
    }
}
