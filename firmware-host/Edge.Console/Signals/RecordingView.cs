using Edge.Console.Input;
using Edge.Core;
using Edge.Recordings;

namespace Edge.Console.Signals;

/// <summary>Seconds of a recording in which no sample is known.</summary>
internal sealed record Gap(double Onset, double Duration);

/// <summary>What a stored recording holds, but for its samples.</summary>
internal sealed record Overview(
    double Rate, IReadOnlyList<string> Channels, double Seconds, IReadOnlyList<Marker> Events, int MoreEvents, IReadOnlyList<Gap> Gaps);

/// <summary>A stretch of samples in µV, from frame <c>Index</c> on. A frame in a gap is null.</summary>
internal sealed record Excerpt(double Rate, long Index, IReadOnlyList<float[]?> Data);

/// <summary>Reads a stored recording for people to look through.</summary>
internal static class RecordingView
{
    private const int MaxListed = 5000, MaxClasses = 16, MaxSeconds = 60, MaxChannels = 64;
    private const double MaxRate = 500;

    /// <summary>Whether a label is that of a stimulus, cue or marker, and not one of the host's own notes.</summary>
    public static bool IsMarker(string label) =>
        !label.StartsWith("BAD", StringComparison.OrdinalIgnoreCase) && !label.StartsWith("decision:", StringComparison.Ordinal);

    /// <summary>The classes of a recording that followed no protocol: its markers, unless they are too varied to be classes.</summary>
    public static string[] Classes(IEnumerable<string> labels)
    {
        string[] classes = [.. labels.Where(IsMarker).Where(Names.IsListItem).Distinct().Order()];
        return classes.Length <= MaxClasses ? classes : [];
    }

    public static Overview Describe(Recording recording) => new(
        recording.Rate,
        [.. recording.Channels.Take(MaxChannels).Select(channel => channel.Name)],
        recording.Seconds,
        [.. recording.Events.Take(MaxListed)],
        Math.Max(0, recording.Events.Count - MaxListed),
        [.. Gaps(recording).Take(MaxListed)]);

    /// <summary>A fast recording is averaged down to <see cref="MaxRate"/> or less, which is all that a trace can show.</summary>
    public static Excerpt Read(Recording recording, double from, double seconds)
    {
        if (!(from >= 0 && from <= recording.Seconds && seconds is > 0 and <= MaxSeconds))
        {
            throw new InputException("The stretch", "is outside the recording", $"Ask for up to {MaxSeconds} seconds from within it.");
        }

        int step = (int)Math.Ceiling(recording.Rate / MaxRate);
        double rate = recording.Rate / step;
        long first = (long)Math.Round(from * rate);
        var frames = new float[]?[(int)Math.Ceiling(seconds * rate)];
        float[] block = new float[step * recording.Channels.Count];
        foreach (Segment segment in recording.Segments)
        {
            long onset = (long)Math.Round(segment.Onset * recording.Rate);
            long begin = Math.Max(first, (onset + step - 1) / step);
            long end = Math.Min(first + frames.Length, (onset + segment.Length) / step);
            for (long index = begin; index < end; index++)
            {
                recording.Read(segment.Start + (index * step) - onset, block);
                frames[index - first] = MeanFrame(block, recording.Channels.Count);
            }
        }

        return new Excerpt(rate, first, frames);
    }

    public static IEnumerable<Gap> Gaps(Recording recording)
    {
        double end = 0;
        foreach (Segment segment in recording.Segments)
        {
            if (segment.Onset - end > 0.5 / recording.Rate)
            {
                yield return new Gap(end, segment.Onset - end);
            }

            end = segment.Onset + (segment.Length / recording.Rate);
        }
    }

    private static float[] MeanFrame(float[] block, int channels)
    {
        int frames = block.Length / channels;
        float[] mean = new float[Math.Min(channels, MaxChannels)];
        for (int channel = 0; channel < mean.Length; channel++)
        {
            double sum = 0;
            for (int frame = 0; frame < frames; frame++)
            {
                sum += block[(frame * channels) + channel];
            }

            mean[channel] = (float)Math.Round(sum / frames, 2);
        }

        return mean;
    }
}
