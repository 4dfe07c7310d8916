using Edge.Core.Files;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Xdf;

/// <summary>Reads the EEG stream of a Lab Streaming Layer recording, with the samples of its marker streams as events.</summary>
internal static class XdfReader
{
    public static bool Matches(ReadOnlySpan<byte> start) => start.StartsWith("XDF:"u8);

    public static Recording Read(ReadContext context)
    {
        using var stored = new BufferedStream(TextFile.OpenRead(context.Path));
        var file = new XdfFile(context, stored);
        List<XdfStream> streams = file.ReadStreams();
        XdfStream eeg = Choose(context, streams);
        context.CheckSize(eeg.Width, eeg.Samples);
        float[] values = new float[eeg.Samples * eeg.Width];
        double[] times = file.ReadSamples(eeg, (row, bytes) => eeg.Format!.Read(bytes, values.AsSpan(row * eeg.Width, eeg.Width)));
        RowClock clock = ClockRecovery.Recover(context, eeg.Rate > 0 ? eeg.Rate : null, times, null);

        var events = new EventList(context);
        foreach (XdfStream markers in streams.Where(stream => stream.IsMarkers))
        {
            context.CheckEventCount((int)Math.Min(markers.Samples, int.MaxValue));
            string[] labels = new string[markers.Samples];
            double[] stamps = file.ReadSamples(
                markers,
                (i, bytes) => labels[i] = markers.Format is { } code ? EventList.Code(code.Read(bytes, 0)) : TextFile.DecodeField(bytes));
            int outside = 0;
            for (int i = 0; i < labels.Length; i++)
            {
                double onset = clock.OnsetOfTimestamp?.Invoke(stamps[i]) ?? double.NaN;
                outside += double.IsNaN(onset) ? 1 : 0;
                events.Add(double.IsNaN(onset) ? stamps[i] - times[0] : onset, 0, labels[i]);
            }

            if (outside > 0)
            {
                context.Warn($"{outside} of the {labels.Length} markers of {ReadContext.Quote(markers.Name)} fall outside the EEG's time.");
            }
        }

        StoredChannel[] channels = eeg.Channels.Length == eeg.Width
            ? eeg.Channels
            : [.. Enumerable.Repeat(new StoredChannel(""), eeg.Width)];
        return new SampleMatrix(channels, values, times.Length).ToRecording(context, "XDF", clock, events);
    }

    private static XdfStream Choose(ReadContext context, List<XdfStream> streams)
    {
        List<XdfStream> signals = streams.FindAll(stream => stream.IsSignal && stream.Samples > 0);
        List<XdfStream> eeg = signals.FindAll(stream => stream.IsEeg);
        if (signals.Count == 0)
        {
            throw context.Error(
                $"has {streams.Count} streams, none with regular samples", "Check that the EEG stream was selected in the recorder.");
        }

        string fix = $"Give --xdf-stream one of {ReadContext.Some(signals.Select(stream => $"{stream.Id} ({stream.Name})"))}.";
        if (context.Options.XdfStream is { } wanted)
        {
            bool IsWanted(XdfStream stream) => $"{stream.Id}" == wanted || stream.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase);
            return signals.FindAll(IsWanted) is [XdfStream named]
                ? named
                : throw context.Error($"has no single stream {ReadContext.Quote(wanted)}", fix);
        }

        if (eeg.Count == 0 && signals is [XdfStream only])
        {
            context.Warn($"No stream is typed EEG, so {ReadContext.Quote(only.Name)}, the only one with regular samples, was read.");
            return only;
        }

        return eeg is [XdfStream typed] ? typed : throw context.Error($"has {eeg.Count} streams typed EEG", fix);
    }
}
