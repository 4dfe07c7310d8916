using Edge.Recordings.Edf;
using Edge.Recordings.Fif;
using Edge.Recordings.NumPy;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Formats;

/// <summary>Reads a recording's events from another file: a table, EDF+ annotations, a file of MNE's, or a NumPy array.</summary>
internal static class EventsFile
{
    public static Marker[] Read(ReadContext context, string path, Recording recording)
    {
        var own = new ReadContext(path, new ReadOptions());
        Marker[] events = FileFormats.Detect(own) switch
        {
            FileFormat.Edf => AnnotationParser.ReadFile(own),
            FileFormat.Fif => HeavyReaders.AreIncluded ? FifEvents.ReadFile(own, recording) : throw HeavyReaders.Missing(own, "FIF"),
            FileFormat.NumPyArray =>
                HeavyReaders.AreIncluded ? NumPyReader.ReadEvents(own, recording) : throw HeavyReaders.Missing(own, "NumPy"),
            _ => new EventsTable(context, own).Read(recording),
        };
        int outside = Array.FindAll(events, marker => marker.Onset + marker.Duration < 0 || marker.Onset > recording.Seconds).Length;
        if (outside > 0 && outside == events.Length)
        {
            throw own.Error(
                $"none of its events falls within the {recording.Seconds:0.#} s of {Path.GetFileName(context.Path)}", EventsTable.Layout);
        }

        if (outside > 0)
        {
            context.Warn($"{outside} of the {events.Length} events of {Path.GetFileName(path)} fall outside the recording.");
        }

        // Damage that the recording marks is no less there.
        var all = new EventList(context);
        HashSet<string> repeated = [];
        foreach (Marker marker in events)
        {
            all.Add(marker.Onset, marker.Duration, marker.Label);
            repeated.Add(marker.Label);
        }

        foreach (Marker marker in recording.Events)
        {
            if (marker.Label.StartsWith("BAD", StringComparison.Ordinal) && !repeated.Contains(marker.Label))
            {
                all.Add(marker.Onset, marker.Duration, marker.Label);
            }
        }

        return all.Sorted();
    }
}
