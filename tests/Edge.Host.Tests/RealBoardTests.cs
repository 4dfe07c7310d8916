using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Edge.Host.Tests.StandIn;

namespace Edge.Host.Tests;

/// <summary>The published program's own open, ioctl, poll and read calls, against a stand-in for a Pi's device nodes.</summary>
public sealed class RealBoardTests : HostTest
{
    [Theory]
    [InlineData("pieeg", "claim 26 input edge")]
    [InlineData("pieeg-16", "claim 26 input edge,claim 13 input edge,claim 19 output edge")]
    public void ABoardStreamsItsVoltagesAndIsParked(string board, string claims)
    {
        using var pi = new Pi();
        using var host = new LiveProgram(pi.Host("record", "--board", board, "-o", Bdf, "--samples"));
        int channels = host.WaitFor("start").GetProperty("channels").GetArrayLength();
        JsonElement frame = host.WaitFor("samples", line => line.Number("index") > 100).GetProperty("data")[0];
        JsonElement summary = CleanSummary(host.End("INT"));

        Assert.All(
            Enumerable.Range(1, channels),
            input => Assert.Equal((input % 2 == 1 ? 1000 : -1000) * input, frame[input - 1].GetDouble(), 51.0));
        Assert.Equal(250, summary.Number("measuredRate"), 0.01);
        Assert.Equal([.. claims.Split(','), "parked 0", "parked 1"], pi.Log);
    }

    [Fact]
    public void TheDoctorFindsTheControllerByLabelAndPassesTheChip()
    {
        using var pi = new Pi();
        Dictionary<string, JsonElement> checks = Programs.Run(pi.Host("doctor", "--board", "pieeg", "--json")).Json
            .GetProperty("checks").EnumerateArray().ToDictionary(check => check.Text("name")!);

        // How many samples are lost depends on what else the machine is doing.
        Assert.True(checks.Remove("lost-samples"));
        Assert.All(checks.Values, check => Assert.True(check.GetProperty("passed").GetBoolean(), check.Text("detail")));
        Assert.StartsWith("/dev/gpiochip11 is pinctrl-rp1", checks["gpio"].Text("detail"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("spidev0.0", null, "dtparam=spi=on")]
    [InlineData("gpiochip11", null, "no Raspberry Pi GPIO controller (found: gpio-brcmstb")]
    [InlineData(null, "STAND_IN_DENIED", "usermod -aG spi,gpio")]
    [InlineData(null, "STAND_IN_BUSY_PIN", "in use by another program")]
    public void ANodeThatCannotBeUsedGivesOneMessageAndNoFile(string? absent, string? variable, string words)
    {
        using var pi = new Pi();
        pi.Remove(absent ?? "spidev0.1");
        ProcessStartInfo start = pi.Host("record", "--board", "pieeg", "-o", Bdf);
        start.Environment[variable ?? "UNUSED"] = "26";
        Outcome outcome = Programs.Run(start);

        Assert.Equal((1, "", false), (outcome.ExitCode, outcome.Output, File.Exists(Bdf)));
        Assert.Contains(words, Assert.Single(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
    }

    [Fact]
    public void ABusyPinIsNamedAloneWithItsHolder()
    {
        using var pi = new Pi();
        ProcessStartInfo start = pi.Host("run", "--model", Eyes, "--board", "pieeg", "--pin", "eyes-open=17", "--pin", "eyes-closed=27");
        start.Environment["STAND_IN_BUSY_PIN"] = "27";

        Assert.Contains(
            "GPIO 27 of /dev/gpiochip11: in use by another program (doorbell)", Programs.Run(start).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AKilledHostsPinsAreClaimedLowAndItsChipIsParked()
    {
        using var pi = new Pi();
        using var host = new LiveProgram(pi.Host("run", "--model", Eyes, "--board", "pieeg", "--pin", "eyes-open=17", "--led-pin", "16"));
        host.WaitFor("decision");
        host.End("KILL");

        Assert.Equal(["claim 17 output edge", "claim 16 output edge", "claim 26 input edge", "parked 0", "parked 1"], pi.Log[^5..]);
    }

    [Fact]
    public void AWrongDataReadyPinIsToldApartFromAnSpiFailure()
    {
        using var pi = new Pi();
        Outcome outcome = Programs.Run(pi.Host("monitor", "--board", "ti-evm"));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("answers on SPI, but its data-ready line never falls on GPIO 25", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("parked 0", pi.Log);
    }

    [Fact]
    public void ATriggerPulseIsOneMarkerOnTheSampleClock()
    {
        using var pi = new Pi();
        using var host = new LiveProgram(
            pi.Host("run", "--model", Save(SampleModels.P300(), "p300.edge"), "--board", "pieeg", "--trigger-pin", "5", "--samples"));
        host.WaitFor("quality");
        pi.Drive(5, 1, 0);
        JsonElement decision = host.WaitFor("decision");
        Assert.Equal(1, CleanSummary(host.End("INT")).Number("markers"));

        double pulse = double.Parse(
            pi.Log.First(line => line.StartsWith("edge 5 1", StringComparison.Ordinal)).Split(' ')[^1], CultureInfo.InvariantCulture);
        Assert.Equal("trigger", decision.Text("event"));
        Assert.Equal(pulse, decision.Number("eventTime"), 0.0061);
    }
}
