using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Signal;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Simulation;
using Edge.Simulation.Chips;
using Edge.Simulation.Wearers;

namespace Edge.Hardware.Tests;

/// <summary>
/// Each fault is detected, gives no class while it damages the window, and passes. Only the public test bench is used for that.
/// </summary>
public sealed class FaultTests
{
    private static readonly Wearer Resting = new() { Cues = "eyes-closed:60" };

    [Theory]
    [InlineData("lost-edge@5s", "lost-edge", 1, 1)]
    [InlineData("late-read@5s", "late-read", 1, 1)]
    [InlineData("late-read@5s+300ms", "late-read", 74, 76)]
    [InlineData("torn-frame@5s", "torn-frame", 1, 2)]
    [InlineData("miso-low@5s+8ms", "bad-frame", 2, 2)]
    [InlineData("miso-low@5s+12ms", "bad-frame", 3, 3)]
    [InlineData("dropout@5s+40ms", "lost-edge", 10, 10)]
    [InlineData("dropout@5s", "dropout recovered", 250, 375)]
    [InlineData("spi-error@5s", "spi-error recovered", 75, 100)]
    [InlineData("hang@5s", "dropout recovered", 100, 125)]
    [InlineData("brown-out@5s", "brown-out recovered", 100, 125)]
    [InlineData("miso-low@5s", "bad-frame no-answer recovered", 250, 375)]
    [InlineData("miso-high@5s", "bad-frame no-answer recovered", 250, 375)]
    [InlineData("brown-out@5s bad-id@5.27s dropped-write@5s", "brown-out id-retried write-retried recovered", 100, 150)]
    public void AFaultOfTheStreamBecomesAGap(string faults, string reports, int minLost, int maxLost)
    {
        (BenchResult result, List<(double Time, SignalFault Fault)> decisions) = Run(faults.Split(' '));

        Assert.Equal(reports.Split(' '), result.Faults.Select(fault => fault.Name));
        Assert.Equal(5, result.Faults[0].Time, 0.01);
        Assert.InRange(result.LostSamples, minLost, maxLost);
        Assert.Equal(3000, result.Samples + result.LostSamples);
        if (result.LostSamples <= 2)
        {
            Assert.All(decisions, decision => Assert.Equal(SignalFault.None, decision.Fault));
        }
        else
        {
            AssertRefusedOnlyAround(decisions, 5, 5 + (result.LostSamples / 250.0), SignalFault.Gap);
        }
    }

    [Theory]
    [InlineData("lead-off:O1", SignalFault.LeadOff)]
    [InlineData("bias-off", SignalFault.LeadOff)]
    [InlineData("reference-off", SignalFault.Railed)]
    [InlineData("rail:O2", SignalFault.Railed)]
    [InlineData("near-rail:O2", SignalFault.Railed)]
    [InlineData("flat:O1", SignalFault.Flat)]
    [InlineData("blink", SignalFault.Blink)]
    [InlineData("muscle", SignalFault.Muscle)]
    public void AFaultOfAnElectrodeIsNamed(string fault, SignalFault named)
    {
        (BenchResult result, List<(double Time, SignalFault Fault)> decisions) = Run($"{fault}@5s+2s");

        Assert.Equal(0, result.LostSamples);
        AssertRefusedOnlyAround(decisions, 5.1, 6.9, named);
    }

    [Fact]
    public void MillivoltsOfHumCostDecisionsOnlyAsTheySetIn() => Assert.All(
        Run("mains:O1@2s+20s").Decisions.Where(decision => decision.Time > 6), decision => Assert.Equal(SignalFault.None, decision.Fault));

    [Fact]
    public void AnElectrodeThatTheModelDoesNotUseCostsNoDecision() =>
        Assert.All(Run("lead-off:Fz@5s").Decisions, decision => Assert.Equal(SignalFault.None, decision.Fault));

    [Theory]
    [InlineData("bad-id", "id-retried")]
    [InlineData("dropped-write", "write-retried")]
    public void AStumbleAtStartUpIsRetriedAndReported(string fault, string report)
    {
        BenchResult result = Run(fault).Result;
        Assert.Equal((report, 3000), (Assert.Single(result.Faults).Name, result.Samples));
    }

