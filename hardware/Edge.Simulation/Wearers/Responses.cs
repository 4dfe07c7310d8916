using System.Numerics;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>
/// Event-related potentials: P1, N1, P2a, P2b and P300, each a Gaussian in time, with jitter in size and latency from trial to trial.
/// </summary>
internal sealed class Responses
{
    private const int Components = 5, P300 = 4, MaxBumps = 20 * Components;
    private const double Widths = 4;

    private readonly Component[] _components;
    private readonly Bump[] _bumps = new Bump[MaxBumps];
    private int _count;
    private SeededRandom _random;

    public Responses(Wearer wearer, Vector2[] electrodes)
    {
        SeededRandom person = SeededRandom.Of(wearer.Name, salt: 3);
        _random = SeededRandom.Of(wearer.Name, ((long)wearer.Seed << 8) + 3);
        double size = person.Between(0.85, 1.15), lag = person.Between(-0.008, 0.008);
        _components =
        [
            new(0.100 + lag, 0.016, 7 * size, Scalp.Topography(Scalp.Occipital, electrodes)),
            new(0.165 + lag, 0.020, -9 * size, Scalp.Topography((Scalp.Occipital + Scalp.Right) / 2, electrodes, 0.55)),
            new(0.220 + lag, 0.022, 7 * size, Scalp.Topography(Scalp.Frontal, electrodes, 0.55)),
            new(0.275 + lag, 0.025, 7 * size, Scalp.Topography((Scalp.Occipital + Scalp.Left) / 2, electrodes, 0.55)),
            new(
                person.Between(0.325, 0.365) + (wearer.IsPatient ? 0.06 : 0),
                0.055,
                person.Between(12, 16) * (wearer.IsPatient ? 0.55 : 1),
                Scalp.Topography(Scalp.Parietal, electrodes, 0.7)),
        ];
    }

    public void Evoke(ReadOnlySpan<char> stimulus, double seconds)
    {
        bool isOddball = stimulus is "target" or "standard" or "nontarget";
        SeededRandom own = SeededRandom.Of(stimulus, salt: 4);
        for (int k = 0; k < Components && _count < MaxBumps; k++)
        {
            double size = (isOddball, k) switch
            {
                (false, P300) => own.Between(0, 0.6),
                (false, _) => own.Between(0, 2),
                (true, P300) when stimulus is not "target" => 0,
                _ => 1,
            };
            Component component = _components[k];
            double peak = seconds + component.Latency + (0.25 * component.Width * _random.Normal());
            _bumps[_count++] = new Bump(k, peak, size * component.Microvolts * (1 + (0.2 * _random.Normal())));
        }
    }

    public void Add(double seconds, Span<double> microvolts)
    {
        for (int i = _count - 1; i >= 0; i--)
        {
            Component component = _components[_bumps[i].Component];
            double x = (seconds - _bumps[i].Peak) / component.Width;
            if (x > Widths)
            {
                _bumps[i] = _bumps[--_count];
            }
            else if (x > -Widths)
            {
                Scalp.Add(microvolts, component.Topography, _bumps[i].Microvolts * Math.Exp(-x * x / 2));
            }
        }
    }

    private sealed record Component(double Latency, double Width, double Microvolts, double[] Topography);

    private readonly record struct Bump(int Component, double Peak, double Microvolts);
}
