using System.Numerics;
using Edge.Core.Signal;
using Edge.Recordings;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace Edge.Benchmarks.Studies;

/// <summary>A synthetic change to a real recording.</summary>
/// <param name="Name">For tables.</param>
/// <param name="Apply">From the samples of a model's electrodes, channel by channel, to new ones.</param>
internal sealed record Spoiler(string Name, Func<Take, double[][]> Apply)
{
    /// <summary>Whether the stretch between two positions in the stored samples, in seconds, is spoiled.</summary>
    public Func<double, double, bool> Touches { get; init; } = (_, _) => true;
}

/// <summary>The samples of some electrodes, in microvolts.</summary>
internal sealed record Take(string[] Names, double Rate, double[][] Samples)
{
    public static Take Of(Recording recording, IReadOnlyList<string> names)
    {
        int width = recording.Channels.Count;
        float[] frames = new float[recording.Samples * width];
        recording.Read(0, frames);
        string[] present = [.. recording.Channels.Select(channel => channel.Name)];
        return new Take([.. names], recording.Rate, [.. names.Select(name => Column(ChannelNames.IndexOf(present, name)))]);

        double[] Column(int channel) => [.. Enumerable.Range(0, frames.Length / width).Select(i => (double)frames[(i * width) + channel])];
    }

    public MemoryRecording ToRecording(IReadOnlyList<Marker> events, IReadOnlyList<Segment> segments)
    {
        float[] frames = [.. Enumerable.Range(0, Samples[0].Length).SelectMany(i => Samples.Select(own => (float)own[i]))];
        return new MemoryRecording("spoiled", Rate, [.. Names.Select(name => new Channel(name))], frames, events, segments);
    }

    /// <summary>New samples from each channel's position and old samples.</summary>
    public double[][] Map(Func<int, double[], IEnumerable<double>> change) => [.. Samples.Select((own, c) => change(c, own).ToArray())];
}

/// <summary>What a model must not answer, and what must not change its answer.</summary>
internal static class Spoilers
{
    private const double BlinkSeconds = 0.3, BlinkEvery = 3.1, FirstBlink = 0.4, AmplifierNoise = 0.3;

    // The share of a blink at the forehead that reaches each row of electrodes. Longer prefixes come first.
    private static readonly (string Row, double Share)[] BlinkReach =
        [("Fp", 1), ("AF", 0.8), ("FC", 0.3), ("CP", 0.12), ("PO", 0.06), ("F", 0.45), ("C", 0.18), ("T", 0.15), ("P", 0.08), ("", 0.04)];

    /// <summary>Signals that are not the wearer's EEG as it was trained on.</summary>
    public static Spoiler[] Junk { get; } =
    [
        new("white noise", take => take.Map((c, _) => Noise(take, c, 10, _ => 1))),
        new("pink noise", take => take.Map((c, _) => Noise(take, c, 20, hertz => hertz < 0.5 ? 0 : 1 / Math.Sqrt(hertz)))),
        new("red noise", take => take.Map((c, _) => Noise(take, c, 10, hertz => hertz < 0.5 ? 0 : 1 / hertz))),
        new("sines", take => take.Map((c, own) => own.Select((_, i) => 15 * Math.Sin((Math.Tau * 10 * i / take.Rate) + c)))),
        new("all shorted", take => take.Map((c, _) => Joined(take, c, 0))),
        new("two bridged", take => take.Map((c, own) => c == 1 ? Joined(take, c, 0) : own)),
        new("two swapped", take => Swapped(take, 0, take.Names.Length / 2)),
        new("gain × 10", take => take.Map((_, own) => own.Select(value => 10 * value))),
        new("gain ÷ 10", take => take.Map((_, own) => own.Select(value => value / 10))),
    ];

    /// <summary>A restless wearer: the signal at some gain, with a swing of up to 800 µV at one electrode every few seconds.</summary>
    public static Spoiler Restless(int seed, double gain) => new("restless", take =>
    {
        var random = new Random(seed);
        double[][] samples = take.Map((_, own) => own.Select(value => gain * value));
        int length = (int)(0.6 * take.Rate), meanGap = (int)(random.Next(2, 10) * take.Rate);
        for (int start = random.Next(meanGap); start + length < samples[0].Length; start += length + random.Next(2 * meanGap))
        {
            double[] hit = samples[random.Next(samples.Length)];
            double height = random.Next(-800, 800);
            for (int i = 0; i < length; i++)
            {
                hit[start + i] += height * Math.Pow(Math.Sin(Math.PI * i / length), 2);
            }
        }

        return samples;
    });

    /// <summary>Blinks of this height at the most frontal electrode. A window is spoiled if it holds the middle of one.</summary>
    public static Spoiler Blinks(double microvolts) => new($"{microvolts} µV blinks", take =>
    {
        double[] reach = [.. take.Names.Select(name => BlinkReach.First(row => name.StartsWith(row.Row, StringComparison.Ordinal)).Share)];
        return take.Map((c, own) => own.Select((value, i) => value + (microvolts * reach[c] / reach.Max() * Blink(i / take.Rate))));
    })
    {
        Touches = (start, end) => BlinksBefore(end) > BlinksBefore(start),
    };

    /// <summary>Noise of this RMS above 20 Hz, on every electrode throughout.</summary>
    public static Spoiler Muscle(double microvolts) => new($"{microvolts} µV muscle", take =>
        take.Map((c, own) => own.Zip(Noise(take, c, microvolts, hertz => hertz is > 20 and < 100 ? 1 : 0), (eeg, muscle) => eeg + muscle)));

    private static double BlinksBefore(double time) => Math.Floor((time - FirstBlink - (BlinkSeconds / 2)) / BlinkEvery);

    private static double Blink(double time) => (time + BlinkEvery - FirstBlink) % BlinkEvery is var since and < BlinkSeconds
        ? Math.Pow(Math.Sin(Math.PI * since / BlinkSeconds), 2)
        : 0;

    private static double[][] Swapped(Take take, int one, int other) =>
        take.Map((c, own) => c == one || c == other ? take.Samples[one + other - c] : own);

    private static IEnumerable<double> Joined(Take take, int channel, int with) =>
        take.Samples[with].Zip(Normal.Samples(new Random(channel), 0, AmplifierNoise), (eeg, noise) => eeg + noise);

    private static IEnumerable<double> Noise(Take take, int seed, double rms, Func<double, double> amplitudeAt)
    {
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)take.Samples[0].Length);
        var normal = new Normal(0, 1, new Random(seed));
        Complex[] spectrum =
        [
            .. Enumerable.Range(0, length)
                .Select(k => k < length / 2 ? amplitudeAt(k * take.Rate / length) * new Complex(normal.Sample(), normal.Sample()) : 0),
        ];
        Fourier.Inverse(spectrum);
        double[] noise = [.. spectrum.Take(take.Samples[0].Length).Select(value => value.Real)];
        double scale = rms / noise.RootMeanSquare();
        return noise.Select(value => scale * value);
    }
}