    [Theory]
    [InlineData("miso-low", "its ID reads 0x00")]
    [InlineData("miso-high", "its ID reads 0xFF")]
    [InlineData("dropout", "data-ready line never falls on GPIO 26")]
    public void AChipThatCannotStartSaysWhy(string fault, string cause) =>
        Assert.Contains(cause, Assert.Throws<DeviceException>(() => Run(fault)).Message, StringComparison.Ordinal);

    [Fact]
    public void ABoardThatFailsAtFastCommandsWorksAtTheUsualSpeed()
    {
        Assert.Equal(3000, Run("fast-commands").Result.Samples);
        using SimulatedLink link = Streams.Worn(KnownBoards.PiEeg with { CommandHertz = 2_000_000 }, ["fast-commands"]);
        Assert.Contains(
            "Lower commandHertz", Assert.Throws<DeviceException>(() => Streams.Read(link, 1)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void HumDriftAndOffsetsHaveTheSizesAskedFor()
    {
        double[] hum = SecondInput("hum=400uV,50.4Hz", seconds: 14);
        int rises = hum.Zip(hum.Skip(1)).Count(pair => pair.First < 0 && pair.Second >= 0);

        Assert.Equal(400, Math.Sqrt(hum.Average(value => value * value)), 5.0);
        Assert.Equal(50.4, rises / 14.0, 0.1);
        Assert.Equal(-2000 * 3, SecondInput("loose-reference=-2mV/s@1s+9s", seconds: 4)[^1], 10.0);
        Assert.Equal(0.95 * 187_500, SecondInput("near-rail:C3", seconds: 1)[^1], 1.0);
        Assert.Equal(-150_000, SecondInput("offset=-150mV", seconds: 1)[^1], 1.0);

        static double[] SecondInput(string fault, double seconds)
        {
            using SimulatedLink link = Streams.Fed(KnownBoards.PiEeg, (_, _) => 0, fault);
            return [.. Streams.Read(link, seconds).Readings.Select(frame => (double)Datasheet.Microvolts(frame.Codes[1], 24))];
        }
    }

    [Fact]
    public void AFaultCanRepeat() => Assert.Equal([1, 4, 7, 10], Run("lost-edge@1s/3s").Result.Faults.Select(fault => fault.Time));

    [Theory]
    [InlineData("meltdown@5s", "no such fault")]
    [InlineData("brown-out", "needs a time")]
    [InlineData("dropout@soon", "not a time")]
    [InlineData("dropout@-1s", "not a time")]
    [InlineData("dropout:C3@1s", "takes nothing")]
    [InlineData("lead-off:T7@1s", "no electrode T7")]
    [InlineData("clock:2.5", "at most 10 %")]
    [InlineData("blink=1mV", "takes no size")]
    [InlineData("hum=400", "not a voltage")]
    [InlineData("hum=1mV,400Hz", "45 to 65 Hz")]
    [InlineData("offset:C3", "not a voltage")]
    [InlineData("loose-reference=3mV", "per second")]
    [InlineData("late-edge=200%", "0 to 100 %")]
    [InlineData("skew:1%", "two clocks")]
    [InlineData("lost-edge@1s/0s", "too fast")]
    public void AFaultThatCannotBeUnderstoodIsRefused(string fault, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Run(fault)).Message, StringComparison.Ordinal);

    private static (BenchResult Result, List<(double Time, SignalFault Fault)> Decisions) Run(params string[] faults)
    {
        var bench = new TestBench(Resting, faults);
        List<(double, SignalFault)> decisions = [];
        BenchResult result = bench.Run(
            new Decoder(SampleModels.Eyes(), bench.Inputs, bench.Rate, decision => decisions.Add((decision.Time, decision.Fault))), 12);
        Assert.Empty(result.ProtocolViolations);
        return (result, decisions);
    }

    private static void AssertRefusedOnlyAround(List<(double Time, SignalFault Fault)> decisions, double from, double to, SignalFault named)
    {
        SignalFault[] during = [.. decisions.Where(decision => decision.Time > from + 0.01 && decision.Time - 1 < to - 0.01)
            .Select(decision => decision.Fault)];
        Assert.Contains(named, during);
        Assert.DoesNotContain(SignalFault.None, during);
        Assert.All(
            decisions.Where(decision => decision.Time < 5 || decision.Time > to + 3.5),
            decision => Assert.Equal(SignalFault.None, decision.Fault));
        Assert.True(decisions[^1].Time > 11.5);
    }
}
