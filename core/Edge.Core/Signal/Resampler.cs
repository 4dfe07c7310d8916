using System.Numerics;
using System.Runtime.InteropServices;
using Edge.Core.Memory;
using Edge.Core.Numerics;

namespace Edge.Core.Signal;

/// <summary>
/// Changes the rate by any ratio, with a Kaiser-windowed sinc: flat to 0.35 of the lower rate and 60 dB down from 0.65.
/// Output n is the signal at exactly n / outputRate, so it is ready only six samples of the lower rate later. Equal rates pass straight
/// through.
/// </summary>
internal sealed class Resampler
{
    private const int Lobes = 6, StepsPerLobe = 128;
    private const double KaiserBeta = 5.65, SameInstant = 1e-6;

    private readonly float[] _kernel;
    private readonly double[] _history;
    private readonly double _step, _stretch, _shift;
    private readonly int _width, _reach, _mask;
    private long _received, _end = long.MaxValue, _produced;

    /// <param name="channels">How many.</param>
    /// <param name="inputRate">In samples per second.</param>
    /// <param name="outputRate">Likewise.</param>
    /// <param name="memory">The plan.</param>
    /// <param name="shiftSeconds">Where the rates differ, each output is read so much later.</param>
    public Resampler(int channels, double inputRate, double outputRate, MemoryPlan memory, double shiftSeconds = 0)
    {
        _step = Math.Abs((inputRate / outputRate) - 1) < 1e-9 ? 1 : inputRate / outputRate;
        _shift = _step == 1 ? 0 : shiftSeconds * inputRate;
        _stretch = Math.Max(1, _step);
        _reach = _step == 1 ? 0 : (int)Math.Ceiling(Lobes * _stretch);
        _mask = (int)BitOperations.RoundUpToPowerOf2((uint)((2 * _reach) + 1)) - 1;
        _width = Lanes.RoundUp(channels);
        _history = memory.Allocate<double>("resampler", (_mask + 1) * _width);
        _kernel = memory.Allocate<float>("resampler", _step == 1 ? 0 : ((Lobes + 2) * StepsPerLobe) + 2);
        for (int i = 0; i < Math.Min(_kernel.Length, Lobes * StepsPerLobe); i++)
        {
            double x = (double)i / StepsPerLobe, sinc = i == 0 ? 1 : Math.Sin(Math.PI * x) / (Math.PI * x);
            _kernel[i] = (float)(sinc * BesselI0(KaiserBeta * Math.Sqrt(1 - (x * x / (Lobes * Lobes)))));
        }
    }

    /// <summary>Takes one frame, padded to whole vectors. Drain <see cref="TryRead"/> before the next.</summary>
    public void Push(ReadOnlySpan<double> frame) => frame.CopyTo(Frame(_received++));

    /// <summary>The frames that it must still be given before so many more can be read.</summary>
    public long InputsFor(long outputs) => (long)TimeOf(_produced + outputs - 1) + _reach + 1 - _received;

    /// <summary>Ends the input. <see cref="TryRead"/> then gives what is left, as if the last frame had lasted.</summary>
    public void End() => _end = _received;

    public bool TryRead(Span<double> frame)
    {
        double time = TimeOf(_produced);
        long centre = (long)time;
        if (_produced * _step > _end - SameInstant || (_end == long.MaxValue && centre + _reach >= _received))
        {
            return false;
        }

        _produced++;
        if (_reach == 0)
        {
            Frame(centre).CopyTo(frame);
        }
        else
        {
            Interpolate(time, MemoryMarshal.Cast<double, Vector<double>>(frame));
        }

        return true;
    }

    public void Reset()
    {
        Array.Clear(_history);
        _received = 0;
        _produced = 0;
        _end = long.MaxValue;
    }

    private static double BesselI0(double x)
    {
        double sum = 1, term = 1;
        for (int k = 1; k < 25; k++)
        {
            sum += term *= x * x / (4 * k * k);
        }

        return sum;
    }

    private double TimeOf(long output) => Math.Max(0, (output * _step) + _shift);

    private void Interpolate(double time, Span<Vector<double>> result)
    {
        result.Clear();
        double total = 0, steps = StepsPerLobe / _stretch;
        for (long i = (long)time - _reach + 1; i <= (long)time + _reach; i++)
        {
            double position = Math.Abs(i - time) * steps;
            int index = (int)position;
            double weight = _kernel[index] + ((position - index) * (_kernel[index + 1] - _kernel[index]));
            ReadOnlySpan<Vector<double>> source = MemoryMarshal.Cast<double, Vector<double>>(Frame(Math.Min(i, _received - 1)));
            total += weight;
            for (int group = 0; group < result.Length; group++)
            {
                result[group] += source[group] * weight;
            }
        }

        foreach (ref Vector<double> group in result)
        {
            group *= 1 / total;
        }
    }

    private Span<double> Frame(long index) => _history.AsSpan((int)(index & _mask) * _width, _width);
}
