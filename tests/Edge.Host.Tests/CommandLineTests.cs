using System.Diagnostics;
using System.Text.Json;

namespace Edge.Host.Tests;

public sealed class CommandLineTests : HostTest
{
    [Theory]
    [InlineData("run --board simulated", "--model")]
    [InlineData("run --model absent.edge --board simulated", "no such model file")]
    [InlineData("run --model MODEL", "exactly one")]
    [InlineData("run --model MODEL --replay absent.edf", "does not exist")]
    [InlineData("run --model MODEL --board simulated --electrodes C3,O1", "lacks O2")]
    [InlineData("run --model MODEL --board simulated --memory-budget 1KB", "--memory-budget allows 1000")]
    [InlineData("run --model MODEL --board simulated --pin left=17", "no class 'left'")]
    [InlineData("run --model MODEL --board pieeg --pin eyes-open=26", "belongs to the board")]
    [InlineData("run --model MODEL --board simulated --osc 127.0.0.1", "not a host and port")]
    [InlineData("run --model MODEL --board simulated --expect-accuracy 90", "from 0 to 1")]
    [InlineData("run --model MODEL --board simulated --expect-accuracy 0.5 --expect-label nap", "no class 'nap'")]
    [InlineData("monitor --board cyton", "neither a known board nor a file")]
    [InlineData("monitor --board pieeg --fault dropout@5s", "add --simulate")]
    [InlineData("monitor --board simulated --rate 500", "--sample-rate")]
    [InlineData("monitor --board simulated --seconds NaN", "--seconds")]
    [InlineData("monitor --board simulated --gain 5", "no gain of 5")]
    [InlineData("monitor --board simulated --fsat", "'--fsat'")]
    [InlineData("monitor --board simulated --fast --lsl", "needs the wall clock")]
    [InlineData("monitor --board simulated --lsl-name Cap", "is for --lsl")]
    [InlineData("monitor --lsl-input Cap --gain 12", "is for a board")]
    [InlineData("record --board simulated -o MODEL", "does not overwrite")]
    [InlineData("record --board simulated --fast -o endless.bdf", "Add --seconds")]
    public void BadInputGivesOneMessageAndExitCodeTwo(string command, string words)
    {
        Outcome outcome = Programs.Host([.. command.Split(' ').Select(word => word == "MODEL" ? Eyes : word)]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(words, Assert.Single(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("record")]
    [InlineData("monitor")]
    [InlineData("doctor")]
    [InlineData("impedance")]
    [InlineData("streams")]
    [InlineData("bench")]
    public void EveryHelpHasAnExample(string command) =>
        Assert.Contains($"Example: edge-host {command} ", Programs.Host(command, "--help").Succeeded().Output, StringComparison.Ordinal);

    [Fact]
    public void TheDoctorStatesTheBatteryRuleAndFailsWithExitCodeOne()
    {
        JsonElement healthy = Programs.Host("doctor", "--board", "pieeg-16", "--simulate", "--json").Succeeded().Json;
        Outcome noisy = Programs.Host("doctor", "--board", "simulated", "--fault", "noise");

        Assert.True(healthy.GetProperty("passed").GetBoolean());
        Assert.Contains("battery only", healthy.Text("safety"), StringComparison.Ordinal);
        Assert.Equal(1, noisy.ExitCode);
        Assert.Matches("FAIL +noise(.|\n)*battery only", noisy.Output);
    }

    [Fact]
    public void TheDoctorWarnsOfWhatLinuxRefusesAndOfAnOffsetAndStillPasses()
    {
        string[] withoutCapabilities = Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] : [];
        string[] limited = ["-c", "ulimit -r 0 -l 64; exec \"$@\"", "bash", .. withoutCapabilities];
        string[] doctor = [Programs.PathOf("edge-host"), "doctor", "--board", "simulated", "--fault", "offset:C3=150mV"];
        string text = Programs.Run(new ProcessStartInfo("bash", [.. limited, .. doctor])).Succeeded().Output;

        Assert.Matches("warn +offset +150 mV on C3.*\n +Use --gain 12", text);
        Assert.Matches("warn +priority .*\n.*rtprio 50", text);
        Assert.Matches("warn +memory .*\n.*memlock unlimited", text);
    }

    [Fact]
    public void ImpedanceFailsOnALooseReference()
    {
        Outcome outcome = Programs.Host("impedance", "--board", "simulated", "--rough", "--fault", "loose-reference", "--json");
        Assert.Equal((1, "reference-off"), (outcome.ExitCode, outcome.Json.Text("fault")));
    }

    [Fact]
    public void ImpedanceListsEachElectrode()
    {
        JsonElement report = Programs.Host(
            "impedance",
            "--board",
            "simulated",
            "--electrodes",
            "C3,-,C4,Cz",
            "--resistors",
            "5,100",
            "--fault",
            "lead-off:Cz",
            "--json").Json;

        Assert.Null(report.Text("withheld"));
        Assert.Equal(
            ["C3 good", "C4 poor", "Cz off"],
            report.GetProperty("channels").EnumerateArray().Select(contact => $"{contact.Text("name")} {contact.Text("rating")}"));
    }

    [Fact]
    public void MneAndBiosigOpenARecordingWithGapsMarkersAndDecisions()
    {
        const string Script = """
            import sys, mne
            raw = mne.io.read_raw_bdf(sys.argv[1], verbose="error")
            print(raw.ch_names[0], raw.info["sfreq"], round(raw.get_data()[0, 0] * 1e6), *sorted(set(raw.annotations.description)))
            """;
        Outcome run = Programs.Host(
        [
            "run", "--model", Eyes, "--board", "simulated", "--fast", "--seconds", "5", "--record", Bdf, "--samples",
            .. Faults("dropout@2s+20ms", "lead-off:C3@3s"),
        ]);
        double first = run.Lines("samples")[0].GetProperty("data")[0][0].GetDouble();

        Assert.Equal(
            $"Fz 250.0 {Math.Round(first)} BAD_ACQ_SKIP BAD_lead-off C3 decision:bad-signal decision:eyes-open eyes-open\n",
            Programs.Run(new ProcessStartInfo("/usr/bin/python3", ["-c", Script, Bdf])).Succeeded().Output);
        Assert.Contains(
            "BAD_lead-off C3", Programs.Run(new ProcessStartInfo("save2gdf", ["-JSON", Bdf])).Succeeded().Output, StringComparison.Ordinal);
    }
}
