using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Recordings;

/// <summary>Feeds a recording to the device's signal path: its samples, gaps, markers and stretches marked as bad.</summary>
internal static class RecordingPlayer
{
    private const int ChunkFrames = 1024;

    public static InputChannel[] Inputs(Recording recording) => [.. recording.Channels.Select(channel => new InputChannel(channel.Name, channel.Rail))];

    /// <summary>MNE's habit, which the host follows: "BAD_lead-off C3".</summary>
    public static bool MarksDamage(Marker marker) => marker.Label.StartsWith("BAD", StringComparison.OrdinalIgnoreCase)
        && (marker.Label.Length == 3 || !char.IsLetter(marker.Label[3]));

    public static void Play(Recording recording, WindowStream stream)
    {
        int width = recording.Channels.Count, next = 0;
        float[] chunk = new float[ChunkFrames * width];
        List<Damage> damage = [];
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
                    Flag(damage, stream);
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
                if (MarksDamage(marker))
                {
                    string[] words = marker.Label[3..].Trim('_', ' ').Split(' ', 2);
                    int input = words.Length < 2 ? -1 : ChannelNames.IndexOf([.. recording.Channels.Select(channel => channel.Name)], words[1]);
                    long end = Math.Max(SampleAt(marker.Onset + marker.Duration), SampleAt(marker.Onset) + 1);
                    damage.Add(new Damage(end, input, SignalFaults.Parse(words[0])));
                }
                else
                {
                    stream.Mark(marker.Label, SampleAt(marker.Onset));
                }
            }
        }
    }

    private static void Flag(List<Damage> damage, WindowStream stream)
    {
        for (int i = damage.Count - 1; i >= 0; i--)
        {
            if (damage[i].End > stream.Position)
            {
                stream.Flag(damage[i].Input, damage[i].Fault);
            }
            else
            {
                damage.RemoveAt(i);
            }
        }
    }

    private readonly record struct Damage(long End, int Input, SignalFault Fault);
}
