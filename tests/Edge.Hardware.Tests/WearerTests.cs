using System.Numerics;
using Edge.Core;
using Edge.Core.Decisions;
using Edge.Hardware.Acquisition;
using Edge.Recordings;
using Edge.Simulation;
using Edge.Simulation.Wearers;

namespace Edge.Hardware.Tests;

public sealed class WearerTests
{
    private const int Fz = 0, C3 = 1, C4 = 2, Pz = 4, O1 = 6;

    /// <summary>The example in docs/bench-tests.md.</summary>
    [Fact]
    public void NoClassComesFromALooseElectrode()
    {
        var bench = new TestBench(new Wearer { Cues = "eyes-closed:30" }, "lead-off:O1@10s+2s");
        var answers = new List<(double Time, string? Label)>();
        var decoder = new Decoder(SampleModels.Eyes(), bench.Inputs, bench.Rate, decision => answers.Add((decision.Time, decision.Label)));

        BenchResult result = bench.Run(decoder, seconds: 30);

        Assert.Empty(result.ProtocolViolations);
        Assert.All(answers.Where(answer => answer.Time is > 10 and < 13), answer => Assert.Null(answer.Label));
        Assert.Contains(answers, answer => answer is { Time: > 15, Label: "eyes-closed" });
    }

    [Fact]
    public void TheSameWearerGivesTheSameSignalAndAnotherSeedDoesNot()
    {
        Assert.Equal(Channel(new Wearer(), O1, 2), Channel(new Wearer(), O1, 2));
        Assert.NotEqual(Channel(new Wearer(), O1, 2), Channel(new Wearer { Seed = 2 }, O1, 2));
    }

    [Fact]
    public void ClosingTheEyesRaisesOccipitalAlpha() =>
        Assert.InRange(
            Power(Channel(new Wearer { Cues = "eyes-closed" }, O1), 8, 13) / Power(Channel(new Wearer { Cues = "eyes-open" }, O1), 8, 13),
            4,
            20);

    [Theory]
    [InlineData("5Hz", 5)]
    [InlineData("13Hz", 13)]
    [InlineData("21.0 hz", 21)]
    [InlineData("45Hz", 45)]
    public void AFlickerShowsAtTheBackOfTheHeadWithItsHarmonic(string cue, int hertz)
    {
        double[] resting = Channel(new Wearer { Cues = "rest" }, O1), occipital = Channel(new Wearer { Cues = cue }, O1);
        int harmonic = hertz == 5 ? 15 : 2 * hertz;

        Assert.True(Power(occipital, hertz, hertz) > 4 * Power(resting, hertz, hertz));
        Assert.True(Power(occipital, harmonic, harmonic) > 1.5 * Power(resting, harmonic, harmonic));
        Assert.True(Power(occipital, hertz, hertz) > 1.5 * Power(Channel(new Wearer { Cues = cue }, C3), hertz, hertz));
    }

