using System.Numerics;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>All that carries no information: electrode offsets and their drift, 1/f noise, mains hum and blinks.</summary>
internal sealed class Background
{
    private const double MainsHertz = 50, BlinkSeconds = 0.35, OwnMicrovolts = 2.2, SharedMicrovolts = 1.8;

    // Equal variances at corners a constant factor apart add up to a 1/f spectrum.
    private static readonly double[] CornerHertz = [0.1, 0.5, 2.5, 12, 60];

    private readonly double[] _keep, _drive, _noise, _offsets, _drifts, _hum, _eyes;
    private double _blinkAt, _blinkMicrovolts;
    private SeededRandom _random;

    public Background(Wearer wearer, Vector2[] electrodes, int rate)
    {
        _random = SeededRandom.Of(wearer.Name, ((long)wearer.Seed << 8) + 5);
        _keep = [.. CornerHertz.Select(hertz => Math.Exp(-Math.Tau * hertz / rate))];
        _drive = [.. _keep.Select(keep => Math.Sqrt(1 - (keep * keep)))];
        _noise = new double[(electrodes.Length + 1) * _keep.Length];
        _offsets = Draw(-30_000, 30_000);
        _drifts = Draw(-150, 150);
        _hum = Draw(4, 14);
        _eyes = Scalp.Topography(Scalp.Eyes, electrodes, 0.5);
        PlanBlink(0);

        double[] Draw(double min, double max) => [.. electrodes.Select(_ => _random.Between(min, max))];
    }

    public void Add(double seconds, bool eyesClosed, Span<double> microvolts)
    {
        double shared = SharedMicrovolts * Pink(_offsets.Length);
        double hum = double.SinPi(2 * MainsHertz * seconds), drift = Math.Sin(seconds / 100);
        for (int c = 0; c < _offsets.Length; c++)
        {
            microvolts[c] += _offsets[c] + (_drifts[c] * drift) + (OwnMicrovolts * Pink(c)) + shared + (_hum[c] * hum);
        }

        double phase = (seconds - _blinkAt) / BlinkSeconds;
        if (phase >= 1 || (eyesClosed && phase is > -0.1 and <= 0))
        {
            PlanBlink(seconds);
        }
        else if (phase > 0)
        {
            Scalp.Add(microvolts, _eyes, _blinkMicrovolts * Math.Pow(double.SinPi(phase), 2));
        }
    }

    private void PlanBlink(double now)
    {
        _blinkAt = now + _random.Between(12, 40);
        _blinkMicrovolts = _random.Between(200, 700);
    }

    private double Pink(int source)
    {
        double sum = 0;
        Span<double> states = _noise.AsSpan(source * _keep.Length, _keep.Length);
        for (int k = 0; k < states.Length; k++)
        {
            states[k] = (_keep[k] * states[k]) + (_drive[k] * _random.Normal());
            sum += states[k];
        }

        return sum;
    }
}
