using Edge.Core.Decisions;
using Edge.Core.Signal;
using Edge.Hardware.Boards;
using Edge.Recordings;
using Edge.Simulation;
using Edge.Simulation.Sources;
using Edge.Simulation.Wearers;

namespace Edge.Hardware.Tests;

public sealed class ReplayTests
{
    [Theory]
    [InlineData(128, 10)]
    [InlineData(128, 57)]
    [InlineData(173.61, 78)]
    [InlineData(256, 112)]
    [InlineData(250, 124)]
    [InlineData(2048, 100)]
    public void ASineOnALargeOffsetArrivesWithItsSizeAndPhase(double rate, double hertz)
    {
        List<(long Index, float Value)> frames = Play(Signal(rate, 4, t => 60_000 + (100 * Math.Sin(Math.Tau * hertz * t))));

        Assert.InRange(frames.Count, 999, 1000);
        Assert.InRange(
            frames[125..^125].Max(frame => Math.Abs(frame.Value - 60_000 - (100 * Math.Sin(Math.Tau * hertz * frame.Index / 250)))),
            0,
            0.05);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(600)]
    public void AConstantStaysConstantToItsEnds(double rate) =>
        Assert.Single(Play(Signal(rate, 2, _ => -61_234.5)).DistinctBy(frame => frame.Value));

    [Fact]
    public void ASlowWaveIsRightAtTheEndsToo() => Assert.InRange(
        Play(Signal(256, 1, t => 50 * Math.Cos(Math.Tau * 3.3 * t))).Max(
            frame => Math.Abs(frame.Value - (50 * Math.Cos(Math.Tau * 3.3 * frame.Index / 250)))), 0, 0.1);

    [Fact]
    public void WhatTheChipsRateCannotHoldDoesNotAlias() =>
        Assert.InRange(
            Play(Signal(1024, 3, t => 1000 * Math.Sin(Math.Tau * 240 * t)))[125..^125].Max(frame => Math.Abs(frame.Value)), 0, 0.1);

    [Fact]
    public void TrialsKeepEverySampleAndTheirEvents()
    {
        Segment[] trials = [new(0, 256, 0), new(256, 256, 2), new(512, 256, 3.1), new(768, 256, 64)];
        float[] values = [.. Enumerable.Range(0, 1024).Select(n => 100f * (n / 256))];
        Marker[] events = [.. trials.Select(trial => new Marker(trial.Onset, 0, "target")), new(64.5, 0, "decision:target")];
        using var recording = new MemoryRecording("trials", 256, [new Channel("Pz")], values, events, trials);
        var bench = new TestBench(recording);
        List<(long Index, float Value)> frames = [];
        BenchResult result = bench.Run((index, frame) => frames.Add((index, frame[0])));

        Assert.Equal([0, 500, 775, 16_000], frames.Chunk(250).Select(trial => trial[0].Index));
        Assert.All(frames, (frame, n) => Assert.Equal(100 * (n / 250), frame.Value, 0.02));
        Assert.Equal((1000, 0, 0), (result.Samples, result.LostSamples, result.Faults.Count));
        Assert.Equal(events[..4], result.Markers);
    }

    [Fact]
    public void AStretchMarkedBadIsRefusedUnderItsName()
    {
        using Recording clean = WearerSource.Render(new Wearer(), 6);
        float[] values = new float[clean.Samples * 8];
        clean.Read(0, values);
        using var marked = new MemoryRecording(
            "marked", 250, clean.Channels, values, [new(1, 1, "BAD_lead-off C3"), new(3, 0.5, "BAD_lead-off O2"), new(1, 1, "badge")]);
        var bench = new TestBench(marked);
        List<(double Time, SignalFault Fault, string? Channel)> refused = [];
        bench.Run(
            new Decoder(
                SampleModels.Eyes(),
                bench.Inputs,
                bench.Rate,
                decision => refused.Add((decision.Time, decision.Fault, decision.FaultChannel))));
        refused.RemoveAll(decision => decision.Fault == SignalFault.None);

        Assert.InRange(refused[0].Time, 3, 3.25);
        Assert.All(refused, decision => Assert.Equal((SignalFault.LeadOff, "O2"), (decision.Fault, decision.Channel)));
    }

    [Theory]
    [InlineData(3, 4)]
    [InlineData(5, 6)]
    [InlineData(8, 8)]
    [InlineData(11, 16)]
    [InlineData(40, 16)]
    public void TheBoardHasRoomAndTakesTheModelsChannelsFirst(int count, int slots)
    {
        using var recording = new MemoryRecording(
            "many", 500, [.. Enumerable.Range(1, count).Select(n => new Channel($"EEG E{n}-REF"))], new float[count]);
        (BoardProfile board, int[] channels) = ReplayBoard.For(recording, [$"E{count}"]);

        Assert.Equal((slots, Math.Min(count, 16), 500), (board.Checked().Slots, channels.Length, board.Rate));
        Assert.Equal($"EEG E{count}-REF", board.Electrodes[^1]);
    }

    [Fact]
    public void ALoopRepeatsSignalAndEventsAcrossAGap()
    {
        using var recording = new MemoryRecording("short", 250, [new Channel("Cz")], new float[] { 1, 2, 3 }, [new Marker(0.004, 0, "go")]);
        var source = new ReplaySource(recording, [0], 250, loops: true);
        using MarkerScript script = source.NewScript();
        double[] sample = new double[1];

        Assert.Equal([1, 2, 3, null, 1, 2], Enumerable.Range(0, 6).Select(n => source.Read(n, sample) ? sample[0] : (double?)null));
        Assert.Equal(
            [1, 5, null], Enumerable.Range(0, 3).Select(_ => script.TryTake(6, out ScriptedMarker marker) ? marker.Sample : (long?)null));
    }

    private static MemoryRecording Signal(double rate, double seconds, Func<double, double> microvolts) =>
        new(
            "synthetic",
            rate,
            [new Channel("Cz")],
            Enumerable.Range(0, (int)(rate * seconds)).Select(n => (float)microvolts(n / rate)).ToArray());

    private static List<(long Index, float Value)> Play(Recording recording)
    {
        List<(long, float)> frames = [];
        new TestBench(recording).Run((index, frame) => frames.Add((index, frame[0])));
        return frames;
    }
}
