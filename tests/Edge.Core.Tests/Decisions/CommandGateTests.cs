using Edge.Core.Decisions;
using Edge.Core.Memory;
using Edge.Core.Models;

namespace Edge.Core.Tests.Decisions;

public class CommandGateTests
{
    // Odds of e to 1 for "go": one unit of evidence.
    private static readonly float[] Go = [1 / (1 + MathF.E), MathF.E / (1 + MathF.E)], Rest = [Go[1], Go[0]];
    private static readonly string[] Classes = ["rest", "go"];

    [Fact]
    public void OverlappingDecisionsShareTheirEvidenceAndAreNotUsedTwice()
    {
        CommandGate gate = Gate(evidence: 1.9f, overlap: 4);

        // Eight quarters make two units. Three more decisions then pass, since their windows hold the same samples.
        Assert.Equal([7, 18], Enumerable.Range(0, 25).Where(_ => gate.Add(Go, null) == "go"));
    }

    [Fact]
    public void RestUndoesEvidenceButBuildsUpNoneOfItsOwn()
    {
        CommandGate gate = Gate(evidence: 2.5f);
        float[][] stream = [Go, Go, Rest, Go, .. Enumerable.Repeat(Rest, 50), Go, Go, Go];

        Assert.Equal([stream.Length - 1], Enumerable.Range(0, stream.Length).Where(i => gate.Add(stream[i], null) is not null));
    }

    [Fact]
    public void BadSignalForgetsTheEvidence()
    {
        CommandGate gate = Gate(evidence: 1.5f);

        Assert.Null(gate.Add(Go, null));
        gate.Interrupt();
        Assert.Null(gate.Add(Go, null));
        Assert.Equal("go", gate.Add(Go, null));
    }

    [Fact]
    public void OneLookGivesOneCommandThoughItWaversOrTheSignalIsBadForAMoment()
    {
        var gate = new CommandGate(new CommandRule(Idle: 0, 1.5f, 1, [], 1) { Release = 2.5f }, Classes, new MemoryPlan());
        float[][] look = [Go, Go, Go, Rest, Rest, Go, Go, Go, Go], next = [Rest, Rest, Rest, Go, Go, Go];

        Assert.Equal([1], Enumerable.Range(0, look.Length).Where(i => gate.Add(look[i], null) is not null));
        gate.Interrupt();
        Assert.All(Enumerable.Range(0, 5), _ => Assert.Null(gate.Add(Go, null)));
        Assert.Equal([4], Enumerable.Range(0, next.Length).Where(i => gate.Add(next[i], null) is not null));
    }

    [Fact]
    public void RestIsARivalEvenWhereItIsNoClass()
    {
        var gate = new CommandGate(new CommandRule(Idle: -1, 1.5f, 1, [], 1), ["left", "right"], new MemoryPlan());

        Assert.All(Enumerable.Range(0, 20), _ => Assert.Null(gate.Add([0.01f, 0.99f], null, restOdds: 2)));
        Assert.Equal("right", gate.Add([0.01f, 0.99f], null, restOdds: 0.1f));
    }

    [Fact]
    public void EachFlashedItemGathersItsOwnEvidence()
    {
        CommandGate gate = Gate(evidence: 1.5f, items: ["yes", "no"]);

        Assert.Null(gate.Add(Go, "no"));
        Assert.Null(gate.Add(Go, "target"));
        Assert.Null(gate.Add(Rest, "yes"));
        gate.Interrupt();
        Assert.Equal("no", gate.Add(Go, "no"));
    }

    private static CommandGate Gate(float evidence, int overlap = 1, string[]? items = null) =>
        new(new CommandRule(Idle: 0, evidence, overlap, items ?? [], FalsePerMinute: 1), Classes, new MemoryPlan());
}
