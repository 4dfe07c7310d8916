using System.Numerics;
using System.Runtime.CompilerServices;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Kernels;

/// <summary>A weighted sum of polynomial, RBF and sigmoid kernels.</summary>
internal sealed class KernelSum(params KernelTerm[] terms) : Kernel
{
    public IReadOnlyList<KernelTerm> Terms => terms;

    /// <summary>Its one term, if that is an RBF.</summary>
    public KernelTerm? OnlyRbf => terms is [{ Kind: KernelKind.Rbf } only] ? only : null;

    public override int Operations => terms.Sum(term => term.Kind == KernelKind.Polynomial ? term.Degree + 1 : 12);

    public static KernelSum ReadTerms(ModelReader reader)
    {
        var terms = new KernelTerm[reader.Int(1, 64)];
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = new KernelTerm(
                (KernelKind)reader.Int(0, 2), reader.Float(0), reader.Float(), reader.Int(1, KernelTerm.MaxDegree), reader.Float());
        }

        return new KernelSum(terms);
    }

    public override void Write(ModelWriter writer)
    {
        writer.Flag(false).Int(terms.Length);
        Array.ForEach(terms, term => writer.Int((int)term.Kind).Float(term.Gamma).Float(term.Offset).Int(term.Degree).Float(term.Weight));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(Span<Vector<float>> values, ReadOnlySpan<Vector<float>> norms, float norm)
    {
        norms = norms[..values.Length];
        if (OnlyRbf is { } only)
        {
            new LoneRbf(only, norms, norm).EvaluateFrom(values, 0);
            return;
        }

        Vector<float> own = new(norm);
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> dot = values[i], distance = Distance(dot, norms[i] + own), sum = Vector<float>.Zero;
            foreach (ref readonly KernelTerm term in terms.AsSpan())
            {
                sum = Vector.MultiplyAddEstimate(Value(term, dot, distance), new Vector<float>(term.Weight), sum);
            }

            values[i] = sum;
        }
    }

    public override string ToString() => terms.Length == 1 ? terms[0].ToString() : string.Join(" + ", terms);

    /// <summary>‖x − s‖², which rounding must not take below zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<float> Distance(Vector<float> dot, Vector<float> norms) =>
        Vector.MaxNative(Vector.MultiplyAddEstimate(dot, new Vector<float>(-2), norms), Vector<float>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Value(in KernelTerm term, Vector<float> dot, Vector<float> distance)
    {
        if (term.Kind == KernelKind.Rbf)
        {
            return FastExp.PowerOfTwo(distance * (-term.Gamma * FastExp.Log2E));
        }

        Vector<float> inner = Vector.MultiplyAddEstimate(dot, new Vector<float>(term.Gamma), new Vector<float>(term.Offset)), power = inner;
        if (term.Kind == KernelKind.Sigmoid)
        {
            return Vector<float>.One - (new Vector<float>(2) / (FastExp.Exp(inner + inner) + Vector<float>.One));
        }

        for (int degree = 1; degree < term.Degree; degree++)
        {
            power *= inner;
        }

        return power;
    }
}
