using System.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Kernels;

/// <summary>
/// A kernel k(x, s) as a function of x·s and the two squared norms, so that one dot product serves any number of kernels.
/// </summary>
internal abstract class Kernel
{
    /// <summary>Roughly the multiply-adds per support vector.</summary>
    public abstract int Operations { get; }

    public static Kernel Read(ModelReader reader) => reader.Flag() ? KernelProgram.ReadInstructions(reader) : KernelSum.ReadTerms(reader);

    /// <summary>Turns dot products into kernel values, in place.</summary>
    /// <param name="values">x·s for each s.</param>
    /// <param name="norms">‖s‖² for each s.</param>
    /// <param name="norm">‖x‖².</param>
    public abstract void Evaluate(Span<Vector<float>> values, ReadOnlySpan<Vector<float>> norms, float norm);

    /// <summary>Writes whether it is a program, then its parts.</summary>
    public abstract void Write(ModelWriter writer);
}