    [Theory]
    [InlineData("13Hz-90", 90)]
    [InlineData("gaze:left 13Hz-180", 180)]
    [InlineData("trigger", 270)]
    public void AFlickerIsFollowedInItsPhaseThoughItsMarkerComesLate(string marker, double degrees)
    {
        Complex expected = Tone("13Hz") * Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees));

        Assert.InRange(double.RadiansToDegrees((Tone(marker) / expected).Phase), -15, 15);

        static Complex Tone(string label)
        {
            const int Onset = 105, Late = 12, Frames = 1000;
            using var source = new WearerSource(new Wearer(), Protocol.Of(new Wearer()), ["O1"], 250);
            double[] sample = [0];
            source.Follow(new LiveMarker("gaze:13Hz-270", 0, 0));
            source.Read(Onset + Late, sample);
            source.Follow(new LiveMarker(label, Onset, Frames));
            return Enumerable.Range(Onset + 250, 750).Aggregate(Complex.Zero, (sum, index) =>
            {
                source.Read(index, sample);
                return sum + Complex.FromPolarCoordinates(sample[0], -Math.Tau * 13 * index / 250);
            });
        }
    }

    [Theory]
    [InlineData("left", C4, C3)]
    [InlineData("right", C3, C4)]
    public void ImageryWeakensMuAndBetaOnTheOtherSide(string hand, int otherSide, int sameSide)
    {
        Assert.InRange(Change(otherSide, 8, 13), 0.1, 0.6);
        Assert.InRange(Change(otherSide, 17, 24), 0.1, 0.8);
        Assert.InRange(Change(sameSide, 8, 13), 0.9, 2);

        double Change(int channel, int low, int high) =>
            Power(Channel(new Wearer { Cues = hand }, channel), low, high) / Power(Channel(new Wearer(), channel), low, high);
    }

    [Fact]
    public void TheRoughWearerHasStrongHumLargeOffsetsAndShortLosses()
    {
        List<float> occipital = [];
        float largest = 0;
        long last = -1, longestLoss = 0;
        BenchResult result = new TestBench(new Wearer { IsRough = true }).Run(
            (index, microvolts) =>
            {
                occipital.Add(microvolts[O1]);
                largest = Math.Max(largest, microvolts.ToArray().Max(Math.Abs));
                longestLoss = Math.Max(longestLoss, index - last - 1);
                last = index;
            },
            seconds: 20);
        float[] second = [.. occipital.Take(250)];

        Assert.InRange(second.Max() - second.Min(), 450, 1500);
        Assert.InRange(largest, 60_000, 0.9 * 187_500);
        Assert.InRange(result.LostSamples, 5, 10);
        Assert.Equal(2, longestLoss);
    }

    [Fact]
    public void ItHasOffsetsHumBlinksAndAFallingSpectrum()
    {
        double[] occipital = Channel(new Wearer(), O1), frontal = Channel(new Wearer(), Fz, 120);

        Assert.InRange(Math.Abs(occipital.Average()), 1000, 30_000);
        Assert.True(Power(occipital, 1, 3) > 3 * Power(occipital, 30, 40));
        Assert.True(Power(occipital, 50, 50) > 20 * Power(occipital, 40, 45));
        Assert.True(frontal.Zip(frontal.Skip(44), (before, after) => after - before).Max() > 100);
    }

    [Fact]
    public void OnlyTargetsEvokeAP300AndPatientsHaveASmallerLaterOne()
    {
        var control = new Wearer { Stimuli = "standard:1,target:1" };
        (double size, double latency) = LatePeak(control, "target");
        (double patientSize, double patientLatency) = LatePeak(control with { IsPatient = true }, "target");

        Assert.InRange(size, 10, 20);
        Assert.InRange(LatePeak(control, "standard").Size, -3, 4);
        Assert.True(patientSize < 0.75 * size && patientLatency > latency + 0.03);
    }

    [Fact]
    public void StimuliComeAtTheirOddsAndCuesInTurn()
    {
        using Recording recording = WearerSource.Render(new Wearer { Cues = "a:1,b:2", Stimuli = "standard:4,target:1@0.1" }, 101);

        Assert.Equal(
            [new(0, 1, "a"), new(1, 2, "b"), new Marker(3, 1, "a")], recording.Events.Where(marker => marker.Duration > 0).Take(3));
        Assert.Equal(1000, recording.Events.Count(marker => marker.Duration == 0));
        Assert.InRange(recording.Events.Count(marker => marker.Label == "target"), 160, 240);
    }

    [Theory]
    [InlineData("a:0", null)]
    [InlineData("a:1,,b:1", null)]
    [InlineData(null, "target:1@never")]
    public void AScriptThatCannotBeFollowedIsRefused(string? cues, string? stimuli) =>
        Assert.Throws<InputException>(() => new TestBench(new Wearer { Cues = cues, Stimuli = stimuli }));

    private static double[] Channel(Wearer wearer, int channel, double seconds = 30)
    {
        using Recording recording = WearerSource.Render(wearer, seconds);
        float[] frames = new float[recording.Samples * 8];
        recording.Read(0, frames);
        return [.. frames.Where((_, at) => at % 8 == channel).Select(value => (double)value)];
    }

    /// <summary>The mean power of the 1 Hz bins in a band.</summary>
    private static double Power(double[] signal, int low, int high) => signal.Chunk(250).Average(
        second => Enumerable.Range(low, high - low + 1).Average(hertz =>
        Math.Pow(
            second.Select((value, n) => Complex.FromPolarCoordinates(value - second[0], Math.Tau * hertz * n / 250)).Aggregate(
                Complex.Add).Magnitude,
            2)));

    /// <summary>The highest 20 ms of the average response at Pz after 320 ms.</summary>
    private static (double Size, double Latency) LatePeak(Wearer wearer, string label)
    {
        double[] signal = Channel(wearer, Pz, 400);
        int[] onsets = [.. Protocol.Of(wearer).Markers(250, wearer.Seed).Take(490).Where(marker => marker.Label == label)
            .Select(marker => (int)marker.Sample)];
        return Enumerable.Range(80, 50)
            .Select(
                lag => (
                    onsets.Average(at => signal[(at + lag - 2)..(at + lag + 3)].Average() - signal[(at - 25)..at].Average()), lag / 250.0))
            .Max();
    }
}
