namespace Edge.Recordings.Reading;

/// <summary>Tells a device's housekeeping (flags, scores, counters, clocks) from EEG by how its values move.</summary>
internal sealed class SignalShape
{
    private const int MinValues = 32;
    private const int FewLevels = 8;

    private readonly List<double> _levels = [];
    private double _last = double.NaN;
    private bool _lastChanged;
    private long _values, _missing, _rises, _falls, _counts, _successiveChanges;

    public bool IsConstant => _levels.Count == 1 && _values >= MinValues;

    /// <summary>Why this is no EEG, in a word or two; null if it may be.</summary>
    public string? Oddity => true switch
    {
        _ when _missing > _values && _values > 0 => "mostly empty",
        _ when _values < MinValues => null,
        _ when IsConstant => "constant",
        _ when _counts >= 0.85 * _values => "a counter",
        _ when Changes < _values / 4 && _successiveChanges <= Changes / 10 => "stepped",
        _ when _falls == 0 => "only rising",
        _ when _levels.Count <= FewLevels => "few levels",
        _ => null,
    };

    private long Changes => _rises + _falls;

    public void Add(double value)
    {
        if (!double.IsFinite(value))
        {
            _missing++;
            return;
        }

        bool changed = _values++ > 0 && value != _last;
        _rises += value > _last ? 1 : 0;
        _falls += value < _last ? 1 : 0;
        _counts += value - _last == 1 ? 1 : 0;
        _successiveChanges += changed && _lastChanged ? 1 : 0;
        if (_levels.Count <= FewLevels && !_levels.Contains(value))
        {
            _levels.Add(value);
        }

        _last = value;
        _lastChanged = changed;
    }
}
