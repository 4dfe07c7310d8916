using Edge.Recordings;

namespace Edge.Simulation.Sources;

/// <summary>
/// A recording on the electrodes, at the chip's rate, with its gaps and its events. Where segments abut, or it loops, a one-sample gap
/// keeps windows off the join.
/// </summary>
internal sealed class ReplaySource : SignalSource
{
    private readonly SegmentResampler _resampler;
    private readonly (Segment Segment, long First, long End)[] _parts;
    private readonly ScriptedMarker[] _markers;
    private readonly HashSet<long> _joins = [];
    private readonly double _step;
    private readonly bool _loops;
    private int _part;

    public ReplaySource(Recording recording, int[] channels, int rate, bool loops = false)
    {
        _step = recording.Rate / rate;
        _loops = loops;
        _resampler = new SegmentResampler(recording, channels, _step);
        _parts = new (Segment, long, long)[recording.Segments.Count];
        long end = -1;
        for (int i = 0; i < _parts.Length; i++)
        {
            Segment segment = recording.Segments[i];
            long first = Math.Max(SampleAt(segment.Onset), end + 1);
            if (i > 0 && first > SampleAt(segment.Onset))
            {
                _joins.Add(end);
            }

            end = first + (long)Math.Ceiling((segment.Length / _step) - 1e-6);
            _parts[i] = (segment, first, end);
        }

        _joins.Add(end);
        double[] onsets = [.. recording.Segments.Select(segment => segment.Onset)];

        // An earlier run's decisions are not part of the signal.
        _markers =
        [
            .. recording.Events
                .Where(marker => !marker.Label.StartsWith("decision:", StringComparison.Ordinal))
                .Select(marker => new ScriptedMarker(marker.Label, Math.Max(0, Place(marker.Onset)), SampleAt(marker.Duration)))
                .Where(marker => marker.Sample < end),
        ];

        long SampleAt(double seconds) => (long)Math.Round(seconds * rate);

        // Each join pushes the later segments back by a sample, and their events must go with them.
        long Place(double onset)
        {
            int found = Array.BinarySearch(onsets, onset + 1e-9);
            int part = Math.Max(0, found >= 0 ? found : ~found - 1);
            return SampleAt(onset) + _parts[part].First - SampleAt(onsets[part]);
        }
    }

    public override long Length => _loops ? long.MaxValue : _parts[^1].End;

    public override bool IsRecorded => true;

    private long Lap => _parts[^1].End + 1;

    public override MarkerScript NewScript() => new(Markers());

    public override bool IsJoin(long index) => _joins.Contains(index % Lap);

    public override bool Read(long index, Span<double> microvolts)
    {
        index = _loops ? index % Lap : index;
        _part = _part > 0 && index < _parts[_part - 1].End ? 0 : _part;
        while (index >= _parts[_part].End && _part + 1 < _parts.Length)
        {
            _part++;
        }

        (Segment segment, long first, long end) = _parts[_part];
        if (index < first || index >= end)
        {
            return false;
        }

        _resampler.Read(segment, (index - first) * _step, microvolts);
        return true;
    }

    private IEnumerable<ScriptedMarker> Markers()
    {
        for (long start = 0; _markers.Length > 0 && (_loops || start == 0); start += Lap)
        {
            foreach (ScriptedMarker marker in _markers)
            {
                yield return marker with { Sample = start + marker.Sample };
            }
        }
    }
}
