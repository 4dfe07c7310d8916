using System.Numerics;
using System.Runtime.InteropServices;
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
    private readonly float[] _block;
    private readonly double[] _weights;

    // A frame is a whole number of vectors, with a channel in each lane.
    private readonly Vector<double>[] _held, _sums;
    private long _heldFrom, _heldTo;

    /// <param name="recording">The file.</param>
    /// <param name="channels">The channels to give, in order.</param>
    /// <param name="step">File samples per output sample. At 1, samples pass through untouched.</param>
    public SegmentResampler(Recording recording, int[] channels, double step)
    {
        _recording = recording;
        _channels = channels;
        _kernel = step == 1 ? null : new SincKernel(step);
        _weights = new double[2 * (_kernel?.Reach ?? 0)];
        _sums = new Vector<double>[(channels.Length + Vector<double>.Count - 1) / Vector<double>.Count];
        _held = new Vector<double>[(_weights.Length + ReadAhead) * _sums.Length];
        _block = new float[FramesPerRead * recording.Channels.Count];
    }

    /// <summary>The signal at <paramref name="place"/>, in file samples from the segment's first.</summary>
    public void Read(in Segment segment, double place, Span<double> output)
    {
        long centre = (long)place, last = segment.Length - 1;
        int reach = _kernel?.Reach ?? 0;
        Hold(segment, Math.Max(0, centre - reach - 1), Math.Min(last, centre + reach));
        if (_kernel is null)
        {
            Values(Frames(segment.Start + centre))[..output.Length].CopyTo(output);
            return;
        }

        long first = centre - reach + 1;
        double total = 0;
        for (int tap = 0; tap < _weights.Length; tap++)
        {
            total += _weights[tap] = _kernel.At(first + tap - place);
        }

        if (first >= 0 && centre + reach <= last)
        {
            SumInside(Frames(segment.Start + first));
        }
        else
        {
            SumMirrored(segment, first);
        }

        Span<double> sums = Values(_sums);
        for (int c = 0; c < output.Length; c++)
        {
            output[c] = sums[c] / total;
        }
    }

    private static Span<double> Values(Span<Vector<double>> vectors) => MemoryMarshal.Cast<Vector<double>, double>(vectors);

    /// <summary>The held frames, from this one of the file on.</summary>
    private Span<Vector<double>> Frames(long frame) => _held.AsSpan((int)(frame - _heldFrom) * _sums.Length);

    private void SumInside(ReadOnlySpan<Vector<double>> frames)
    {
        for (int group = 0; group < _sums.Length; group++)
        {
            Vector<double> sum = Vector<double>.Zero;
            int at = group;
            foreach (double weight in _weights)
            {
                sum += frames[at] * weight;
                at += _sums.Length;
            }

            _sums[group] = sum;
        }
    }

    private void SumMirrored(in Segment segment, long first)
    {
        Array.Clear(_sums);
        for (int tap = 0; tap < _weights.Length; tap++)
        {
            long n = first + tap, inside = Math.Clamp(n, 0, segment.Length - 1);
            Add(segment.Start + inside, n == inside ? _weights[tap] : 2 * _weights[tap]);
            if (n != inside)
            {
                Add(segment.Start + Math.Clamp((2 * inside) - n, 0, segment.Length - 1), -_weights[tap]);
            }
        }
    }

    private void Add(long frame, double weight)
    {
        for (int group = 0; group < _sums.Length; group++)
        {
            _sums[group] += Frames(frame)[group] * weight;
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
        _heldTo = Math.Min(_heldFrom + (_held.Length / _sums.Length), segment.Start + segment.Length);
        for (long frame = _heldFrom; frame < _heldTo; frame += FramesPerRead)
        {
            int count = (int)Math.Min(FramesPerRead, _heldTo - frame);
            _recording.Read(frame, _block.AsSpan(0, count * width));
            for (int row = 0; row < count; row++)
            {
                Span<double> held = Values(Frames(frame + row));
                for (int c = 0; c < _channels.Length; c++)
                {
                    held[c] = _block[(row * width) + _channels[c]];
                }
            }
        }
    }
}
