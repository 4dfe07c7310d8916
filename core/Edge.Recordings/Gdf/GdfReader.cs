using Edge.Core.Files;
using Edge.Core.Signal;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Gdf;

/// <summary>Reads a GDF file: its records, and the table of events after them.</summary>
internal static class GdfReader
{
    private const int NewSegment = 0x7FFE, SparseSample = 0x7FFF;

    private static readonly NumberFormat Word = new(NumberType.UInt32), Code = new(NumberType.UInt16), Triple = new(NumberType.UInt24);

    public static Recording Read(ReadContext context)
    {
        using FileStream file = TextFile.OpenRead(context.Path);
        var header = new GdfHeader(context, file);
        long records = CountRecords(context, header, file.Length);
        GdfSignal[] signals = AtOneRate(context, header);
        var clock = new RowClock(context.Rate(Math.Round(signals[0].Samples / header.RecordSeconds, 6)));
        context.CheckSize(signals.Length, (double)records * signals[0].Samples);

        var buffered = new BufferedStream(file, 1 << 16);
        float[] values = ReadSamples(buffered, header, signals, (int)records);
        EventList events = records == header.ClaimedRecords ? ReadEvents(context, buffered, header, clock.Rate) : new EventList(context);
        StoredChannel[] stored = Array.ConvertAll(signals, signal => new StoredChannel(signal.Label, signal.Unit));
        var matrix = new SampleMatrix(stored, values, values.Length / signals.Length) { CountsFirstCode = false };
        return matrix.ToRecording(context, $"GDF {header.Version:0.00}", clock, events);
    }

    private static long CountRecords(ReadContext context, GdfHeader header, long length)
    {
        long whole = header.RecordBytes == 0 ? 0 : (length - header.Bytes) / header.RecordBytes;
        if (whole == 0 || header.ClaimedRecords == 0)
        {
            throw context.Damaged($"holds no whole data record (its header says that one takes {header.RecordBytes:N0} bytes)");
        }

        if (header.ClaimedRecords > 0 && header.ClaimedRecords <= whole)
        {
            return (long)header.ClaimedRecords;
        }

        context.CheckSize(1, header.ClaimedRecords * header.Signals.Sum(signal => (double)signal.Samples));
        context.Warn($"The file is cut short or was never closed. Its {whole:N0} whole records were read; its events are lost.");
        return whole;
    }

    private static GdfSignal[] AtOneRate(ReadContext context, GdfHeader header)
    {
        GdfSignal[] signals = Array.FindAll(header.Signals, signal => signal.Samples > 0);
        if (Array.TrueForAll(signals, signal => signal.Samples == signals[0].Samples))
        {
            return signals;
        }

        string[] labels = Array.ConvertAll(signals, signal => signal.Label);
        int[] picked = [.. (context.Options.Pick ?? []).Select(name => ChannelNames.IndexOf(labels, name)).Where(index => index >= 0)];
        MappedChannel[] candidates =
        [
            .. (picked.Length > 0 ? picked : Enumerable.Range(0, labels.Length))
                .Select(i => new MappedChannel(i, new Channel(labels[i], ChannelKinds.Of(labels[i]) ?? ChannelKind.Eeg), 1)),
        ];
        MappedChannel[] kept = CommonRate.Keep(context, candidates, channel => signals[channel.Index].Samples / header.RecordSeconds);
        int chosen = kept.Length > 0 ? signals[kept[0].Index].Samples : throw context.Damaged("has no valid record duration");
        return Array.FindAll(signals, signal => signal.Samples == chosen);
    }

    private static float[] ReadSamples(Stream file, GdfHeader header, GdfSignal[] signals, int records)
    {
        int perRecord = signals[0].Samples;
        float[] values = new float[records * perRecord * signals.Length];
        byte[] bytes = new byte[header.RecordBytes];
        for (int record = 0; record < records; record++)
        {
            file.ReadExactly(bytes);
            for (int c = 0; c < signals.Length; c++)
            {
                GdfSignal signal = signals[c];
                for (int i = 0; i < perRecord; i++)
                {
                    double stored = signal.Format.Read(bytes.AsSpan(signal.ByteOffset), i);
                    values[(((record * perRecord) + i) * signals.Length) + c] = (float)((stored * signal.Step) + signal.Offset);
                }
            }
        }

        return values;
    }

    // A mode, a rate and a count; then all positions from 1, all codes, and in modes 3 and 7 all channels and all durations.
    private static EventList ReadEvents(ReadContext context, Stream file, GdfHeader header, double signalRate)
    {
        var events = new EventList(context);
        byte[] start = new byte[8];
        if (file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length)
        {
            return events;
        }

        bool isOld = header.Version < 1.94, hasDurations = (start[0] & 2) != 0;
        double claimed = isOld ? Word.Read(start, 1) : Triple.Read(start.AsSpan(1), 0);
        double rate = isOld ? Triple.Read(start.AsSpan(1), 0) : BitConverter.ToSingle(start, 4);
        rate = rate > 0 && Math.Abs(rate - signalRate) >= (isOld ? 1 : 1e-3) ? rate : signalRate;
        context.CheckEventCount((int)Math.Min(claimed, int.MaxValue));
        int count = (int)claimed, size = count * (hasDurations ? 12 : 6);
        if (size > file.Length - file.Position || (count > 0 && start[0] is not (1 or 3 or 5 or 7)))
        {
            throw context.Damaged($"its table of {count:N0} events is cut short or malformed");
        }

        byte[] table = new byte[size];
        file.ReadExactly(table);
        string[] texts = header.EventTexts();
        for (int i = 0; i < count; i++)
        {
            int code = (int)Code.Read(table.AsSpan(4 * count), i);
            double position = Word.Read(table, i) - 1, samples = hasDurations ? Word.Read(table.AsSpan(8 * count), i) : 0;
            string text = code is > 0 and < 256 && code <= texts.Length ? texts[code - 1] : "";
            if (code != SparseSample)
            {
                events.Add(position / rate, samples > 1 ? samples / rate : 0, text == "" ? EventList.Code(code) : text);
            }

            if (code == NewSegment && position > 0)
            {
                context.Warn($"The recording was paused at its events {NewSegment}. The file gives no length, so the parts were joined.");
            }
        }

        return events;
    }
}
