using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>What a cheap dry headset adds: strong hum off its nominal frequency, large offsets that drift, and movement.</summary>
internal sealed class Roughness
{
    /// <summary>A lost sample now and then, and more rarely two in a row.</summary>
    public static readonly string[] Faults = ["lost-edge@1.3s/3.7s", "late-read@6.1s+10ms/17.9s"];

    // On top of a gelled electrode's 30 mV. The sum stays below 90 % of the range at gain 24.
    private const double MaxOffsetMicrovolts = 110_000, MaxDriftMicrovolts = 4000, MovementSeconds = 0.8;

    private readonly MainsHum _hum;
    private readonly Electrode[] _electrodes;
    private double _movementAt;
    private SeededRandom _random;

    public Roughness(Wearer wearer, int electrodes, int rate)
    {
        _random = SeededRandom.Of(wearer.Name, ((long)wearer.Seed << 8) + 6);
        _hum = new MainsHum(_random.Between(49.6, 50.4), rate);
        _electrodes = new Electrode[electrodes];
        foreach (ref Electrode electrode in _electrodes.AsSpan())
        {
            electrode.Hum = _random.Between(200, 450);
            electrode.Offset = _random.Between(-MaxOffsetMicrovolts, MaxOffsetMicrovolts);
            electrode.Drift = _random.Between(-MaxDriftMicrovolts, MaxDriftMicrovolts);
            electrode.DriftSeconds = _random.Between(200, 600);
        }

        PlanMovement(0);
    }

    public void Add(double seconds, Span<double> microvolts)
    {
        if (seconds >= _movementAt + MovementSeconds)
        {
            PlanMovement(seconds);
        }

        double swing = seconds < _movementAt ? 0 : Math.Pow(double.SinPi((seconds - _movementAt) / MovementSeconds), 2);
        for (int c = 0; c < _electrodes.Length; c++)
        {
            ref Electrode electrode = ref _electrodes[c];
            double drift = electrode.Drift * double.SinPi(2 * seconds / electrode.DriftSeconds);
            microvolts[c] += electrode.Offset + drift + (electrode.Hum * _hum.At(seconds, c)) + (electrode.Movement * swing);
        }
    }

    private void PlanMovement(double now)
    {
        _movementAt = now + _random.Between(30, 70);
        foreach (ref Electrode electrode in _electrodes.AsSpan())
        {
            electrode.Movement = _random.Between(-900, 900);
        }
    }

    private struct Electrode
    {
        public double Hum, Offset, Drift, DriftSeconds, Movement;
    }
}
