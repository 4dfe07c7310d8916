using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// For each frequency, the largest canonical correlation between the columns X and a sine and cosine Y (Lin et al. 2006). With X
/// centred and Y orthonormal, ρ² is the larger eigenvalue of the 2 × 2 matrix
///     Yᵀ X (XᵀX + λ I)⁻¹ Xᵀ Y,     λ = ridge · trace(XᵀX) / columns.
/// </summary>
internal sealed class FlickerCorrelation : Stage
{
    public const string Id = "flicker-correlation";
    public const int MaxFrequencies = 256;
    public const double MinRidge = 1e-6;

    private readonly double[] _radians;
    private readonly double _ridge;
    private readonly bool _logarithm;
    private readonly float[] _waves;
    private readonly int _stride, _waveStride;

    /// <param name="input">Samples by channels.</param>
    /// <param name="radians">The frequencies, per sample.</param>
    /// <param name="ridge">Keeps the inverse finite when channels repeat each other.</param>
    /// <param name="logarithm">Whether to give ln ρ.</param>
    public FlickerCorrelation(Shape input, double[] radians, double ridge, bool logarithm = false)
        : base(input, Shape.Vector(radians.Length))
    {
        _radians = radians;
        _ridge = ridge;
        _logarithm = logarithm;
        _stride = PaddedMatrix.Stride(input.Columns);
        _waveStride = PaddedMatrix.Stride(2 * radians.Length);
        _waves = Waves(input.Rows, radians);
    }

    public override string Name => Id;

    public override int Scratch => _stride * (Input.Rows + _stride + (2 * _waveStride));

    public override long ParameterBytes => (sizeof(float) * _waves.Length) + (sizeof(double) * _radians.Length);

    public override long Operations => (long)Input.Columns * (Input.Rows + Input.Columns) * (Input.Columns + (2 * _radians.Length));

    public static Stage Read(ModelReader reader, Shape input)
    {
        double[] radians = reader.Array<double>(1, MaxFrequencies).ToArray();
        ModelReader.Require(Array.TrueForAll(radians, value => value is > 0 and < Math.PI), "a flicker frequency is out of range");
        bool fits = input.Columns <= Covariance.MaxSize && (long)input.Rows * radians.Length <= Shape.MaxValues;
        ModelReader.Require(fits, "a flicker correlation is too large");
        return new FlickerCorrelation(input, radians, reader.Double(MinRidge, 1), reader.Flag());
    }

    /// <summary>A padded table with each frequency's cosine and sine as a pair of mean-free, orthonormal columns.</summary>
    public static float[] Waves(int rows, double[] radians)
    {
        int stride = PaddedMatrix.Stride(2 * radians.Length);
        float[] waves = new float[rows * stride];
        for (int f = 0; f < radians.Length; f++)
        {
            // About the window's middle the cosine is even and the sine is odd, so they are orthogonal already.
            double[] angles = [.. Enumerable.Range(0, rows).Select(t => radians[f] * (t - ((rows - 1) / 2.0)))];
            Store(Array.ConvertAll(angles, Math.Cos), 2 * f);
            Store(Array.ConvertAll(angles, Math.Sin), (2 * f) + 1);
        }

        return waves;

        void Store(double[] wave, int column)
        {
            double mean = wave.Average();
            double length = Math.Sqrt(wave.Sum(value => (value - mean) * (value - mean))) + 1e-12;
            for (int t = 0; t < rows; t++)
            {
                waves[(t * stride) + column] = (float)((wave[t] - mean) / length);
            }
        }
    }

    public override void Write(ModelWriter writer) => writer.Array<double>(_radians).Double(_ridge).Flag(_logarithm);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        (int rows, int channels) = Input;
        Span<float> signal = Next(ref scratch, rows * _stride), inverse = Next(ref scratch, _stride * _stride);
        Span<float> tones = Next(ref scratch, _stride * _waveStride), solved = Next(ref scratch, _stride * _waveStride);
        PaddedMatrix.Pad(input, channels, signal, _stride);
        PaddedMatrix.Centre(signal, _stride);
        PaddedMatrix.TransposeTimes(signal, _stride, signal, _stride, rows, inverse);
        PaddedMatrix.AddToDiagonal(inverse, channels, (float)(_ridge * PaddedMatrix.Trace(inverse, channels) / channels) + 1e-12f);
        if (!PaddedMatrix.TryInvert(inverse, channels))
        {
            inverse.Clear();
        }

        PaddedMatrix.TransposeTimes(signal, _stride, _waves, _waveStride, rows, tones);
        PaddedMatrix.TransposeTimes(inverse, _stride, tones, _waveStride, channels, solved);
        for (int f = 0; f < output.Length; f++)
        {
            float correlation = MathF.Sqrt(Math.Clamp(LargerEigenvalue(tones[(2 * f)..], solved[(2 * f)..]), 1e-12f, 1));
            output[f] = _logarithm ? MathF.Log(correlation) : correlation;
        }
    }

    private float LargerEigenvalue(ReadOnlySpan<float> tones, ReadOnlySpan<float> solved)
    {
        float cosines = 0, sines = 0, mixed = 0;
        for (int c = 0; c < Input.Columns; c++)
        {
            int at = c * _waveStride;
            cosines += tones[at] * solved[at];
            sines += tones[at + 1] * solved[at + 1];
            mixed += tones[at] * solved[at + 1];
        }

        float half = (cosines - sines) / 2;
        return ((cosines + sines) / 2) + MathF.Sqrt((half * half) + (mixed * mixed));
    }
}
