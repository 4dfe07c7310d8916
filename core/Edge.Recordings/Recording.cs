namespace Edge.Recordings;

/// <summary>An EEG recording: channels at one rate, in gap-free segments, with events. Not safe for use by two threads.</summary>
public abstract class Recording : IDisposable
{
    private protected Recording()
    {
    }

    /// <param name="position">The time of the first frame, in samples, gaps included.</param>
    /// <param name="startsSegment">Whether a segment starts with it.</param>
    /// <param name="frames">Whole frames.</param>
    internal delegate void BlockHandler(long position, bool startsSegment, ReadOnlySpan<float> frames);

    /// <summary>The file that it came from, for messages.</summary>
    public abstract string Source { get; }

    /// <summary>Samples per second.</summary>
    public abstract double Rate { get; }

    /// <summary>The channels, in the order of a frame.</summary>
    public abstract IReadOnlyList<Channel> Channels { get; }

    /// <summary>The gap-free stretches, in order. Together they hold every sample.</summary>
    public abstract IReadOnlyList<Segment> Segments { get; }

    /// <summary>The events, in order of onset.</summary>
    public abstract IReadOnlyList<Marker> Events { get; }

    /// <summary>What was untidy in the file, and what was done about it.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>Samples per channel, gaps not counted.</summary>
    public long Samples => Segments.Count == 0 ? 0 : Segments[^1].Start + Segments[^1].Length;

    /// <summary>Seconds from the first sample to the end of the last, gaps included.</summary>
    internal double Seconds => Segments.Count == 0 ? 0 : Segments[^1].Onset + (Segments[^1].Length / Rate);

    /// <summary>The file's format, in words.</summary>
    internal string Format { get; init; } = "";

    /// <summary>The local time of the first sample, where the file states it.</summary>
    internal DateTime? StartTime { get; init; }

    /// <summary>Whether it says that the synthetic wearer made it.</summary>
    internal bool IsSynthetic { get; init; }

    /// <summary>The number that the file gives its first sample. MNE's event files count on from it.</summary>
    internal long FirstSample { get; init; }

    /// <summary>Turns a time on the clock of the file's own timestamps into an onset; NaN outside the recording.</summary>
    internal Func<double, double>? OnsetOfTimestamp { get; init; }

    /// <summary>Reads whole frames (one value per channel; microvolts for voltages; always finite). Allocates nothing.</summary>
    /// <param name="start">The first frame, counted without gaps.</param>
    /// <param name="frames">Filled completely, so its length is a multiple of the channel count.</param>
    public abstract void Read(long start, Span<float> frames);

    /// <inheritdoc/>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    /// <summary>Reads the whole recording in order, a block at a time. No block crosses a gap.</summary>
    internal void ReadBlocks(BlockHandler handle)
    {
        int width = Channels.Count, frames = Math.Max(16_384 / width, 1);
        float[] block = new float[frames * width];
        foreach (Segment segment in Segments)
        {
            for (long done = 0; done < segment.Length; done += frames)
            {
                Span<float> values = block.AsSpan(0, (int)Math.Min(frames, segment.Length - done) * width);
                Read(segment.Start + done, values);
                handle((long)Math.Round(segment.Onset * Rate) + done, done == 0, values);
            }
        }
    }

    /// <summary>The index of the segment that holds a frame.</summary>
    internal int SegmentOf(long frame)
    {
        int low = 0, high = Segments.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (Segments[middle].Start <= frame)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        return low;
    }

    private protected virtual void Close()
    {
    }
}
