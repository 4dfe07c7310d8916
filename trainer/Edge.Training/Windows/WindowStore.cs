using Edge.Core.Windows;

namespace Edge.Training.Windows;

/// <summary>Keeps one recording's windows: all of them, or an even share. Overlapping windows share their samples.</summary>
/// <param name="frontEnd">What the windows are like.</param>
/// <param name="expected">About how many there will be.</param>
/// <param name="share">Of those, the share to keep.</param>
internal sealed class WindowStore(FrontEnd frontEnd, double expected, double share)
{
    // Small enough that the unused end of a recording's last chunk does not matter.
    private const int WindowsPerChunk = 32;

    private readonly int _length = frontEnd.Window.Length, _step = frontEnd.Hop * frontEnd.Window.Columns;
    private float[] _chunk = [];
    private int _filled, _seen;

    public List<(Trial Trial, string Class, ReadOnlyMemory<float> Samples)> Kept { get; } = [];

    public bool IsThinned => Kept.Count < _seen;

    public void Add(Trial trial, string label, ReadOnlySpan<float> samples)
    {
        // The first window stands in until one is due, so that every recording has one.
        int due = (int)((++_seen * share) + 0.5), dueBefore = (int)(((_seen - 1) * share) + 0.5);
        if (due == dueBefore && Kept.Count > 0)
        {
            return;
        }

        if (dueBefore == 0)
        {
            Kept.Clear();
            _filled = 0;
        }

        ReadOnlySpan<float> fresh = Follows(trial) && _filled + _step <= _chunk.Length ? samples[^_step..] : samples;
        if (_filled + fresh.Length > _chunk.Length)
        {
            _chunk = new float[ChunkLength()];
            _filled = 0;
        }

        fresh.CopyTo(_chunk.AsSpan(_filled));
        _filled += fresh.Length;
        Kept.Add((trial, label, _chunk.AsMemory(_filled - _length, _length)));
    }

    /// <summary>The samples that a window adds to the one before it.</summary>
    public static int NewSamples(FrontEnd frontEnd) =>
        (frontEnd is { Epochs: null, Recentre: null } ? Math.Min(frontEnd.Hop, frontEnd.Length) : frontEnd.Length)
        * frontEnd.Window.Columns;

    private bool Follows(Trial trial) => Kept.Count > 0 && NewSamples(frontEnd) < _length
        && Math.Abs(((trial.Time - Kept[^1].Trial.Time) * frontEnd.Rate) - frontEnd.Hop) < 0.01;

    private int ChunkLength()
    {
        double more = Math.Ceiling((expected * share) - Kept.Count - 1);
        return _length + (int)Math.Clamp(more * (share < 1 ? _length : NewSamples(frontEnd)), 0, (WindowsPerChunk - 1.0) * _length);
    }
}
