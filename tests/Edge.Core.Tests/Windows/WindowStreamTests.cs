using Edge.Core.Features;
using Edge.Core.Memory;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Core.Tests.Windows;

public class WindowStreamTests
{
    [Fact]
    public void SixtyMillivoltsOfOffsetChangeNoFeature()
    {
        float[] noise = Examples.Noise(1000, 1, 30);
        var entropy = new PacketEntropy(Examples.FrontEnd().Window, 4, [(0, 1), (1, 2), (2, 3), (3, 8)], false);
        Close.All(Features(0), Features(60_000), 1e-3);

        float[] Features(float offset) =>
        [
            .. Windows(250, 4, t => offset + noise[(int)Math.Round(t * 250)]).SelectMany(window => entropy.Run(window.Samples)),
        ];
    }

    [Theory]
    [InlineData(100)]
    [InlineData(250)]
    [InlineData(256)]
    [InlineData(499.7)]
    [InlineData(16_000)]
    [InlineData(160, true)]
    [InlineData(250, true)]
    [InlineData(1000, true)]
    public void AnySourceRateGivesTheSameWindowsAtTheSameTimes(double rate, bool removesHum = false)
    {
        static double Signal(double t) => (10 * Math.Sin(2 * Math.PI * 10 * t)) + (5 * Math.Sin(2 * Math.PI * 23 * t));
        var native = Windows(128, 5.1, Signal, removesHum ? Mains.Both : Mains.Off);
        var resampled = Windows(rate, 5.1, Signal, removesHum ? Mains.Both : Mains.Off);
        Assert.Equal(native.Select(window => window.Time), resampled.Select(window => window.Time));
        Close.All(native[^2].Samples, resampled[^2].Samples, removesHum ? 0.3 : 0.03);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(60)]
    [InlineData(100)]
    public void HumAndWhatWouldAliasAreRemoved(double hertz) =>
        Assert.InRange(Windows(500, 6, t => 100 * Math.Sin(2 * Math.PI * hertz * t))[^2].Samples.Max(Math.Abs), 0, 0.2);

    [Fact]
    public void ATrialOfExactlyOneWindowGivesThatWindow() =>
        Assert.Equal(1, Assert.Single(Windows(250, 1, t => 10 * Math.Sin(40 * t))).Time);

    [Fact]
    public void AMissingChannelIsNamed()
    {
        var failure = Assert.Throws<InputException>(() =>
            new WindowStream(Examples.FrontEnd(), "board", [new("EEG o1-A2"), new("Cz")], 250, new MemoryPlan(), _ => { }));
        Assert.StartsWith("board: lacks O2, which", failure.Message);
    }

    [Theory]
    [InlineData("EEG C3-A2", "C3")]
    [InlineData("c3..", "C3")]
    [InlineData("T3", "T7")]
    [InlineData("CH-1", "CH-1")]
    public void ElectrodesAreKnownByTheirVariants(string written, string canonical) =>
        Assert.Equal(canonical, ChannelNames.Canonical(written));

    private static List<(double Time, float[] Samples)> Windows(
        double rate, double seconds, Func<double, double> signal, Mains mains = Mains.Both)
    {
        List<(double, float[])> windows = [];
        var stream = new WindowStream(
            Examples.FrontEnd() with { Mains = mains }, "test", Examples.Inputs, rate, new MemoryPlan(),
            window => windows.Add((window.Time, window.Samples.ToArray())));
        for (int i = 0; i < seconds * rate; i++)
        {
            stream.Push([(float)signal(i / rate), -(float)signal(i / rate)]);
        }

        stream.Finish();
        return windows;
    }
}
