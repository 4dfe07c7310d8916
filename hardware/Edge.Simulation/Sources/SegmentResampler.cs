using Edge.Recordings;

namespace Edge.Simulation.Sources;

/// <summary>
/// Interpolates some of a recording's channels at any place in a segment, holding only a short stretch of the file.
/// Past a segment's ends the signal is mirrored through its end points, which keeps level and slope, and never looks across a gap.
/// </summary>
internal sealed class SegmentResampler
{
    private const int ReadAhead = 512, FramesPerRead = 64;
    private readonly Recording _recording;
    private readonly int[] _channels;
    private readonly SincKernel? _kernel;
    private readonly float[] _held, _block;
    private long _heldFrom, _heldTo;

    /// <param name="recording">The file.</param>
    /// <param name="channels">The channels to give, in order.</param>
    /// <param name="step">File samples per output sample. At 1, samples pass through untouched.</param>
    public SegmentResampler(Recording recording, int[] channels, double step)
    {
        _recording = recording;
        _channels = channels;
        _kernel = step == 1 ? null : new SincKernel(step);
        _held = new float[((2 * (_kernel?.Reach ?? 0)) + ReadAhead) * channels.Length];
        _block = new float[FramesPerRead * recording.Channels.Count];
    }

    /// <summary>The signal at <paramref name="place"/>, in file samples from the segment's first.</summary>
    public void Read(in Segment segment, double place, Span<double> output)
    {
        long centre = (long)place, last = segment.Length - 1;
        int reach = _kernel?.Reach ?? 0;
        Hold(segment, Math.Max(0, centre - reach - 1), Math.Min(last, centre + reach));
        output.Clear();
        if (_kernel is null)
        {
            Add(output, segment.Start + centre, 1);
            return;
        }

        double total = 0;
        for (long n = centre - reach + 1; n <= centre + reach; n++)
        {
            double weight = _kernel.At(n - place);
            long inside = Math.Clamp(n, 0, last);
            total += weight;
            Add(output, segment.Start + inside, n == inside ? weight : 2 * weight);
            if (n != inside)
            {
                Add(output, segment.Start + Math.Clamp((2 * inside) - n, 0, last), -weight);
            }
        }

        foreach (ref double value in output)
        {
            value /= total;
        }
    }

    private void Add(Span<double> sums, long frame, double weight)
    {
        ReadOnlySpan<float> values = _held.AsSpan((int)(frame - _heldFrom) * sums.Length, sums.Length);
        for (int c = 0; c < sums.Length; c++)
        {
            sums[c] += weight * values[c];
        }
    }

    private void Hold(in Segment segment, long first, long last)
    {
        if (segment.Start + first >= _heldFrom && segment.Start + last < _heldTo)
        {
            return;
        }

        int width = _recording.Channels.Count;
        _heldFrom = segment.Start + first;
        _heldTo = Math.Min(_heldFrom + (_held.Length / _channels.Length), segment.Start + segment.Length);
        int at = 0;
        for (long frame = _heldFrom; frame < _heldTo; frame += FramesPerRead)
        {
            int count = (int)Math.Min(FramesPerRead, _heldTo - frame);
            _recording.Read(frame, _block.AsSpan(0, count * width));
            for (int row = 0; row < count; row++)
            {
                foreach (int channel in _channels)
                {
                    _held[at++] = _block[(row * width) + channel];
                }
            }
        }
    }
}
