using Edge.Recordings.Markers;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Edf;

/// <summary>One pass over an EDF file's annotation and trigger signals, which finds its segments and events.</summary>
internal sealed class EdfScan(ReadContext context, EdfHeader header, int samples, double rate)
{
    private readonly bool _isOurs = header.Signals.Any(signal => signal.Note is not null);
    private readonly bool[] _padded = new bool[samples];

    public Timeline Timeline { get; } = new(context, rate);

    public EventList Events { get; } = new(context);

    public void Run(List<TriggerChannel> triggers)
    {
        if (!header.Signals.Any(signal => signal.IsAnnotations) && triggers.Count == 0)
        {
            Timeline.Add(0, header.Records * samples, 0);
            return;
        }

        // Times become positions by the header's own rate, which may differ from a whole number by rounding.
        double perSecond = samples / header.RecordSeconds, origin = 0, previous = -samples, position = -samples;
        double tolerance = header.Format.EndsWith('D') ? 0.5 : Math.Max(0.5, samples / 2.0);
        var parser = new AnnotationParser(context, header);
        List<double> recordOnsets = [];
        for (long record = 0; record < header.Records; record++)
        {
            double? onset = parser.Read(record);
            origin = record == 0 ? onset ?? 0 : origin;
            double stated = onset is null ? previous + samples : (onset.Value - origin) * perSecond;
            double jump = stated - previous - samples;
            position = jump > tolerance && stated > position + samples ? OnGrid(stated) : position + samples;
            previous = stated;
            if (jump < -tolerance)
            {
                context.Warn("Some records are stamped before the end of the one ahead; they were joined in file order.");
            }

            Array.Clear(_padded);
            foreach (Marker annotation in parser.Annotations)
            {
                double start = OnGrid((annotation.Onset - origin) * perSecond);
                AddAnnotation(annotation.Label, start, annotation.Duration * perSecond, position);
            }

            AddSamples(record, position);
            if (triggers.Count > 0)
            {
                recordOnsets.Add(position / rate);
            }
        }

        MarkerChoice.Merge(context, triggers.Select(trigger => trigger.ToSource(recordOnsets, samples / rate)), Events, rate);
    }

    private static double OnGrid(double position) => Math.Abs(position - Math.Round(position)) < 1e-3 ? Math.Round(position) : position;

    private void AddAnnotation(string label, double start, double length, double recordPosition)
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
        int start = 0;
        while (start < samples)
        {
            int length = _padded.AsSpan(start).IndexOf(!_padded[start]) is >= 0 and int change ? change : samples - start;
            Timeline.Add((record * samples) + start, _padded[start] ? 0 : length, position + start);
            start += length;
        }
    }
}
