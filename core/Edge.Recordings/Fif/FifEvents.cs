using Edge.Recordings.Reading;

namespace Edge.Recordings.Fif;

/// <summary>The annotations and the list of events in a FIF file. Both count from the start of the measurement.</summary>
internal sealed class FifEvents(ReadContext context)
{
    private double[] _starts = [];
    private double[] _ends = [];
    private string[] _labels = [];
    private double[] _triples = [];
    private double? _origin;
    private double? _measured;

    /// <summary>The events of a file such as NAME-eve.fif or NAME-annot.fif.</summary>
    public static Marker[] ReadFile(ReadContext context, Recording recording)
    {
        var events = new FifEvents(context);
        using var tags = new FifTags(context, skipsSamples: true);
        while (tags.MoveNext())
        {
            events.Read(tags);
        }

        Marker[] sorted = events.ToList(recording.Rate, recording.FirstSample).Sorted();
        return sorted.Length > 0 ? sorted : throw context.Error("holds no events or annotations", "Write them with mne.write_events.");
    }

    /// <summary>Takes what the tag says of events, if anything.</summary>
    public void Read(FifTags tag)
    {
        switch (tag.Block, tag.Kind)
        {
            case (FifBlock.Annotations, FifKind.Starts) when !tag.Data.IsEmpty:
                _starts = tag.Numbers();
                break;
            case (FifBlock.Annotations, FifKind.Ends) when !tag.Data.IsEmpty:
                _ends = tag.Numbers();
                break;
            case (FifBlock.Annotations, FifKind.Comment):
                _labels = tag.Text.Split(':', Limits.Events + 1);
                break;
            case (FifBlock.Annotations, FifKind.Date):
                _origin = Seconds(tag);
                break;
            case (FifBlock.Info, FifKind.Date):
                _measured = Seconds(tag);
                break;
            case (FifBlock.Events, FifKind.Events) when !tag.Data.IsEmpty:
                _triples = tag.Numbers();
                break;
        }
    }

    public EventList ToList(double rate, long firstSample)
    {
        if (_starts.Length > 0 && (_starts.Length != _ends.Length || _starts.Length != _labels.Length))
        {
            throw context.Damaged("its annotations have unequal numbers of times and descriptions");
        }

        var events = new EventList(context);
        double shift = (_origin - _measured ?? 0) - (firstSample / rate);
        for (int i = 0; i < _starts.Length; i++)
        {
            // Times are stored in single precision, which takes them a little off their samples.
            double blur = 1.2e-7 * Math.Abs(_ends[i]);
            double start = OnGrid(_starts[i] + shift, rate, blur), end = OnGrid(_ends[i] + shift, rate, blur);
            events.Add(start, Math.Round(end - start, 9), _labels[i].Replace("{COLON}", ":", StringComparison.Ordinal));
        }

        // Each is a sample, the code before it, and the new code.
        for (int i = 0; i + 2 < _triples.Length; i += 3)
        {
            events.Add((_triples[i] - firstSample) / rate, 0, EventList.Code(_triples[i + 2]));
        }

        return events;
    }

    private static double OnGrid(double seconds, double rate, double blur)
    {
        double nearest = Math.Round(seconds * rate) / rate;
        return Math.Abs(nearest - seconds) <= blur ? nearest : seconds;
    }

    private static double Seconds(FifTags tag) => tag.Numbers() is [double whole, double micro] ? whole + (micro / 1e6) : tag.Number;
}
