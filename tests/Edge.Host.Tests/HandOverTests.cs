using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Hardware.Boards;
using Edge.Host.Outputs;
using Edge.Host.Posix;
using Edge.Host.Reporting;
using Edge.Host.Scoring;
using Edge.Host.Sessions;
using Edge.Host.Sources;
using Edge.Host.Tests.StandIn;
using Edge.Simulation.Chips;
using Edge.Simulation.Wearers;

namespace Edge.Host.Tests;

/// <summary>Parts of the host that cannot be made to fall behind from outside.</summary>
public sealed class HandOverTests
{
    [Fact]
    public void ADeciderThatFallsBehindNeverStallsTheReaderAndItsDropsAreCounted()
    {
        BoardProfile board = KnownBoards.SimulatedFor(["Cz"]);
        var stop = new StopFlag();
        using var wearer = new WearerSource(new Wearer(), Protocol.Of(new Wearer()), ["Cz"], board.Rate);
        using var link = new SimulatedLink(board, wearer, []);
        using var reader = new BoardReader(link, Pace.Live);
        using var bell = new Doorbell();
        using var acquirer = new Acquirer(reader, StreamLayout.Of(board), Pace.Live, limit: 5000, stop, bell);
        using var outputs = new OutputSet(new PinPlan(), null, 0);
        var reporter = new FaultNames();
        var dispatcher = new Dispatcher(new SessionPlan(new BoardRig(board, "")), null, reporter, new Sinks(outputs));

        acquirer.Start();
        Assert.True(SpinWait.SpinUntil(() => acquirer.Reader.Position == 5000 && !link.Chips[0].IsConverting, LiveProgram.Patience));
        while (acquirer.Queue.TryTake(out StreamItem item, out ReadOnlySpan<int> codes))
        {
            dispatcher.Take(item, codes);
        }

        dispatcher.Finish(acquirer.Reader.Position);
        Assert.Equal((1024, 3976, 3976), (dispatcher.Summary.Samples, dispatcher.Summary.DroppedSamples, dispatcher.Summary.LostSamples));
        Assert.Equal(["overrun"], reporter.Names);
    }

    [Fact]
    public void LatencyPercentilesAreRightToOnePercent()
    {
        var histogram = new LatencyHistogram();
        Assert.Null(histogram.Result);
        Enumerable.Range(1, 1000).ToList().ForEach(n => histogram.Add(n / 100.0));
        (double p50, double p99, double max) = histogram.Result!.Value;

        Assert.InRange(p50, 5, 5.05);
        Assert.InRange(p99, 9.9, 10);
        Assert.Equal(10, max);
    }

    private sealed class FaultNames : Reporter
    {
        public List<string> Names { get; } = [];

        public override void Fault(double time, string name, string message, string? channel = null) => Names.Add(name);

        public override void Start() => throw new NotSupportedException();

        public override void Quality(double time, long lostSamples, ReadOnlySpan<SignalFault> faults)
        {
        }

        public override void Decision(in Decision decision, DecisionJson words, string? output, double? latencyMs) =>
            throw new NotSupportedException();

        public override void Marker(double time, double duration, ReadOnlySpan<char> label) => throw new NotSupportedException();

        public override void ModelChanged(double time, Model model) => throw new NotSupportedException();

        public override void Screening(in ScreeningResult result, DecisionJson words) => throw new NotSupportedException();

        public override void End(Summary summary) => throw new NotSupportedException();
    }
}
