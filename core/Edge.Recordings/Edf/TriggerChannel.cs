using Edge.Recordings.Reading;

namespace Edge.Recordings.Edf;

/// <summary>Finds the events in BioSemi's status channel or another trigger signal: each change to a code other than zero.</summary>
internal sealed class TriggerChannel(ReadContext context, EdfHeader header, EdfSignal signal)
{
    // BioSemi keeps the amplifier's state above the 16 trigger lines.
    private const int TriggerLines = 0xFFFF;
    private const int UpperLines = 0xFF00;

    private readonly List<double> _onsets = [];
    private readonly List<int> _codes = [];
    private int _last = -1;
    private int _alwaysHigh = TriggerLines;

    public void Scan(ReadOnlySpan<byte> bytes, double onset, double seconds)
    {
        for (int i = 0; i < bytes.Length / header.SampleBytes; i++)
        {
            int stored = header.Code(bytes, i);
            int code = (header.SampleBytes == 3 ? stored : (int)Math.Round((stored * signal.Step) + signal.Offset)) & TriggerLines;
            _alwaysHigh &= code;

            // The level at the first sample is no event: nobody saw it begin.
            if (code != _last && _last >= 0 && code != 0)
            {
                context.CheckEventCount(_codes.Count + 1);
                _onsets.Add(onset + (seconds * i / signal.Samples));
                _codes.Add(code);
            }

            _last = code;
        }
    }

    public void AddTo(EventList events)
    {
        // With an 8-bit cable, the other eight lines float high.
        int mask = (_alwaysHigh & UpperLines) == UpperLines ? ~UpperLines : ~0;
        if (mask != ~0 && _codes.Count > 0)
        {
            context.Warn("Trigger lines 9 to 16 are high throughout and were ignored.");
        }

        for (int i = 0; i < _codes.Count; i++)
        {
            events.Add(_onsets[i], 0, (_codes[i] & mask) == 0 ? "" : EventList.Code(_codes[i] & mask));
        }
    }
}
