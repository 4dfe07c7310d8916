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
    private readonly BoardInput[] _inputs;
    private readonly float[] _microvolts;
    private readonly DamagedStretches _damage;

    public DecoderFeed(BoardProfile board)
    {
        _inputs = board.Inputs();
        _microvolts = new float[_inputs.Length];
        _damage = new DamagedStretches(_inputs.Select(input => input.Name), (input, fault) => Decoder?.Flag(input, fault));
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

        _damage.FlagAt(frame.Index);
        Decoder?.Push(_microvolts);
    }

    public void Mark(ReadOnlySpan<char> label, long sample, long length)
    {
        if (DamagedStretches.IsMarker(label))
        {
            _damage.Add(label, sample, length);
        }
        else
        {
            Decoder?.Mark(label, sample);
        }
    }
}
