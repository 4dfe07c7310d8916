using System.Text;
using Edge.Core.Files;
using Edge.Core.Signal;
using Edge.Recordings.Edf;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Export;

/// <summary>
/// Writes a recording as BDF+ in two passes, the first for each channel's range, in memory that does not grow with its length.
/// </summary>
internal static class BdfExport
{
    private const int MaxLabelLength = 2000;

    /// <summary>Writes a new file, and returns what the user should know about it.</summary>
    public static List<string> Write(Recording recording, string path)
    {
        AtomicFile.CheckWritable(path, overwrite: false);
        BdfChannel[] channels = Scale(recording);
        AtomicFile.Write(
            path,
            stream =>
            {
                using var writer = new BdfWriter(
                    stream, path, recording.Rate, channels, recording.StartTime, AnnotationRoom(recording), recording.IsSynthetic);
                Copy(recording, channels, writer);
            },
            overwrite: false);

        List<string> notes = [];
        string[] changed = [.. channels.Select(c => c.Channel.Name).Where(name => ChannelNames.Shorten(name) != name)];
        if (changed.Length > 0)
        {
            notes.Add(
                $"BDF keeps 16 ASCII characters of a channel's name, which changes {ReadContext.Some(changed)}. Models still find them.");
        }

        if (recording.Events.Any(marker => Encoding.UTF8.GetByteCount(marker.Label) > MaxLabelLength))
        {
            notes.Add($"Labels of over {MaxLabelLength} bytes may have been cut.");
        }

        return notes;
    }

    private static BdfChannel[] Scale(Recording recording)
    {
        float[] peaks = new float[recording.Channels.Count];
        recording.ReadBlocks((_, _, frames) =>
        {
            for (; !frames.IsEmpty; frames = frames[peaks.Length..])
            {
                for (int c = 0; c < peaks.Length; c++)
                {
                    peaks[c] = Math.Max(peaks[c], Math.Abs(frames[c]));
                }
            }
        });

        // At the amplifier's own scale its codes come through unchanged. Otherwise two digits, which the header can hold exactly.
        return
        [
            .. recording.Channels.Select((channel, c) =>
            {
                double peak = Math.Max(peaks[c], 0.01), unit = Math.Pow(10, Math.Floor(Math.Log10(peak)) - 1);
                bool isAdsScale = channel.Rail >= peak && double.IsInteger(4_500_000 / channel.Rail) && double.IsFinite(channel.Rail);
                return new BdfChannel(channel, isAdsScale ? channel.Rail : Math.Round((Math.Floor(peak / unit) + 1) * unit, 3));
            }),
        ];
    }

    // Enough for the busiest half second, so that every event lies in or near the record of its onset.
    private static int AnnotationRoom(Recording recording)
    {
        long busiest = 0, bytes = 0;
        double start = double.NegativeInfinity;
        foreach (Marker marker in recording.Events)
        {
            if (marker.Onset - start >= 0.5)
            {
                start = marker.Onset;
                bytes = 0;
            }

            bytes += BdfLayout.TimingBytes + Math.Min(Encoding.UTF8.GetByteCount(marker.Label), MaxLabelLength);
            busiest = Math.Max(busiest, bytes);
        }

        return 2 * (int)Math.Min(busiest, 2 * MaxLabelLength);
    }

    private static void Copy(Recording recording, BdfChannel[] channels, BdfWriter writer)
    {
        int next = 0;
        int[] codes = new int[channels.Length];
        bool QueueUntil(double time)
        {
            for (; next < recording.Events.Count && recording.Events[next] is var marker && marker.Onset <= time; next++)
            {
                if (!writer.Annotate(marker.Onset, marker.Duration, marker.Label))
                {
                    return false;
                }
            }

            return true;
        }

        recording.ReadBlocks((position, _, frames) =>
        {
            writer.Skip(Math.Max(position - writer.Position, 0));
            for (; !frames.IsEmpty; frames = frames[codes.Length..])
            {
                QueueUntil((writer.Position + 1) / recording.Rate);
                for (int c = 0; c < codes.Length; c++)
                {
                    codes[c] = (int)Math.Round(frames[c] * (SignalNote.FullScaleCode / channels[c].FullScale));
                }

                writer.Write(codes);
            }
        });

        // Empty records after the last sample take whatever did not fit.
        while (!QueueUntil(double.PositiveInfinity))
        {
            writer.Skip((long)Math.Ceiling(recording.Rate));
        }
    }
}
