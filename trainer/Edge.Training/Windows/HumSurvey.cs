using System.Numerics;
using Edge.Core.Signal;
using Edge.Recordings;

namespace Edge.Training.Windows;

/// <summary>Tells which mains some recordings were made near. A notch for the other would only remove harmonics of the flicker.</summary>
internal static class HumSurvey
{
    /// <summary>A band that ends below this loses nothing to either notch.</summary>
    public const double LowestNotchEdge = 46;

    private const int Seconds = 8;

    // Hum has this many times the power of the spectrum so far beside it. Noise reaches that once in ten thousand times.
    private const double MinProminence = 5, BesideHertz = 4;

    /// <summary>Both, unless every recording shows the same one alone. Any part of them would then give that answer too.</summary>
    public static Mains Of(Survey survey, string[] channels)
    {
        Mains first = In(survey.Entries[0], channels);
        return first != Mains.Off && survey.Entries.Skip(1).All(entry => In(entry, channels) == first) ? first : Mains.Both;
    }

    private static Mains In(Survey.Entry entry, string[] channels)
    {
        using Recording recording = entry.Listed.Open();
        string[] names = [.. recording.Channels.Select(channel => channel.Name)];
        int second = (int)recording.Rate, blocks = (int)Math.Min(Seconds, recording.Samples / Math.Max(1, second));
        float[] frames = new float[blocks * second * names.Length];
        recording.Read((recording.Samples - (blocks * second)) / 2, frames);
        return (Shows(50) ? Mains.Fifty : Mains.Off) | (Shows(60) ? Mains.Sixty : Mains.Off);

        bool Shows(double hertz) => 2 * (hertz + BesideHertz) < second
            && Power(hertz) > MinProminence * (Power(hertz - BesideHertz) + Power(hertz + BesideHertz)) / 2;

        double Power(double hertz) => channels.Select(name => ChannelNames.IndexOf(names, name))
            .Sum(c => Enumerable.Range(0, blocks).Sum(block => Math.Pow(Tone(block * second, c, hertz).Magnitude, 2)));

        // Of the changes from sample to sample, which have no offset to leak, under Hann's taper.
        Complex Tone(int first, int channel, double hertz) => Enumerable.Range(1, second - 1).Aggregate(Complex.Zero, (sum, t) =>
        {
            int at = ((first + t) * names.Length) + channel;
            double change = (frames[at] - frames[at - names.Length]) * (1 - Math.Cos(Math.Tau * t / second));
            return sum + Complex.FromPolarCoordinates(change, Math.Tau * hertz * t / recording.Rate);
        });
    }
}
