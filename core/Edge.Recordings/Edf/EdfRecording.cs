using Edge.Core;
using Edge.Core.Files;
using Edge.Recordings.Markers;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Edf;

/// <summary>An EDF(+) or BDF(+) file, streamed one record at a time.</summary>
internal sealed class EdfRecording : Recording
{
    private const int RecordsJudged = 64;

    private readonly ReadContext _context;
    private readonly FileStream _file;
    private readonly EdfHeader _header;
    private readonly EdfSignal[] _signals;
    private readonly Timeline _timeline;
    private readonly byte[] _record;
    private long _loaded = -1;

    private EdfRecording(ReadContext context, FileStream file)
    {
        _context = context;
        _file = file;
        _header = new EdfHeader(context, file);
        Format = _header.Format;
        StartTime = _header.StartTime;
        IsSynthetic = _header.IsSynthetic;
        List<TriggerChannel> triggers = FindTriggers();
        bool HoldsCodes(EdfSignal signal) => triggers.Exists(trigger => trigger.Signal == signal && !trigger.IsAnalogue);
        EdfSignal[] stored = Array.FindAll(_header.Signals, signal => signal.HasSamples && !HoldsCodes(signal));
        if (stored.Length == 0)
        {
            throw context.Error(
                "holds annotations but no signal", "Open the recording that it belongs to, and give this to --events-file.");
        }

        MappedChannel[] mapped = ChannelMap.Resolve(context, Array.ConvertAll(stored, Describe), index => ShapeOf(stored[index]));
        mapped = CommonRate.Keep(context, mapped, channel => stored[channel.Index].Samples / Math.Max(_header.RecordSeconds, 1e-9));
        ChannelMap.ReportHousekeeping(context, mapped);
        Channels = Array.ConvertAll(mapped, channel => channel.Channel);
        _signals = Array.ConvertAll(
            mapped, m => stored[m.Index] with { Step = stored[m.Index].Step * m.Scale, Offset = stored[m.Index].Offset * m.Scale });

        // A record duration has eight digits, so 512 Hz may come out as 511.9998.
        double exact = _signals[0].Samples / _header.RecordSeconds;
        Rate = context.Rate(Math.Abs(exact - Math.Round(exact)) < 1e-6 * exact ? Math.Round(exact) : exact);
        var scan = new EdfScan(context, _header, _signals[0].Samples, Rate);
        scan.Run(triggers);
        _timeline = scan.Timeline;
        Events = scan.Events.Sorted();
        _record = new byte[_header.RecordBytes];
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

    private static StoredChannel Describe(EdfSignal signal) =>
        new(signal.Label, signal.Unit, signal.Note?.Kind, signal.Rail) { IsAmplifierInput = signal.Note is not null };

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

    private List<TriggerChannel> FindTriggers()
    {
        List<TriggerChannel> triggers = [];
        for (int i = 0; i < _header.Signals.Length; i++)
        {
            EdfSignal signal = _header.Signals[i];
            bool isLikely = signal.Note is null && MarkerChoice.IsMarkerName(signal.Label);
            if (signal.HasSamples && MarkerChoice.Takes(_context, signal.Label, i + 1, isLikely))
            {
                triggers.Add(new TriggerChannel(_context, _header, signal));
            }
        }

        return triggers;
    }

    // From records spread through the file, so that opening stays quick.
    private SignalShape ShapeOf(EdfSignal signal)
    {
        var shape = new SignalShape();
        long records = Math.Min(_header.Records, RecordsJudged);
        for (long i = 0; i < records; i++)
        {
            ReadOnlySpan<byte> bytes = _header.Load(i * _header.Records / records, signal);
            for (int sample = 0; sample < bytes.Length / _header.SampleBytes; sample++)
            {
                shape.Add(_header.Code(bytes, sample));
            }
        }

        return shape;
    }
}
