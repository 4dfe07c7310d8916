using System.Buffers.Text;
using Edge.Core.Files;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Edf;

/// <summary>Reads the annotations of an EDF+ file, a record at a time.</summary>
internal sealed class AnnotationParser(ReadContext context, EdfHeader header)
{
    public const byte EndOfText = 0x14;
    public const byte BeforeDuration = 0x15;

    private readonly EdfSignal[] _signals = Array.FindAll(header.Signals, signal => signal.IsAnnotations && signal.Samples > 0);

    /// <summary>Those of the record last read, in seconds from the header's start time.</summary>
    public List<Marker> Annotations { get; } = [];

    /// <summary>The annotations of a whole file, such as a hypnogram, as events.</summary>
    public static Marker[] ReadFile(ReadContext context)
    {
        using FileStream file = TextFile.OpenRead(context.Path);
        var header = new EdfHeader(context, file);
        var parser = new AnnotationParser(context, header);
        var events = new EventList(context);
        for (long record = 0; record < header.Records; record++)
        {
            parser.Read(record);
            parser.Annotations.ForEach(annotation => events.Add(annotation.Onset, annotation.Duration, annotation.Label));
        }

        return events.Sorted();
    }

    /// <summary>Reads one record, and returns its own onset if it states one.</summary>
    public double? Read(long record)
    {
        double? onset = null;
        Annotations.Clear();
        foreach (EdfSignal signal in _signals)
        {
            double? stamp = Parse(header.Load(record, signal));
            onset ??= stamp;
        }

        return onset;
    }

    private static bool TryParse(ReadOnlySpan<byte> text, out double value) =>
        Utf8Parser.TryParse(text, out value, out int used) && used == text.Length && double.IsFinite(value);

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
            if (end < 0 || !TryParse(list[..(split < 0 ? end : split)], out double onset)
                || (split >= 0 && !TryParse(list[(split + 1)..end], out duration)))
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
                    context.CheckEventCount(Annotations.Count);
                    Annotations.Add(new Marker(onset, duration, TextFile.DecodeField(texts[text])));
                }
            }
        }

        return stamp;
    }
}
