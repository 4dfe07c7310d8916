using System.Runtime.CompilerServices;

namespace Edge.Simulation.Sources;

/// <summary>
/// A Kaiser-windowed sinc that cuts off at half the lower of two rates: flat to 0.45 of that rate, and about 90 dB down from 0.55.
/// It is symmetric, so it delays nothing.
/// </summary>
internal sealed class SincKernel
{
    private const int Zeros = 32, StepsPerZero = 256;
    private const double Beta = 9;
    private readonly float[] _table = new float[(Zeros * StepsPerZero) + 2];
    private readonly double _stepsPerSample;

    /// <param name="step">Input samples per output sample.</param>
    public SincKernel(double step)
    {
        _stepsPerSample = StepsPerZero / Math.Max(1, step);
        Reach = (int)Math.Ceiling(Zeros * Math.Max(1, step));
        _table[0] = 1;
        for (int i = 1; i < Zeros * StepsPerZero; i++)
        {
            double x = (double)i / StepsPerZero;
            _table[i] = (float)(
                double.SinPi(x) / (Math.PI * x) * BesselI0(Beta * Math.Sqrt(1 - (x * x / (Zeros * Zeros)))) / BesselI0(Beta));
        }
    }

    /// <summary>The input samples that count on each side.</summary>
    public int Reach { get; }

    /// <summary>
    /// The weight of an input sample at this distance. Divide by the sum of the weights used, and an offset cannot ripple.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double distance)
    {
        double place = Math.Abs(distance) * _stepsPerSample;
        int i = double.ConvertToIntegerNative<int>(place);
        return i >= _table.Length - 1 ? 0 : _table[i] + ((place - i) * (_table[i + 1] - _table[i]));
    }

    private static double BesselI0(double x)
    {
        double sum = 1, term = 1;
        for (int k = 1; term > 1e-12 * sum; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }
}
