using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Recordings;

/// <summary>Feeds a recording to the device's signal path: its samples, gaps, markers and stretches marked as bad.</summary>
internal static class RecordingPlayer
{
    private const int ChunkFrames = 1024;

    public static InputChannel[] Inputs(Recording recording) =>
        [.. recording.Channels.Select(channel => new InputChannel(channel.Name, channel.Rail))];

    public static void Play(Recording recording, WindowStream stream)
    {
        int width = recording.Channels.Count, next = 0;
        float[] chunk = new float[ChunkFrames * width];
        var damage = new DamagedStretches(recording.Channels.Select(channel => channel.Name), stream.Flag);
        foreach (Segment segment in recording.Segments)
        {
            if (segment.Start > 0)
            {
                long onset = Math.Max(stream.Position, SampleAt(segment.Onset));
                Announce(onset - 1);
                stream.Skip(onset - stream.Position);
            }

            for (long done = 0; done < segment.Length; done += ChunkFrames)
            {
                Span<float> frames = chunk.AsSpan(0, (int)Math.Min(ChunkFrames, segment.Length - done) * width);
                recording.Read(segment.Start + done, frames);
                for (; !frames.IsEmpty; frames = frames[width..])
                {
                    Announce(stream.Position);
                    damage.FlagAt(stream.Position);
                    stream.Push(frames[..width]);
                }
            }
        }

        Announce(stream.Position);
        stream.Finish();

        long SampleAt(double seconds) => (long)Math.Round(seconds * recording.Rate);

        void Announce(long sample)
        {
            for (; next < recording.Events.Count && SampleAt(recording.Events[next].Onset) <= sample; next++)
            {
                Marker marker = recording.Events[next];
                if (DamagedStretches.IsMarker(marker.Label))
                {
                    damage.Add(marker.Label, SampleAt(marker.Onset), SampleAt(marker.Onset + marker.Duration) - SampleAt(marker.Onset));
                }
                else
                {
                    stream.Mark(marker.Label, SampleAt(marker.Onset));
                }
            }
        }
    }
}
