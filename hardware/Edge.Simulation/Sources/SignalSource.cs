namespace Edge.Simulation.Sources;

/// <summary>An event on the chip's sample clock.</summary>
/// <param name="Label">Its text.</param>
/// <param name="Sample">Its first sample.</param>
/// <param name="Length">Its samples; 0 for an instant.</param>
internal readonly record struct ScriptedMarker(string Label, long Sample, long Length);

/// <summary>Events that are known in advance, handed out in order as their time comes.</summary>
internal sealed class MarkerScript(IEnumerable<ScriptedMarker> markers) : IDisposable
{
    private readonly IEnumerator<ScriptedMarker> _markers = markers.GetEnumerator();
    private bool _isWaiting, _hasEnded;

    /// <summary>Where the next marker starts; never, after the last.</summary>
    public long NextSample
    {
        get
        {
            if (!_hasEnded && !_isWaiting)
            {
                _isWaiting = _markers.MoveNext();
                _hasEnded = !_isWaiting;
            }

            return _hasEnded ? long.MaxValue : _markers.Current.Sample;
        }
    }

    /// <summary>Takes the next marker, if it starts before <paramref name="end"/>.</summary>
    public bool TryTake(long end, out ScriptedMarker marker)
    {
        bool isDue = NextSample < end;
        marker = isDue ? _markers.Current : default;
        _isWaiting &= !isDue;
        return isDue;
    }

    /// <summary>Ends the script.</summary>
    public void Dispose() => _hasEnded = true;
}

/// <summary>The voltages on a simulated board's electrodes.</summary>
internal abstract class SignalSource
{
    /// <summary>Samples at the chip's rate, gaps counted.</summary>
    public virtual long Length => long.MaxValue;

    /// <summary>It has been through an amplifier already, so the chip adds no filter, offset or noise.</summary>
    public virtual bool IsRecorded => false;

    /// <summary>Faults of the board that come with it, as on the command line.</summary>
    public virtual IEnumerable<string> Faults => [];

    /// <summary>Its events, from the start. Once made, the script allocates nothing.</summary>
    public abstract MarkerScript NewScript();

    /// <summary>Whether this missing sample stands between unrelated stretches, and must not be bridged. Any thread may ask.</summary>
    public virtual bool IsJoin(long index) => false;

    /// <summary>Gives one sample, in microvolts by input. Indices never go back.</summary>
    /// <returns>False in a gap.</returns>
    public abstract bool Read(long index, Span<double> microvolts);
}
