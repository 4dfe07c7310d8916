using System.Numerics;
using System.Numerics.Tensors;

namespace Edge.Core.Numerics;

/// <summary>
/// z_t = Σ_k A_k z_{t−k} + e_t for a pair z = (x, y), fitted by the Yule–Walker equations, which always give a stable model.
/// </summary>
internal readonly ref struct PairAutoregression
{
    // A whisper of white noise keeps the equations solvable for narrow-band or duplicate signals.
    private const double Ridge = 1e-6;

    // The coefficients of x's and y's equations: entry 2 (k − 1) + j multiplies signal j at lag k.
    private readonly Span<double> _forX, _forY;

    /// <summary>Fits columns <paramref name="x"/> and <paramref name="y"/> of the table that <see cref="Correlate"/> summarised.</summary>
    public PairAutoregression(ReadOnlySpan<double> correlations, int columns, int x, int y, int order, Span<double> workspace)
    {
        int size = 2 * order;
        _forX = workspace[..size];
        _forY = workspace.Slice(size, size);
        Span<double> system = workspace.Slice(2 * size, size * size);
        for (int i = 0; i < size; i++)
        {
            int signal = i % 2 == 0 ? x : y, lag = (i / 2) + 1;
            _forX[i] = At(correlations, lag, x, signal);
            _forY[i] = At(correlations, lag, y, signal);
            for (int j = 0; j <= i; j++)
            {
                system[(i * size) + j] = At(correlations, (i / 2) - (j / 2), j % 2 == 0 ? x : y, signal);
            }
        }

        // With the system L Lᵀ and u = L⁻¹ r, the noise covariance is R(0) − uᵀu.
        Cholesky.Factor(system, size);
        Cholesky.Forward(system, _forX);
        Cholesky.Forward(system, _forY);
        NoiseX = At(correlations, 0, x, x);
        NoiseY = At(correlations, 0, y, y);
        NoiseXy = At(correlations, 0, x, y);
        for (int i = 0; i < size; i++)
        {
            NoiseX -= _forX[i] * _forX[i];
            NoiseY -= _forY[i] * _forY[i];
            NoiseXy -= _forX[i] * _forY[i];
        }

        Cholesky.Backward(system, _forX);
        Cholesky.Backward(system, _forY);

        double At(ReadOnlySpan<double> table, int lag, int now, int before) => table[(((lag * columns) + now) * columns) + before];
    }

    /// <summary>A model with known coefficients.</summary>
    public PairAutoregression(Span<double> forX, Span<double> forY, double noiseX, double noiseY, double noiseXy)
    {
        _forX = forX;
        _forY = forY;
        NoiseX = noiseX;
        NoiseY = noiseY;
        NoiseXy = noiseXy;
    }

    public double NoiseX { get; }

    public double NoiseY { get; }

    public double NoiseXy { get; }

    public static int Workspace(int order) => 4 * order * (order + 1);

    /// <summary>
    /// correlations[k, i, j] = Σ_t z_i(t) z_j(t − k) / n of the mean-free columns. <paramref name="centred"/> is as large as the table.
    /// </summary>
    public static void Correlate(ReadOnlySpan<float> table, int columns, Span<double> correlations, Span<double> centred)
    {
        int n = table.Length / columns;
        for (int c = 0; c < columns; c++)
        {
            Span<double> signal = centred.Slice(c * n, n);
            for (int t = 0; t < n; t++)
            {
                signal[t] = table[(t * columns) + c];
            }

            TensorPrimitives.Subtract(signal, TensorPrimitives.Sum<double>(signal) / n, signal);
        }

        for (int at = 0; at < correlations.Length; at++)
        {
            int lag = at / (columns * columns), i = at / columns % columns, j = at % columns;
            double mean = TensorPrimitives.Dot<double>(centred.Slice((i * n) + lag, n - lag), centred.Slice(j * n, n - lag)) / n;
            correlations[at] = lag == 0 && i == j ? (mean * (1 + Ridge)) + 1e-12 : mean;
        }
    }

    /// <summary>
    /// Geweke's causality at ω radians per sample. With H = (I − Σ A_k e^(−iωk))⁻¹, x's spectrum is an own part
    /// Σxx |Hxx + (Σxy / Σxx) Hxy|² plus a caused part (Σyy − Σxy² / Σxx) |Hxy|², and f(y → x) = ln(1 + caused / own). H's determinant
    /// cancels.
    /// </summary>
    public (double YToX, double XToY) Causality(double omega)
    {
        Complex xx = 1, xy = 0, yx = 0, yy = 1, step = Complex.FromPolarCoordinates(1, -omega), delay = 1;
        for (int i = 0; i < _forX.Length; i += 2)
        {
            delay *= step;
            xx = xx - (_forX[i] * delay);
            xy = xy - (_forX[i + 1] * delay);
            yx = yx - (_forY[i] * delay);
            yy = yy - (_forY[i + 1] * delay);
        }

        return (Directed(yy, -xy, NoiseX, NoiseY), Directed(xx, -yx, NoiseY, NoiseX));
    }

    private static double Power(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    private double Directed(Complex own, Complex cross, double ownNoise, double otherNoise)
    {
        double caused = Math.Max(0, otherNoise - (NoiseXy * NoiseXy / ownNoise)) * Power(cross);
        return Math.Log(1 + (caused / (ownNoise * Power(own + (NoiseXy / ownNoise * cross)))));
    }
}
