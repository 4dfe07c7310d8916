using Edge.Core;
using Edge.Core.Files;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Edf;

/// <summary>An EDF(+) or BDF(+) file, streamed one record at a time.</summary>
internal sealed class EdfRecording : Recording
{
    private readonly ReadContext _context;
    private readonly FileStream _file;
    private readonly EdfHeader _header;
    private readonly EdfSignal[] _signals;
    private readonly Timeline _timeline;
    private readonly byte[] _record;
    private long _loaded = -1;

    private EdfRecording(ReadContext context, FileStream file)
    {
        (_context, _file, _header) = (context, file, new EdfHeader(context, file));
        (Format, StartTime, IsSynthetic) = (_header.Format, _header.StartTime, _header.IsSynthetic);
        EdfSignal? triggers = FindTriggers();
        EdfSignal[] stored = Array.FindAll(_header.Signals, signal => !signal.IsAnnotations && signal.Samples > 0 && signal != triggers);
        if (stored.Length == 0)
        {
            throw context.Error(
                "holds annotations but no signal", "Open the recording that it belongs to, and give this to --events-file.");
        }

        MappedChannel[] mapped = ChannelMap.Resolve(
            context, Array.ConvertAll(stored, s => new StoredChannel(s.Label, s.Unit, s.Note?.Kind, s.Rail)));
        mapped = AtOneRate(mapped, channel => stored[channel.Index].Samples);
        Channels = Array.ConvertAll(mapped, channel => channel.Channel);
        _signals = Array.ConvertAll(
            mapped, m => stored[m.Index] with { Step = stored[m.Index].Step * m.Scale, Offset = stored[m.Index].Offset * m.Scale });

        // A record duration has eight digits, so 512 Hz may come out as 511.9998.
        double exact = _signals[0].Samples / _header.RecordSeconds;
        Rate = context.Rate(Math.Abs(exact - Math.Round(exact)) < 1e-6 * exact ? Math.Round(exact) : exact);
        var scan = new EdfScan(context, _header, _signals[0].Samples, Rate);
        scan.Run(triggers);
        (_timeline, Events, _record) = (scan.Timeline, scan.Events.Sorted(), new byte[_header.RecordBytes]);
        if (_timeline.Segments.Count == 0)
        {
            throw context.Error("holds no samples", "Check that the amplifier delivered data, and record again.");
        }
    }

    public override string Source => _context.Path;

    public override double Rate { get; }

    public override IReadOnlyList<Channel> Channels { get; }

    public override IReadOnlyList<Segment> Segments => _timeline.Segments;

    public override IReadOnlyList<Marker> Events { get; }

    public override IReadOnlyList<string> Warnings => _context.Warnings;

    public static Recording Open(ReadContext context)
    {
        FileStream file = TextFile.OpenRead(context.Path);
        try
        {
            return new EdfRecording(context, file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public override void Read(long start, Span<float> frames)
    {
        int width = _signals.Length, perRecord = _signals[0].Samples;
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNotEqual(frames.Length % width, 0, nameof(frames));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + (frames.Length / width), Samples, nameof(start));
        while (!frames.IsEmpty)
        {
            int index = SegmentOf(start);
            long into = start - _timeline.Segments[index].Start;
            (long record, long first) = Math.DivRem(_timeline.Stored[index] + into, perRecord);
            int count = (int)Math.Min(Math.Min(frames.Length / width, perRecord - first), _timeline.Segments[index].Length - into);
            Load(record);
            for (int c = 0; c < width; c++)
            {
                EdfSignal signal = _signals[c];
                ReadOnlySpan<byte> bytes = _record.AsSpan(signal.ByteOffset + ((int)first * _header.SampleBytes));
                for (int i = 0; i < count; i++)
                {
                    frames[(i * width) + c] = (float)((_header.Code(bytes, i) * signal.Step) + signal.Offset);
                }
            }

            start += count;
            frames = frames[(count * width)..];
        }
    }

    private protected override void Close() => _file.Dispose();

    private void Load(long record)
    {
        try
        {
            if (record != _loaded && RandomAccess.Read(_file.SafeFileHandle, _record, _header.PositionOf(record)) < _record.Length)
            {
                throw _context.Error("became shorter while it was being read", "Try again when nothing else is changing it.");
            }
        }
        catch (IOException failure)
        {
            throw new InputException(Source, $"cannot be read ({failure.Message})", "Check the disk, or copy the file again.", failure);
        }

        _loaded = record;
    }

    private EdfSignal? FindTriggers() => _context.Options.MarkerColumn is { } wanted
        ? Array.Find(_header.Signals, signal => signal.Label.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? throw _context.Error(
                $"has no channel {ReadContext.Quote(wanted)}",
                $"Give --marker-column one of {ReadContext.Some(_header.Signals.Select(signal => signal.Label))}.")
        : Array.Find(_header.Signals, signal => signal.Note is null && ChannelKinds.IsTrigger(signal.Label));

    // The rate of most of the EEG; of rates with equally many channels, the highest.
    private MappedChannel[] AtOneRate(MappedChannel[] mapped, Func<MappedChannel, int> samples)
    {
        (int best, int bestVotes) = (0, -1);
        foreach (MappedChannel candidate in mapped)
        {
            int own = samples(candidate), votes = mapped.Count(other => other.Channel.Kind == ChannelKind.Eeg && samples(other) == own);
            (best, bestVotes) = votes > bestVotes || (votes == bestVotes && own > best) ? (own, votes) : (best, bestVotes);
        }

        string others = ReadContext.Some(
            mapped.Where(other => samples(other) != best).Select(m => $"{m.Channel.Name} ({samples(m) / _header.RecordSeconds:0.###} Hz)"));
        if (others != "" && _context.Options.Pick is { Count: > 0 })
        {
            throw _context.Error($"{others} must have the same rate as the other chosen channels", "Give --pick channels of one rate.");
        }

        if (others != "")
        {
            _context.Warn($"Left out, since their rate is not {best / _header.RecordSeconds:0.###} Hz: {others}. Read them with --pick.");
        }

        return Array.FindAll(mapped, channel => samples(channel) == best);
    }
}
