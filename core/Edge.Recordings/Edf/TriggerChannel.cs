using Edge.Recordings.Markers;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Edf;

/// <summary>Finds the events in BioSemi's status channel or another trigger signal: each change to a code other than zero.</summary>
internal sealed class TriggerChannel
{
    // BioSemi keeps the amplifier's state above the 16 trigger lines.
    private const int TriggerLines = 0xFFFF;
    private const int UpperLines = 0xFF00;

    private readonly MarkerRuns _runs;

    public TriggerChannel(ReadContext context, EdfHeader header, EdfSignal signal)
    {
        Signal = signal;
        _runs = Scan(context, header, TriggerLines, out int alwaysHigh);

        // With an 8-bit cable, the other eight lines float high.
        if ((alwaysHigh & UpperLines) == UpperLines && _runs.Runs.Count > 1 && !IsAnalogue)
        {
            context.Warn("Trigger lines 9 to 16 are high throughout and were ignored.");
            _runs = Scan(context, header, TriggerLines & ~UpperLines, out _);
        }
    }

    public EdfSignal Signal { get; }

    public bool IsAnalogue => _runs.IsAnalogue;

    /// <param name="recordOnsets">The time of each record.</param>
    /// <param name="recordSeconds">The length of one.</param>
    public MarkerSource ToSource(List<double> recordOnsets, double recordSeconds) => _runs.ToInstants(
        Signal.Label,
        sample => recordOnsets[(int)(sample / Signal.Samples)] + (recordSeconds * (sample % Signal.Samples) / Signal.Samples),
        countsFirstRow: false);

    private MarkerRuns Scan(ReadContext context, EdfHeader header, int lines, out int alwaysHigh)
    {
        var runs = new MarkerRuns(context);
        alwaysHigh = lines;
        for (long record = 0; record < header.Records; record++)
        {
            ReadOnlySpan<byte> bytes = header.Load(record, Signal);
            for (int i = 0; i < bytes.Length / header.SampleBytes; i++)
            {
                int stored = header.Code(bytes, i);
                int code = (header.SampleBytes == 3 ? stored : (int)Math.Round((stored * Signal.Step) + Signal.Offset)) & lines;
                alwaysHigh &= code;
                runs.Add((record * Signal.Samples) + i, code);
            }
        }

        return runs;
    }
}
