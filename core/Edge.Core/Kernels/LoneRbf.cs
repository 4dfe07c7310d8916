using System.Numerics;
using System.Runtime.CompilerServices;
using Edge.Core.Numerics;

namespace Edge.Core.Kernels;

/// <summary>weight · exp(−γ ‖x − s‖²), the commonest kernel, for one x and a run of vectors s.</summary>
/// <param name="term">The weight and γ.</param>
/// <param name="norms">‖s‖² for each s.</param>
/// <param name="norm">‖x‖².</param>
internal readonly ref struct LoneRbf(KernelTerm term, ReadOnlySpan<Vector<float>> norms, float norm)
{
    private readonly ReadOnlySpan<Vector<float>> _norms = norms;
    private readonly Vector<float> _own = new(norm), _rate = new(-term.Gamma * FastExp.Log2E), _weight = new(term.Weight);

    /// <summary>Turns one register of dot products into kernel values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(Span<Vector<float>> values, int at) =>
        values[at] = FastExp.PowerOfTwo(KernelSum.Distance(values[at], _norms[at] + _own) * _rate) * _weight;

    /// <summary>The same for all registers from this one on.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void EvaluateFrom(Span<Vector<float>> values, int first)
    {
        LoneRbf inRegisters = this;
        for (int at = first; at < values.Length; at++)
        {
            inRegisters.Evaluate(values, at);
        }
    }
}
