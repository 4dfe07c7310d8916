using System.Buffers.Text;
using Edge.Core.Files;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Edf;

/// <summary>One pass over an EDF file's annotation and trigger signals, which finds its segments and events.</summary>
internal sealed class EdfScan(ReadContext context, FileStream file, EdfHeader header, int samples, double rate)
{
    private const byte EndOfText = 0x14;
    private const byte BeforeDuration = 0x15;

    private readonly bool _isOurs = header.Signals.Any(signal => signal.Note is not null);
    private readonly List<Marker> _annotations = [];
    private readonly bool[] _padded = new bool[samples];
    private byte[] _bytes = [];

    public Timeline Timeline { get; } = new(context, rate);

    public EventList Events { get; } = new(context);

    public void Run(EdfSignal? triggerSignal)
    {
        EdfSignal[] annotationSignals = Array.FindAll(header.Signals, signal => signal.IsAnnotations);
        if (annotationSignals.Length == 0 && triggerSignal is null)
        {
            Timeline.Add(0, header.Records * samples, 0);
            return;
        }

        // Times become positions by the header's own rate, which may differ from a whole number by rounding.
        double perSecond = samples / header.RecordSeconds, origin = 0, previous = -samples, position = -samples;
        double tolerance = header.Format.EndsWith('D') ? 0.5 : Math.Max(0.5, samples / 2.0);
        TriggerChannel? triggers = triggerSignal is null ? null : new TriggerChannel(context, header, triggerSignal);
        for (long record = 0; record < header.Records; record++)
        {
            double? onset = null;
            _annotations.Clear();
            foreach (EdfSignal signal in annotationSignals)
            {
                double? stamp = Parse(Load(record, signal));
                onset ??= stamp;
            }

            origin = record == 0 ? onset ?? 0 : origin;
            double stated = onset is null ? previous + samples : (onset.Value - origin) * perSecond, jump = stated - previous - samples;
            position = jump > tolerance && stated > position + samples ? OnGrid(stated) : position + samples;
            previous = stated;
            if (jump < -tolerance)
            {
                context.Warn("Some records are stamped before the end of the one ahead; they were joined in file order.");
            }

            Array.Clear(_padded);
            foreach (Marker annotation in _annotations)
            {
                Take(annotation.Label, OnGrid((annotation.Onset - origin) * perSecond), annotation.Duration * perSecond, position);
            }

            AddSamples(record, position);
            triggers?.Scan(Load(record, triggerSignal!), position / rate, samples / rate);
        }

        triggers?.AddTo(Events);
    }

    private static double OnGrid(double position) => Math.Abs(position - Math.Round(position)) < 1e-3 ? Math.Round(position) : position;

    private static bool TryParse(ReadOnlySpan<byte> text, out double value) =>
        Utf8Parser.TryParse(text, out value, out int used) && used == text.Length && double.IsFinite(value);

    private void Take(string label, double start, double length, double recordPosition)
    {
        double first = Math.Round(start - recordPosition), count = Math.Round(length);
        if (_isOurs && label.StartsWith(Padding.Label, StringComparison.Ordinal) && first >= 0 && count > 0 && first + count <= samples)
        {
            Padding.Apply(label, _padded.AsSpan((int)first, (int)count));
        }
        else
        {
            Events.Add(start / rate, length / rate, label);
        }
    }

    private void AddSamples(long record, double position)
    {
        for (int start = 0; start < samples;)
        {
            int length = _padded.AsSpan(start).IndexOf(!_padded[start]) is >= 0 and int change ? change : samples - start;
            Timeline.Add((record * samples) + start, _padded[start] ? 0 : length, position + start);
            start += length;
        }
    }

    private ReadOnlySpan<byte> Load(long record, EdfSignal signal)
    {
        int length = signal.Samples * header.SampleBytes;
        _bytes = _bytes.Length < length ? new byte[length] : _bytes;
        return _bytes.AsSpan(0, RandomAccess.Read(file.SafeFileHandle, _bytes.AsSpan(0, length), header.PositionOf(record) + signal.ByteOffset));
    }

    // Lists of "+onset[21]duration[20]text[20]text[20][0]". The first has an empty text, and gives the record's own onset.
    private double? Parse(ReadOnlySpan<byte> bytes)
    {
        double? stamp = null;
        bytes = bytes.TrimEnd((byte)0);
        foreach (Range range in bytes.Split((byte)0))
        {
            ReadOnlySpan<byte> list = bytes[range];
            int end = list.IndexOf(EndOfText), split = list[..Math.Max(end, 0)].IndexOf(BeforeDuration);
            double duration = 0;
            if (end < 0 || !TryParse(list[..(split < 0 ? end : split)], out double onset) || (split >= 0 && !TryParse(list[(split + 1)..end], out duration)))
            {
                if (!list.IsEmpty)
                {
                    context.Warn("Some annotations are malformed and were left out.");
                }

                continue;
            }

            ReadOnlySpan<byte> texts = list[(end + 1)..];
            stamp ??= range.Start.Value == 0 && texts is [] or [EndOfText, ..] ? onset : null;
            foreach (Range text in texts.Split(EndOfText))
            {
                if (!texts[text].IsEmpty)
                {
                    context.CheckEventCount(_annotations.Count);
                    _annotations.Add(new Marker(onset, duration, TextFile.DecodeField(texts[text])));
                }
            }
        }

        return stamp;
    }
}
