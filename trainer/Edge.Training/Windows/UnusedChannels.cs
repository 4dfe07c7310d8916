using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Recordings.Reading;

namespace Edge.Training.Windows;

/// <summary>Finds channels that were not taken for EEG but may hold it, as a Muse's AUX does with an electrode in it.</summary>
internal static class UnusedChannels
{
    // The mean distance from the mean, in microvolts, within which the scalp's signal lies even with hum and blinks.
    private const double MinAmplitude = 0.5, MaxAmplitude = 500;
    private const int FramesSeen = 1024;

    /// <summary>Advice that names them; null if there are none.</summary>
    public static string? Advice(TrialSet set)
    {
        Survey.Entry[] entries = [.. set.Recordings.Select(source => source.Entry)];
        string[] used = set.FrontEnd.Channels;
        Channel[] unused =
        [
            .. entries.Take(1).SelectMany(entry => entry.Channels).Where(MayBeElectrode)
                .Where(channel => ChannelNames.IndexOf(used, channel.Name) < 0 && entries.All(entry => entry.Has(channel.Name))),
        ];
        if (unused.Length == 0)
        {
            return null;
        }

        using Recording recording = entries[0].Listed.Open();
        int width = recording.Channels.Count, frames = (int)Math.Min(FramesSeen, recording.Samples);
        float[] values = new float[frames * width];
        recording.Read((recording.Samples - frames) / 2, values);
        float[] ValuesOf(Channel channel) => [.. values.Where((_, i) => recording.Channels[i % width] == channel)];
        string[] live = [.. unused.Where(channel => IsLive(ValuesOf(channel))).Select(channel => channel.Name)];
        return live.Length == 0 ? null
            : $"There is a signal on {ReadContext.Some(live)}, which was not used. "
                + $"If it comes from an electrode, give --channels \"{string.Join(',', [.. used, .. live])}\".";
    }

    // Eyes, heart and muscles would raise the score for the wrong reason, and motion sensors are no electrodes.
    private static bool MayBeElectrode(Channel channel) => channel.Kind == ChannelKind.Other
        && (channel.Name.Contains("AUX", StringComparison.OrdinalIgnoreCase) || ChannelKinds.Of(channel.Name) is null)
        && channel.Unit is "" or Units.Microvolts;

    private static bool IsLive(float[] values)
    {
        var shape = new SignalShape();
        Array.ForEach(values, value => shape.Add(value));
        double mean = values.Average();
        return shape.Oddity is null && values.Average(value => Math.Abs(value - mean)) is >= MinAmplitude and <= MaxAmplitude;
    }
}
