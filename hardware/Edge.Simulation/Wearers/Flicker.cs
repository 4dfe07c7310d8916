using System.Numerics;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>
/// The steady-state visual evoked potential (SSVEP): the back of the head follows a flicker, at its frequency and its harmonics.
/// </summary>
internal sealed class Flicker
{
    private const double RiseSeconds = 0.15;
    private readonly double[] _topography;
    private readonly double _microvoltsAtTenHertz;
    private readonly int _rate;
    private double _hertz, _cycles, _level, _targetLevel;

    public Flicker(Wearer wearer, Vector2[] electrodes, int rate)
    {
        _topography = Scalp.Topography(Scalp.Occipital, electrodes, 0.4);
        _microvoltsAtTenHertz = SeededRandom.Of(wearer.Name, salt: 7).Between(8, 10);
        _rate = rate;
    }

    private static ReadOnlySpan<double> Harmonics => [1, 0.5, 0.2];

    /// <summary>Looks at a flicker, or away from it.</summary>
    public void LookAt(double? hertz)
    {
        if (hertz is double next && next != _hertz)
        {
            _hertz = next;
            _level = 0;
        }

        _targetLevel = hertz is null ? 0 : _microvoltsAtTenHertz * Math.Sqrt(10 / _hertz);
    }

    public void Add(Span<double> microvolts)
    {
        if (_targetLevel == 0 && _level < 1e-3)
        {
            return;
        }

        _level += (_targetLevel - _level) / (RiseSeconds * _rate);
        _cycles = (_cycles + (_hertz / _rate)) % 1;
        double wave = 0;
        for (int order = 1; order <= Harmonics.Length && order * _hertz < _rate / 2.0; order++)
        {
            wave += Harmonics[order - 1] * double.SinPi(2 * order * _cycles);
        }

        Scalp.Add(microvolts, _topography, _level * wave);
    }
}
