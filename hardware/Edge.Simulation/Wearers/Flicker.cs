using System.Numerics;
using Edge.Core.Signal;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>
/// The steady-state visual evoked potential (SSVEP): the back of the head follows a flicker's frequency and phase, with harmonics.
/// </summary>
internal sealed class Flicker
{
    private const double RiseSeconds = 0.15, DelaySeconds = 0.1;
    private readonly double[] _topography;
    private readonly double _microvoltsAtTenHertz;
    private readonly int _rate;
    private FlickerTarget _target;
    private double _onset, _level, _targetLevel;

    public Flicker(Wearer wearer, Vector2[] electrodes, int rate)
    {
        _topography = Scalp.Topography(Scalp.Occipital, electrodes, 0.4);
        _microvoltsAtTenHertz = SeededRandom.Of(wearer.Name, salt: 7).Between(8, 10);
        _rate = rate;
    }

    private static ReadOnlySpan<double> Harmonics => [1, 0.5, 0.2];

    /// <summary>Looks at a flicker that began at a time, or away from it.</summary>
    public void LookAt(FlickerTarget? target, double onset)
    {
        if (target is { } next)
        {
            _target = next;
            _onset = onset;
            _level = 0;
        }

        _targetLevel = target is null ? 0 : _microvoltsAtTenHertz * Math.Sqrt(10 / _target.Hertz);
    }

    public void Add(double seconds, Span<double> microvolts)
    {
        double since = seconds - _onset - DelaySeconds;
        if (since < 0 || (_targetLevel == 0 && _level < 1e-3))
        {
            return;
        }

        _level += (_targetLevel - _level) / (RiseSeconds * _rate);
        double radians = (Math.Tau * _target.Hertz * since) + _target.Radians, wave = 0;
        for (int order = 1; order <= Harmonics.Length && order * _target.Hertz < _rate / 2.0; order++)
        {
            wave += Harmonics[order - 1] * Math.Sin(order * radians);
        }

        Scalp.Add(microvolts, _topography, _level * wave);
    }
}
