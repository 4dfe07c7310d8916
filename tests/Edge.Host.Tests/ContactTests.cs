using System.Text.Json;

namespace Edge.Host.Tests;

public sealed class ContactTests : HostTest
{
    [Theory]
    [InlineData("flat:C3", "flat")]
    [InlineData("mains:C3", "mains")]
    [InlineData("loose-reference", "reference-off")]
    public void AGapDoesNotRestoreAContactThatIsStillBad(string fault, string report)
    {
        Outcome outcome = Programs.Host(
            ["monitor", "--board", "simulated", "--fast", "--seconds", "20", .. Faults($"{fault}@1s+13s", "dropout@5s+2s")]);
        JsonElement[] faults = outcome.Lines("fault");

        Assert.Equal([report, "dropout", "recovered", "contact-restored"], faults.Select(line => line.Text("fault")));
        Assert.InRange(faults[^1].Number("time"), 14, 19);
    }
}
