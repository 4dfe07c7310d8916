using Edge.Core.Decisions;
using Edge.Core.Signal;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Acquisition;

/// <summary>
/// Scales frames to microvolts, and hands them to a decoder along with what else is known: lead-off flags, and markers that call a stretch
/// bad.
/// </summary>
internal sealed class DecoderFeed
{
    private const int MostSpans = 64;
    private readonly BoardInput[] _inputs;
    private readonly float[] _microvolts;
    private readonly BadSpan[] _spans = new BadSpan[MostSpans];
    private int _spanCount;

    public DecoderFeed(BoardProfile board)
    {
        _inputs = board.Inputs();
        _microvolts = new float[_inputs.Length];
    }

    public Decoder? Decoder { get; set; }

    /// <summary>The last frame, by input.</summary>
    public ReadOnlySpan<float> Microvolts => _microvolts;

    /// <summary>Bit i is set if input i was off in the last frame.</summary>
    public int LeadOff { get; private set; }

    public static bool MarksDamage(ReadOnlySpan<char> label) =>
        label.StartsWith("BAD", StringComparison.OrdinalIgnoreCase) && (label.Length == 3 || !char.IsLetter(label[3]));

    public void Push(in Reading frame)
    {
        LeadOff = 0;
        for (int i = 0; i < _inputs.Length; i++)
        {
            _microvolts[i] = Datasheet.Microvolts(frame.Codes[_inputs[i].Slot], _inputs[i].Gain);
            if (((frame.LeadOff >> _inputs[i].Slot) & 1) != 0)
            {
                LeadOff |= 1 << i;
                Decoder?.Flag(i, SignalFault.LeadOff);
            }
        }

        for (int s = _spanCount - 1; s >= 0; s--)
        {
            if (frame.Index >= _spans[s].End)
            {
                _spans[s] = _spans[--_spanCount];
            }
            else if (frame.Index >= _spans[s].Start)
            {
                Decoder?.Flag(_spans[s].Input, _spans[s].Fault);
            }
        }

        Decoder?.Push(_microvolts);
    }

    public void Mark(ReadOnlySpan<char> label, long sample, long length)
    {
        if (!MarksDamage(label))
        {
            Decoder?.Mark(label, sample);
        }
        else if (_spanCount < MostSpans)
        {
            (SignalFault fault, int input) = Damage(label);
            _spans[_spanCount++] = new BadSpan(sample, sample + Math.Max(1, length), input, fault);
        }
        else
        {
            _spans[0] = new BadSpan(Math.Min(sample, _spans[0].Start), Math.Max(sample + length, _spans[0].End), -1, SignalFault.Marked);
        }
    }

    /// <summary>Reads "BAD_lead-off C3". A fault or an electrode that it does not know stands for any.</summary>
    private (SignalFault Fault, int Input) Damage(ReadOnlySpan<char> label)
    {
        ReadOnlySpan<char> words = label[3..].Trim("_ ");
        int space = words.Contains(' ') ? words.IndexOf(' ') : words.Length, input = _inputs.Length - 1;
        var fault = SignalFault.Gap;
        while (fault != SignalFault.Marked && !words[..space].SequenceEqual(SignalFaults.Name(fault)))
        {
            fault = (SignalFault)((int)fault << 1);
        }

        while (input >= 0 && !words[space..].Trim().Equals(_inputs[input].Name, StringComparison.OrdinalIgnoreCase))
        {
            input--;
        }

        return (fault, input);
    }

    private readonly record struct BadSpan(long Start, long End, int Input, SignalFault Fault);
}
