using System.Numerics;
using System.Runtime.InteropServices;
using Edge.Core.Memory;
using Edge.Core.Numerics;

namespace Edge.Core.Signal;

/// <summary>Second-order sections in series (transposed direct form II), one channel per lane, in double precision.</summary>
internal sealed class BiquadCascade(Biquad[] sections, int channels, MemoryPlan memory)
{
    private readonly double[] _state = memory.Allocate<double>("filters", 2 * sections.Length * Lanes.RoundUp(channels));

    /// <summary>Filters one frame, padded to whole vectors. Input and output may be the same.</summary>
    public void Process(ReadOnlySpan<double> input, Span<double> output)
    {
        ReadOnlySpan<Vector<double>> source = MemoryMarshal.Cast<double, Vector<double>>(input);
        Span<Vector<double>> result = MemoryMarshal.Cast<double, Vector<double>>(output),
            state = MemoryMarshal.Cast<double, Vector<double>>(_state.AsSpan());
        int at = 0;
        for (int group = 0; group < source.Length; group++)
        {
            Vector<double> x = source[group];
            foreach (ref readonly Biquad section in sections.AsSpan())
            {
                Vector<double> y = (x * section.B0) + state[at];
                state[at] = (x * section.B1) - (y * section.A1) + state[at + 1];
                state[at + 1] = (x * section.B2) - (y * section.A2);
                at += 2;
                x = y;
            }

            result[group] = x;
        }
    }

    public void Reset() => Array.Clear(_state);
}
