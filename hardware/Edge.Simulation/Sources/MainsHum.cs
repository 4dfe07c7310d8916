using Edge.Hardware.Chips;

namespace Edge.Simulation.Sources;

/// <summary>Hum as a real chip records it: its frequency and strength waver, and its harmonics alias.</summary>
internal sealed class MainsHum
{
    private const double WanderHertz = 0.03, WanderSeconds = 23, Swell = 0.15, SwellSeconds = 7;
    private readonly double _hertz;
    private readonly double[] _amplitudes;

    /// <param name="hertz">The mean frequency.</param>
    /// <param name="rate">The chip's, whose filter weakens the harmonics.</param>
    public MainsHum(double hertz, int rate)
    {
        _hertz = hertz;
        double[] atElectrode = [1, 0.05, 0.25, 0.02, 0.1];
        double[] filtered = [.. atElectrode.Select((share, i) => share * Datasheet.FilterGain((i + 1) * hertz, rate))];
        double rms = Math.Sqrt(filtered.Sum(amplitude => amplitude * amplitude) / 2);
        _amplitudes = [.. filtered.Select(amplitude => amplitude / rms)];
    }

    /// <summary>The wave, whose RMS is about 1. Each input picks it up at a phase of its own.</summary>
    public double At(double seconds, int input)
    {
        double wander = WanderHertz * WanderSeconds / Math.Tau * double.SinPi(2 * seconds / WanderSeconds);
        double cycles = (_hertz * seconds) + wander + (0.03 * input);
        double wave = 0;
        for (int i = 0; i < _amplitudes.Length; i++)
        {
            wave += _amplitudes[i] * double.SinPi(2 * (i + 1) * cycles);
        }

        return wave * (1 + (Swell * double.SinPi(2 * seconds / SwellSeconds)));
    }
}
