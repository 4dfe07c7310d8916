using System.Runtime.CompilerServices;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>Finds a low-pass filter that a recording was stored through, and that cuts into the bands that recipes use.</summary>
internal static class StoredFilter
{
    // From just under 30 Hz to just over 40, EEG falls by up to about 7 dB. Amplifiers' usual 30 to 35 Hz filters take about 20.
    private const double MinDropDecibels = 14;
    private const int Windows = 8;
    private static readonly double[] Passed = [27, 28, 29, 30], Stopped = [41, 42, 43, 44];

    // A study that is scored again and again, as in a permutation test, reads each file once.
    private static readonly ConditionalWeakTable<Survey.Entry, StrongBox<bool?>> Known = [];

    /// <summary>Null if the rate is too low to tell.</summary>
    public static bool? IsIn(Survey.Entry entry, string[] channels) => Known.GetValue(entry, _ => new(Measure(entry, channels))).Value;

    private static bool? Measure(Survey.Entry entry, string[] channels)
    {
        if (entry.Rate <= 2 * (Stopped[^1] + 1) || entry.Segments.All(segment => segment.Length < entry.Rate / 2))
        {
            return null;
        }

        using Recording recording = entry.Listed.Open();
        var spectrum = Spectrum.Of(recording, recording.Segments, Windows);
        string[] names = [.. recording.Channels.Select(channel => channel.Name)];
        int steep = channels.Select(name => ChannelNames.IndexOf(names, name))
            .Count(c => 10 * Math.Log10(Passed.Sum(f => spectrum.At(c, f)) / Stopped.Sum(f => spectrum.At(c, f))) > MinDropDecibels);
        return 2 * steep > channels.Length;
    }
}
