using Edge.Core.Decisions;
using Edge.Core.Signal;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Acquisition;

/// <summary>
/// Scales frames to microvolts, and hands them to a decoder along with what else is known: lead-off flags, and markers that call a stretch
/// bad.
/// </summary>
internal sealed class DecoderFeed
{
    private readonly double[] _microvoltsPerCode;
    private readonly float[] _microvolts;
    private readonly DamagedStretches _damage;

    /// <param name="inputs">A frame's channels. Each one's rail is the value of code 2²³.</param>
    public DecoderFeed(InputChannel[] inputs)
    {
        _microvoltsPerCode = [.. inputs.Select(input => input.Rail / Datasheet.FullScaleCode)];
        _microvolts = new float[inputs.Length];
        _damage = new DamagedStretches(inputs.Select(input => input.Name), (input, fault) => Decoder?.Flag(input, fault));
    }

    public Decoder? Decoder { get; set; }

    /// <summary>The last frame, by input.</summary>
    public ReadOnlySpan<float> Microvolts => _microvolts;

    /// <param name="index">The frame's sample.</param>
    /// <param name="codes">By input.</param>
    /// <param name="leadOff">Bit i is set if input i is off.</param>
    public void Push(long index, ReadOnlySpan<int> codes, int leadOff)
    {
        for (int i = 0; i < codes.Length; i++)
        {
            _microvolts[i] = (float)(codes[i] * _microvoltsPerCode[i]);
        }

        for (int i = 0; leadOff >> i != 0; i++)
        {
            if (((leadOff >> i) & 1) != 0)
            {
                Decoder?.Flag(i, SignalFault.LeadOff);
            }
        }

        _damage.FlagAt(index);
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
