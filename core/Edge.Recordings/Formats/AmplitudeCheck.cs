using Edge.Recordings.Reading;

namespace Edge.Recordings.Formats;

/// <summary>Catches a wrong or missing unit: scalp EEG varies by some microvolts, and a wrong prefix is off a thousandfold.</summary>
internal static class AmplitudeCheck
{
    private const double Smallest = 0.1;
    private const double Largest = 5000;
    private const int Blocks = 5;

    public static void Run(ReadContext context, Recording recording)
    {
        double spread = TypicalAmplitude(recording);
        string? advice = spread is > 0 and < Smallest ? $"--unit {(spread < Smallest / 200 ? "V" : "mV")}"
            : spread > Largest ? "--unit nV, or the step of one count, as in --unit 0.195uV"
            : null;
        if (context.AssumedUnit && spread is > 0 and < Smallest)
        {
            throw context.Error(
                $"does not state its unit, and its values vary by only {spread:G2}, too little for microvolts",
                $"Give the unit, probably {advice}, or put it in a manifest column 'unit'.");
        }

        if (advice is not null)
        {
            context.Warn(
                $"The EEG varies by {spread:G3} µV, which no scalp gives. If the unit is wrong, correct it, perhaps with {advice}.");
        }
        else if (context.AssumedUnit)
        {
            context.Warn("The file does not state its unit, so microvolts were assumed. Confirm or change that with --unit.");
        }
    }

    // The median, over EEG channels and a few seconds spread through the file, of the mean distance from the mean.
    private static double TypicalAmplitude(Recording recording)
    {
        int width = recording.Channels.Count;
        int length = (int)Math.Min(recording.Samples, Math.Clamp(recording.Rate, 16, 4096 / Math.Sqrt(width)));
        float[] frames = new float[length * width];
        List<double> spreads = [];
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
                    spreads.Add(distance / length);
                }
            }
        }

        spreads.Sort();
        return spreads.Count > 0 ? spreads[spreads.Count / 2] : 0;
    }
}
