using Edge.Core.Signal;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Markers;

/// <summary>The one way in which markers are found and chosen, in every format and in tables of events.</summary>
internal static class MarkerChoice
{
    // A stream that was recorded twice has two estimates of its clock.
    private const double SameInstant = 0.005;

    private static readonly string[] MarkerKeys =
        ("marker markers markerchannel markervalue markervalueint event events eventid eventcode trigger triggers trig stim stimulus " +
        "sti status annotation annotations elements markerhardware eegmarkerhardware markercolumn markercode triggercode " +
        "triggervalue stimuluscode").Split(' ');

    private static readonly string[] ClassKeys = "label labels class condition state task target eyedetection".Split(' ');

    /// <summary>Whether a name is one that markers go by: "Trigger", "Marker0", "STI 014".</summary>
    public static bool IsMarkerName(string name) => MarkerKeys.Contains(TextTable.Key(name).AsSpan().TrimEnd("0123456789").ToString());

    /// <summary>Whether a name is that of a class for every row, so that 0 is a class and not the lack of a marker.</summary>
    public static bool IsClassName(string name) => ClassKeys.Contains(TextTable.Key(name));

    /// <summary>Whether markers are to come from this place: the one that <c>--marker-column</c> names, or else any likely one.</summary>
    /// <param name="context">The file.</param>
    /// <param name="name">The name of the column, channel, variable or stream; may be empty.</param>
    /// <param name="number">Its number from 1, if it has one.</param>
    /// <param name="isLikely">Whether it would be taken without the flag.</param>
    public static bool Takes(ReadContext context, string name, long? number, bool isLikely)
    {
        if (context.Options.MarkerColumn is not { } wanted)
        {
            return isLikely;
        }

        string key = TextTable.Key(name);
        context.MarkerPlaces.Add(name == "" ? $"{number}" : name);
        bool isWanted = wanted == $"{number}" || NameComparer.Same(name, wanted) || (key != "" && key == TextTable.Key(wanted));
        if (isWanted)
        {
            context.Use(ReadFlag.MarkerColumn);
        }

        return isWanted;
    }

    /// <summary>Adds the sources' events to the file's annotations, each event once, and never one label with two meanings.</summary>
    public static void Merge(ReadContext context, IEnumerable<MarkerSource> sources, EventList events, double rate)
    {
        List<MarkerSource> taken = [];
        foreach (MarkerSource source in sources.Where(source => HoldsCodes(context, source) && source.Events.Count > 0))
        {
            string name = ReadContext.Quote(source.Name);
            List<Marker> fresh = WithoutRepeats(source.Events, events.Sorted(), Math.Max(SameInstant, 1.5 / rate));
            if (fresh.Count > 0 && taken.Find(other => other.Name != source.Name && ShareALabel(other, source)) is { } rival)
            {
                context.Warn(
                    $"{name} uses the same codes as {ReadContext.Quote(rival.Name)} and was left out. Choose it with --marker-column.");
                continue;
            }

            if (fresh.Count < source.Events.Count)
            {
                context.Warn($"{source.Events.Count - fresh.Count:N0} events of {name} repeat others, and were counted once.");
            }

            fresh.ForEach(marker => events.Add(marker.Onset, marker.Duration, marker.Label));
            if (fresh.Count > 0)
            {
                taken.Add(source);
            }
        }

        if (taken.Exists(source => source.Name != taken[0].Name))
        {
            context.Warn($"The events of {ReadContext.Some(taken.Select(s => s.Name))} were joined. Choose one with --marker-column.");
        }
    }

    private static bool HoldsCodes(ReadContext context, MarkerSource source)
    {
        if (!source.IsAnalogue)
        {
            return true;
        }

        string cause = $"{ReadContext.Quote(source.Name)} changes from sample to sample like a signal, not like event codes";
        if (context.Options.MarkerColumn is not null)
        {
            throw context.Error(cause, "Give --marker-column another, or find its pulses yourself and give them to --events-file.");
        }

        context.Warn($"{cause}, so it gave no events.");
        return false;
    }

    private static bool ShareALabel(MarkerSource first, MarkerSource second)
    {
        var labels = new HashSet<string>(NameComparer.Instance);
        first.Events.ForEach(marker => labels.Add(marker.Label));
        return second.Events.Exists(marker => labels.Contains(marker.Label));
    }

    private static List<Marker> WithoutRepeats(List<Marker> events, Marker[] sorted, double tolerance)
    {
        Dictionary<string, List<double>> onsets = new(NameComparer.Instance);
        foreach (Marker marker in sorted)
        {
            onsets.TryAdd(marker.Label, []);
            onsets[marker.Label].Add(marker.Onset);
        }

        return events.FindAll(marker =>
        {
            if (!onsets.TryGetValue(marker.Label, out List<double>? known))
            {
                return true;
            }

            int found = known.BinarySearch(marker.Onset - tolerance), next = found < 0 ? ~found : found;
            return next == known.Count || known[next] > marker.Onset + tolerance;
        });
    }
}
