using Edge.Core.Memory;

namespace Edge.Core.Signal;

/// <summary>
/// Follows the phase of the hum on one channel with a third-order phase-locked loop (the enhanced PLL of Karimi-Ghartemani and
/// Iravani 2002). It listens to z = −x[t] + 2 x[t − L] − x[t − 2L], with L half a mains period: that keeps the hum, drops the slow
/// EEG, and delays every frequency by exactly L.
/// </summary>
internal sealed class HumPhaseLock(double rate, MemoryPlan memory)
{
    // Radians a second: quick enough for hum that swings by half a hertz within seconds.
    private const double MaxBandwidth = 14;
    private const double MaxDetuningHertz = 1.5, MinMicrovolts = 4;

    private readonly double[] _past = memory.Allocate<double>("hum", (2 * Lag(50, rate)) + 1);
    private double _nominal, _phase, _sweep, _amplitude, _combGain;
    private int _lag;
    private long _heard;

    /// <summary>The loop's bandwidth, in radians a frame.</summary>
    public double Bandwidth { get; private set; }

    /// <summary>In radians a frame.</summary>
    public double Frequency { get; private set; }

    /// <summary>The phase of the next frame.</summary>
    public double Phase => _phase + (_lag * Frequency);

    public bool IsLocked => _amplitude > MinMicrovolts && Math.Abs(Frequency - _nominal) < 2 * Math.PI * MaxDetuningHertz / rate;

    public void Start(double nominalHertz, double frequency, double phase, double amplitude)
    {
        _nominal = 2 * Math.PI * nominalHertz / rate;
        _lag = Lag(nominalHertz, rate);
        _combGain = 2 - (2 * Math.Cos(_nominal * _lag));
        _phase = phase - (_lag * frequency);
        _amplitude = amplitude;
        _sweep = 0;
        _heard = 0;
        Frequency = frequency;

        // Near the Nyquist rate the hum beats with its own mirror image, and the loop must be slower than that beat.
        Bandwidth = Math.Min(MaxBandwidth, rate - (2 * nominalHertz)) / rate;
    }

    public void Stop() => _amplitude = 0;

    public void Push(double sample)
    {
        _past[_heard % _past.Length] = sample;
        if (_heard >= 2 * _lag)
        {
            Correct(((2 * Past(_lag)) - sample - Past(2 * _lag)) / _combGain);
        }

        _heard++;
        Frequency += _sweep;
        _phase += Frequency;
        _phase -= _phase > Math.PI ? Math.Tau : 0;
    }

    private static int Lag(double hertz, double rate) => Math.Max(1, (int)Math.Round(rate / (2 * hertz)));

    private double Past(int lag) => _past[(_heard - lag) % _past.Length];

    private void Correct(double heard)
    {
        (double sine, double cosine) = Math.SinCos(_phase);

        // Bounded, so that a step in the signal cannot throw the loop.
        double error = 2 * Math.Clamp(heard - (_amplitude * cosine), -_amplitude, _amplitude);
        double lead = -error * sine / _amplitude;
        double w = Bandwidth;
        _amplitude += 2 * w * error * cosine;
        _phase += 2 * w * lead;
        Frequency += 2 * w * w * lead;
        _sweep += w * w * w * lead;
    }
}
