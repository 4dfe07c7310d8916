using Edge.Core.Decisions;
using Edge.Core.Signal;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Acquisition;

/// <summary>Scales frames to microvolts, and hands them to a decoder along with what else is known: lead-off flags, and markers that call a stretch bad.</summary>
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
        if (!label.StartsWith("BAD", StringComparison.OrdinalIgnoreCase))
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

    private (SignalFault Fault, int Input) Damage(ReadOnlySpan<char> label)
    {
        for (int i = 0; i < _inputs.Length; i++)
        {
            if (label.StartsWith("BAD_lead-off ") && label[13..].SequenceEqual(_inputs[i].Name))
            {
                return (SignalFault.LeadOff, i);
            }
        }

        return (SignalFault.Marked, -1);
    }

    private readonly record struct BadSpan(long Start, long End, int Input, SignalFault Fault);
}
