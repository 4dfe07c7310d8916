using Edge.Core;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Formats;

/// <summary>Catches samples that cannot be EEG as they were read: a wrong or missing unit, a wrong layout, or far too low a rate.</summary>
internal static class SignalCheck
{
    // Scalp EEG varies by some microvolts, and a wrong prefix is off a thousandfold.
    private const double MinAmplitude = 0.1;
    private const double MaxAmplitude = 3000;

    // No wrong unit explains this much; bytes that are read as the wrong kind of number do.
    private const double Garbage = 1e15;
    private const int Blocks = 5;

    public static void Run(ReadContext context, Recording recording)
    {
        if (TooSlow(recording) is { } cause)
        {
            context.Warn($"The file {cause}.");
        }

        double amplitude = TypicalAmplitude(recording);
        if (amplitude > Garbage)
        {
            throw context.Damaged($"its values vary by {amplitude:G2} µV, so the samples are not laid out as its header says");
        }

        if (context.AssumedUnit && amplitude is > 0 and < MinAmplitude)
        {
            throw context.Error(
                $"does not state its unit, and its values vary by only {amplitude:G2}, too little for microvolts",
                $"Give the unit, probably {Advice(amplitude / context.EegScale)}, or put it in a manifest column 'unit'.",
                new NeededOption("--unit", "V", "mV", "uV"));
        }

        if (amplitude is (> 0 and < MinAmplitude) or > MaxAmplitude)
        {
            context.Warn(
                $"The EEG varies by {amplitude:G3} µV, which no scalp gives. " +
                $"If the unit is wrong, correct it, perhaps with {Advice(amplitude / context.EegScale)}.");
        }
        else if (context.AssumedUnit)
        {
            context.Warn("The file does not state its unit, so microvolts were assumed. Confirm or change that with --unit.");
        }
    }

    /// <summary>What to say of a recording that is too slow to train on; null for any other.</summary>
    public static string? TooSlow(Recording recording)
    {
        string rows = Math.Abs(recording.Rate - 1) < 0.1 ? "one row" : $"{recording.Rate:G2} rows";
        return recording.Rate < Limits.MinEegRate ? $"has about {rows} a second ({recording.Samples:N0} in all), too slow for EEG" : null;
    }

    // The unit that would make stored values of this size look like EEG.
    private static string Advice(double stored) => stored switch
    {
        < MinAmplitude / 200 => "--unit V",
        < MinAmplitude => "--unit mV",
        <= MaxAmplitude => "--unit uV",
        _ => "--unit nV, or the step of one count, as in --unit 0.195uV",
    };

    // The median, over EEG channels and a few seconds spread through the file, of the mean distance from the mean.
    private static double TypicalAmplitude(Recording recording)
    {
        int width = recording.Channels.Count;
        int length = (int)Math.Min(recording.Samples, Math.Clamp(recording.Rate, 16, 4096 / Math.Sqrt(width)));
        float[] frames = new float[length * width];
        List<double> amplitudes = [];
        for (int block = 0; block < Blocks; block++)
        {
            recording.Read((recording.Samples - length) * ((2 * block) + 1) / (2 * Blocks), frames);
            for (int c = 0; c < width; c++)
            {
                double mean = 0, distance = 0;
                for (int i = c; i < frames.Length; i += width)
                {
                    mean += frames[i];
                }

                for (int i = c; i < frames.Length; i += width)
                {
                    distance += Math.Abs(frames[i] - (mean / length));
                }

                if (distance > 0 && recording.Channels[c].Kind == ChannelKind.Eeg)
                {
                    amplitudes.Add(distance / length);
                }
            }
        }

        amplitudes.Sort();
        return amplitudes.Count > 0 ? amplitudes[amplitudes.Count / 2] : 0;
    }
}
