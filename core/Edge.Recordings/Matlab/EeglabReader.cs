using Edge.Recordings.Arrays;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Matlab;

/// <summary>Reads an EEGLAB dataset, continuous or epoched, with its samples inside or in an .fdt file.</summary>
internal static class EeglabReader
{
    /// <summary>The EEG structure, which newer versions save field by field; null in other MATLAB files.</summary>
    public static StoredArray? Find(StoredArray file) =>
        Array.Find(
            [file, .. file.Items],
            value => value.Fields.Contains("nbchan") && value.Fields.Contains("pnts") && value.Fields.Contains("data"));

    public static Recording Read(ReadContext context, StoredArray eeg)
    {
        double count = eeg["nbchan"].Number, points = eeg["pnts"].Number, trials = eeg["trials"].Number is > 1 and double many ? many : 1;
        if (!double.IsInteger(count) || !double.IsInteger(points) || !double.IsInteger(trials) || points < 1)
        {
            throw context.Damaged("does not state its numbers of channels and samples");
        }

        context.CheckSize(count, points * trials);
        var clock = new RowClock(context.Rate(eeg["srate"].Number is > 0 and double rate ? rate : null));
        var channels = new StoredChannel[(int)count];
        for (int c = 0; c < channels.Length; c++)
        {
            channels[c] = new StoredChannel(
                eeg["chanlocs"]["labels", c].Text, Units.Microvolts, ChannelKinds.OfType(eeg["chanlocs"]["type", c].Text));
        }

        string named = eeg["data"].Text;
        string? data = named == "" ? null : Companion.Find(context, named, ".fdt") ?? throw Companion.Missing(context, named);
        float[] values = data is null
            ? eeg["data"].ToFloats()
            : Companion.ReadValues(context, data, new NumberFormat(NumberType.Single), channels.Length);
        int rows = (int)(points * trials);
        if (values.Length != rows * channels.Length)
        {
            throw context.Damaged($"claims {rows:N0} samples but has {values.Length / channels.Length:N0}");
        }

        // The oldest versions wrote a .dat file, channel after channel.
        values = named.EndsWith(".dat", StringComparison.OrdinalIgnoreCase) ? SampleMatrix.Interleave(values, channels.Length) : values;
        for (int trial = 1; trial < trials; trial++)
        {
            clock.AddBreak(trial * (int)points);
        }

        EventList events = ReadEvents(context, eeg["event"], clock, trials > 1 ? 0 : rows);
        return new SampleMatrix(channels, values, rows).ToRecording(context, trials > 1 ? "EEGLAB, epoched" : "EEGLAB", clock, events);
    }

    // Latencies count samples from 1, across epochs. A boundary lies between two samples, and its duration is what was cut out.
    private static EventList ReadEvents(ReadContext context, StoredArray list, RowClock clock, int continuousRows)
    {
        const string Boundary = "boundary";
        string Label(int i) => list["type", i] is { Number: not double.NaN } code ? EventList.Code(code.Number) : list["type", i].Text;
        for (int i = 0; i < list.Count; i++)
        {
            double row = Math.Ceiling(list["latency", i].Number - 1), cut = list["duration", i].Number;
            if (Label(i) == Boundary && row < continuousRows)
            {
                clock.AddGap((int)row, cut >= 1 && cut < 86_400 * clock.Rate ? Math.Round(cut) : Math.Ceiling(clock.Rate));
            }
        }

        var events = new EventList(context);
        for (int i = 0; i < list.Count; i++)
        {
            double length = list["duration", i].Number is > 1 and double samples && Label(i) != Boundary ? samples / clock.Rate : 0;
            events.Add(clock.Onset(list["latency", i].Number - 1), length, Label(i));
        }

        return events;
    }
}
