using Edge.Core;
using Edge.Core.Files;
using Edge.Core.Signal;
using Edge.Recordings.Clocks;
using Edge.Recordings.Markers;
using Edge.Recordings.Matrices;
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
        context.Use(ReadFlag.XdfStream);
        XdfStream eeg = Choose(context, streams);
        context.CheckSize(eeg.Width, eeg.Samples);
        float[] values = new float[eeg.Samples * eeg.Width];
        double[] times = file.ReadSamples(eeg, (row, bytes) => eeg.Format!.Read(bytes, values.AsSpan(row * eeg.Width, eeg.Width)));
        RowClock clock = ClockRecovery.Recover(context, eeg.Rate > 0 ? eeg.Rate : null, times, null);

        List<MarkerSource> sources = [];
        foreach (XdfStream markers in streams.Where(s => s.IsMarkers && s != eeg && MarkerChoice.Takes(context, s.Name, s.Id, true)))
        {
            sources.Add(ReadMarkers(context, file, markers, clock, times[0]));
        }

        StoredChannel[] channels = eeg.Channels.Length == eeg.Width
            ? eeg.Channels
            : [.. Enumerable.Repeat(new StoredChannel(""), eeg.Width)];
        return new SampleMatrix(channels, values, times.Length) { Sources = sources }.ToRecording(context, "XDF", clock);
    }

    private static MarkerSource ReadMarkers(ReadContext context, XdfFile file, XdfStream markers, RowClock clock, double firstTime)
    {
        int outside = 0;
        double OnsetOf(double stamp)
        {
            double onset = clock.OnsetOfTimestamp?.Invoke(stamp) ?? double.NaN;
            outside += double.IsNaN(onset) ? 1 : 0;
            return double.IsNaN(onset) ? stamp - firstTime : onset;
        }

        MarkerSource source;
        if (markers is { Format: { } format, Rate: > 0 })
        {
            // A regular stream of codes is a trigger channel.
            context.CheckSize(1, markers.Samples);
            var runs = new MarkerRuns(context);
            double[] stamps = file.ReadSamples(markers, (i, bytes) => runs.Add(i, format.Read(bytes, 0)));
            source = runs.ToInstants(markers.Name, i => OnsetOf(stamps[i]), countsFirstRow: true);
        }
        else
        {
            context.CheckEventCount((int)Math.Min(markers.Samples, int.MaxValue));
            string[] labels = new string[markers.Samples];
            double[] stamps = file.ReadSamples(
                markers,
                (i, bytes) => labels[i] = markers.Format is { } code ? EventList.Code(code.Read(bytes, 0)) : TextFile.DecodeField(bytes));
            source = new MarkerSource(markers.Name);
            source.Events.AddRange(labels.Select((label, i) => new Marker(OnsetOf(stamps[i]), 0, label)));
        }

        if (outside > 0)
        {
            string name = ReadContext.Quote(markers.Name);
            context.Warn($"{outside} of the {source.Events.Count} markers of {name} fall outside the EEG's time.");
        }

        return source;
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
        var needed = new NeededOption("--xdf-stream", [.. signals.Select(stream => $"{stream.Id}")]);
        if (context.Options.XdfStream is { } wanted)
        {
            bool IsWanted(XdfStream stream) => $"{stream.Id}" == wanted || NameComparer.Same(stream.Name, wanted);
            return signals.FindAll(IsWanted) is [XdfStream named]
                ? named
                : throw context.Error($"has no single stream {ReadContext.Quote(wanted)}", fix, needed);
        }

        if (eeg.Count == 0 && signals is [XdfStream only])
        {
            context.Warn($"No stream is typed EEG, so {ReadContext.Quote(only.Name)}, the only one with regular samples, was read.");
            return only;
        }

        return eeg is [XdfStream typed] ? typed : throw context.Error($"has {eeg.Count} streams typed EEG", fix, needed);
    }
}
