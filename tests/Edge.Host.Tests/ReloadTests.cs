using System.Text.Json;
using Edge.Core.Models;
using Edge.Host.Tests.StandIn;

namespace Edge.Host.Tests;

public sealed class ReloadTests : HostTest
{
    [Fact]
    public void ANewModelTakesOverAndABadOneDoesNot()
    {
        string path = Eyes;
        using var host = new LiveProgram("run", "--model", path, "--board", "simulated");
        host.WaitFor("decision");
        File.WriteAllText(path, "not a model");
        host.Signal("HUP");
        Assert.Equal("model-rejected", host.WaitFor("fault").Text("fault"));
        host.WaitFor("decision", line => line.Text("label") == "eyes-open");

        ModelFile.Save(SampleModels.Eyes("awake", "drowsy"), path);
        host.Signal("HUP");
        double changed = host.WaitFor("model").Number("time");
        Assert.InRange(
            host.WaitFor("decision", line => line.Text("label") is "awake" or "drowsy").Number("time"), changed + 0.99, changed + 60);
        JsonElement summary = CleanSummary(host.End("TERM"));

        Assert.Equal(1, summary.Number("reloads"));
        Assert.True(summary.Number("reloadAllocatedBytes") > 0);
        Assert.InRange(summary.Number("latencyP50Ms"), 0, summary.Number("latencyMaxMs"));
    }

    /// <summary>A collection would stop the reader. The model is large, so that few reloads use the reserve up.</summary>
    [Fact]
    public void NoNumberOfReloadsCausesACollection()
    {
        using var host = new LiveProgram("run", "--model", Save(SampleModels.Large(), "large.edge"), "--board", "simulated");
        host.WaitFor("decision");
        JsonElement answer;
        do
        {
            host.Signal("HUP");
            answer = host.WaitFor(line => line.Text("type") is "model" or "fault");
        }
        while (answer.Text("type") == "model");

        host.WaitFor("decision");
        JsonElement summary = CleanSummary(host.End("TERM"));

        Assert.Contains("Restart edge-host", answer.Text("message"), StringComparison.Ordinal);
        Assert.InRange(summary.Number("reloadAllocatedBytes"), 100 << 20, 128 << 20);
        Assert.Equal(0, summary.Number("collections"));
    }
}
