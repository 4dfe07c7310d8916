using System.Numerics;
using System.Numerics.Tensors;
using Edge.Core.Kernels;
using Edge.Core.Numerics;

namespace Edge.Training.Solvers;

/// <summary>The base kernels K_m that <see cref="SimpleMkl"/> weighs, on one set of samples.</summary>
internal abstract class KernelBank
{
    public abstract int Count { get; }

    /// <summary>Σ d_m K_m.</summary>
    public abstract KernelMatrix Combine(double[] weights);

    /// <summary>For each kernel, −½ Σ βᵀ K_m β over the machines.</summary>
    public abstract double[] Gradient(SvmSolution[] machines);

    protected static float[][] Betas(SvmSolution[] machines) =>
        [.. machines.Select(machine => Array.ConvertAll(machine.Coefficients, beta => (float)beta))];

    /// <summary>
    /// Row i of Σ β βᵀ up to the diagonal, which counts half, since the matrix is symmetric. False if that row is all zero.
    /// </summary>
    protected static bool LowerRow(float[][] betas, int i, Span<float> products)
    {
        bool supports = false;
        products.Clear();
        foreach (float[] beta in betas)
        {
            supports |= beta[i] != 0;
            TensorPrimitives.MultiplyAdd(beta.AsSpan(0, i), beta[i], products[..i], products);
            products[i] += beta[i] * beta[i] / 2;
        }

        return supports;
    }
}

/// <summary>Kernels on all the features. They follow from one dot product, so only their sum is ever cached.</summary>
/// <param name="samples">The training samples.</param>
/// <param name="terms">The kernels, each with its normalising weight.</param>
internal sealed class TermBank(SampleSet samples, KernelTerm[] terms) : KernelBank
{
    public override int Count => terms.Length;

    public KernelSum Kernel(double[] weights) =>
        new([.. terms.Select((term, m) => term with { Weight = (float)(term.Weight * weights[m]) }).Where(term => term.Weight > 0)]);

    public override KernelMatrix Combine(double[] weights) => new(samples, Kernel(weights));

    public override double[] Gradient(SvmSolution[] machines)
    {
        int stride = samples.Tiles.Norms.Length;
        float[] dots = new float[stride], row = new float[stride], products = new float[stride];
        float[][] betas = Betas(machines);
        KernelSum[] kernels = [.. terms.Select(term => new KernelSum(term))];
        double[] gradient = new double[terms.Length];
        for (int i = 0; i < samples.Count; i++)
        {
            int length = Lanes.RoundUp(i + 1);
            if (!LowerRow(betas, i, products.AsSpan(0, length)))
            {
                continue;
            }

            samples.Tiles.Dots(samples[i], 0, 0, Lanes.Of(dots.AsSpan(0, Tile.RoundUp(length))));
            for (int m = 0; m < terms.Length; m++)
            {
                Span<Vector<float>> values = Lanes.Of(row.AsSpan(0, length));
                dots.AsSpan(0, length).CopyTo(row);
                kernels[m].Evaluate(values, Lanes.Of(samples.Tiles.Norms), samples.Tiles.Norms[i]);
                gradient[m] -= TensorPrimitives.Dot(row.AsSpan(0, length), products.AsSpan(0, length));
            }
        }

        return gradient;
    }
}

/// <summary>Kernels that each have a matrix of their own, as those on different groups of features do.</summary>
internal sealed class MatrixBank(KernelMatrix[] matrices) : KernelBank, IDisposable
{
    public override int Count => matrices.Length;

    public override KernelMatrix Combine(double[] weights)
    {
        float[] diagonal = new float[matrices[0].Stride];
        Sum(matrix => matrix.Diagonal, diagonal);
        return new KernelMatrix(matrices[0].Count, diagonal, (i, row) => Sum(matrix => matrix[i], row), KernelMatrix.MaxBytes);

        void Sum(Func<KernelMatrix, ReadOnlySpan<float>> part, Span<float> sum)
        {
            sum.Clear();
            for (int m = 0; m < matrices.Length; m++)
            {
                if (weights[m] > 0)
                {
                    TensorPrimitives.MultiplyAdd(part(matrices[m]), (float)weights[m], sum, sum);
                }
            }
        }
    }

    public override double[] Gradient(SvmSolution[] machines)
    {
        float[][] betas = Betas(machines);
        float[] products = new float[matrices[0].Count];
        double[] gradient = new double[matrices.Length];
        for (int i = 0; i < products.Length; i++)
        {
            if (!LowerRow(betas, i, products.AsSpan(0, i + 1)))
            {
                continue;
            }

            for (int m = 0; m < matrices.Length; m++)
            {
                gradient[m] -= TensorPrimitives.Dot(matrices[m][i][..(i + 1)], products.AsSpan(0, i + 1));
            }
        }

        return gradient;
    }

    public void Dispose() => Array.ForEach(matrices, matrix => matrix.Dispose());
}
