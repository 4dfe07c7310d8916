using System.Numerics;
using Edge.Core.Signal;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>
/// Theta, alpha and beta in five regions. Each is a resonator driven by noise, whose strength follows the mental state and also wanders,
/// so that states overlap as they do in life.
/// </summary>
internal sealed class Rhythms
{
    private const int Regions = 5, Count = 3 * Regions, FrontalTheta = 0, CentralTheta = 2, UpdatesPerSecond = 25;
    private const double FollowSeconds = 0.15, WanderSeconds = 8, Wander = 0.14;

    private readonly Generator[] _generators = new Generator[Count];
    private readonly double[][] _topographies;
    private readonly double _coupling;
    private readonly int _updateEvery;
    private int _untilUpdate;
    private double _relayed;
    private SeededRandom _random;

    public Rhythms(Wearer wearer, Vector2[] electrodes, int rate)
    {
        SeededRandom person = SeededRandom.Of(wearer.Name, salt: 1);
        _random = SeededRandom.Of(wearer.Name, ((long)wearer.Seed << 8) + 1);
        Vector2[] regions = [Scalp.Frontal, Scalp.Left, Scalp.Parietal / 2, Scalp.Right, Scalp.Occipital];
        _topographies = [.. regions.Select(place => Scalp.Topography(place, electrodes))];
        _coupling = wearer.IsPatient ? 0.2 : 0.8;
        _updateEvery = rate / UpdatesPerSecond;
        ReadOnlySpan<double> hertz = [person.Between(5.5, 6.5), person.Between(9.3, 11), person.Between(18, 22)];
        ReadOnlySpan<double> widths = [2.5, 1.8, 7];
        ReadOnlySpan<double> microvolts = [5, 3, 3, 3, 2.5, 2.5, 5, 4, 5, 7, 3, 3, 2.5, 3, 2.5];
        for (int i = 0; i < Count; i++)
        {
            // An AR(2) process with poles at r·e^(±iω), driven so that its variance is 1.
            double radius = Math.Exp(-Math.PI * widths[i / Regions] / rate);
            double a = 2 * radius * Math.Cos(Math.Tau * hertz[i / Regions] / rate);
            double b = -radius * radius;
            _generators[i] = new Generator
            {
                A = a,
                B = b,
                Drive = Math.Sqrt((1 + b) * (((1 - b) * (1 - b)) - (a * a)) / (1 - b)),
                Microvolts = microvolts[i] * person.Between(0.85, 1.15) * (wearer.IsPatient && i < Regions ? 1.5 : 1),
                Last = _random.Normal(),
            };
            _generators[i].BeforeLast = _generators[i].Last;
        }
    }

    /// <summary>Moves to a mental state. Names without a pattern of their own get one made from the name.</summary>
    public void Enter(ReadOnlySpan<char> state)
    {
        // Natural logarithms of the gains: theta, alpha and beta, each in the frontal, left, central, right and occipital region.
        ReadOnlySpan<double> known = state switch
        {
            "" or "rest" or "baseline" or "eyes-open" => [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
            "eyes-closed" => [0, 0, 0, 0, 0.1, 0.2, 0.4, 0.5, 0.4, 1.2, -0.1, -0.1, -0.1, -0.1, 0],
            "multiplication" => [0.8, 0.2, 0.3, 0, 0, -0.2, -0.9, -0.5, -0.2, -0.3, 0.3, 0.7, 0.2, 0, 0],
            "letter" => [0.2, 0.6, 0, 0, 0, 0, -0.7, 0, 0.6, 0.2, 0.8, 0.2, 0, -0.3, 0],
            "rotation" => [0.2, 0, 0, 0.6, 0.2, 0, 0.4, -0.4, -0.9, -0.7, 0, -0.2, 0.2, 0.8, 0.3],
            "counting" => [0.4, 0, 0.6, 0, 0.5, 0, 0.3, 0.5, 0.3, -0.9, -0.3, 0, 0, 0, 0.8],

            // Imagining a hand's movement weakens mu and beta over the other side of the head.
            "left" or "left-hand" or "left_hand" => [0, 0, 0, 0, 0, 0, 0.2, -0.1, -1, 0, 0, 0.1, -0.1, -0.7, 0],
            "right" or "right-hand" or "right_hand" => [0, 0, 0, 0, 0, 0, -1, -0.1, 0.2, 0, 0, -0.7, -0.1, 0.1, 0],
            _ when FlickerNames.Parse(state) is not null => [0, 0, 0, 0, 0, 0, 0, 0, 0, -0.4, 0, 0, 0, 0, 0],
            _ => [],
        };
        SeededRandom random = SeededRandom.Of(state, salt: 2);
        for (int i = 0; i < Count; i++)
        {
            _generators[i].Target = known.IsEmpty ? random.Between(-0.8, 0.8) : known[i];
        }
    }

    public void Add(Span<double> microvolts)
    {
        if (--_untilUpdate < 0)
        {
            UpdateGains();
        }

        Span<double> regions = stackalloc double[Regions];
        for (int i = 0; i < Count; i++)
        {
            ref Generator g = ref _generators[i];
            double next = (g.A * g.Last) + (g.B * g.BeforeLast) + (g.Drive * _random.Normal());
            (g.BeforeLast, g.Last) = (g.Last, next);
            regions[i % Regions] += g.Gain * g.Last;
        }

        // Frontal theta reaches the centre a little later, which gives connectivity measures a direction to find.
        _relayed += (_generators[FrontalTheta].Last - _relayed) / _updateEvery;
        regions[CentralTheta] += 2 * _coupling * _generators[CentralTheta].Gain * _relayed;
        for (int region = 0; region < Regions; region++)
        {
            Scalp.Add(microvolts, _topographies[region], regions[region]);
        }
    }

    private void UpdateGains()
    {
        const double Follow = 1 / (FollowSeconds * UpdatesPerSecond), Forget = 1 / (WanderSeconds * UpdatesPerSecond);
        _untilUpdate = _updateEvery - 1;
        foreach (ref Generator g in _generators.AsSpan())
        {
            g.Level += Follow * (g.Target - g.Level);
            g.Drift += (Wander * Math.Sqrt(2 * Forget) * _random.Normal()) - (Forget * g.Drift);
            g.Gain = g.Microvolts * Math.Exp(g.Level + g.Drift);
        }
    }

    private struct Generator
    {
        public double A, B, Drive, Microvolts, Last, BeforeLast, Target, Level, Drift, Gain;
    }
}
