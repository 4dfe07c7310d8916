using System.Text.Json;

namespace Edge.EndToEnd.Tests;

/// <summary>The published programs on the public recordings.</summary>
public class RealEegTests
{
    [SkippableTheory]
    [InlineData("faces-houses", "--events 1=house,2=face --split run", 1174, "auc", 0.68)]
    [InlineData("oddball", "--events 1=standard,2=target --split session", 2127, "auc", 0.74)]
    [InlineData("ssvep", "--window 2 --hop 0.5 --split run", 1568, "balancedAccuracy", 0.84)]
    [InlineData("ssvep", "--window 2 --hop 0.5 --split subject", 1568, "balancedAccuracy", 0.8)]
    public void HeldOutScoresStayAboveTheirFloor(string dataset, string options, int samples, string measure, double floor)
    {
        JsonElement result = Programs.Trainer(["evaluate", Repository.PublicData(dataset), .. options.Split(' '), "--json"])
            .Succeeded().Json;
        Assert.Equal(samples, result.Number("samples"));
        Assert.InRange(result.Number(measure), floor, 1);
        Assert.InRange(result.Number("badSignalRate"), 0, 0.1);
    }

    [SkippableTheory]
    [Trait("Length", "Long")]
    [InlineData("mental-tasks", "--recipe wpe-mkl --split run", 28_560, "balancedAccuracy", 0.37)]
    [InlineData("mental-tasks", "--split run", 28_560, "balancedAccuracy", 0.45)]
    [InlineData("working-memory-cohort", "--split subject", 600, "auc", 0.68)]
    [InlineData("motor-imagery", "--window 2 --hop 0.5 --split run", 2376, "balancedAccuracy", 0.68)]
    [InlineData("motor-imagery", "--window 2 --hop 0.5 --split subject", 2376, "balancedAccuracy", 0.63)]
    public void TheLargerSetsStayAboveTheirFloor(string dataset, string options, int samples, string measure, double floor) =>
        HeldOutScoresStayAboveTheirFloor(dataset, options, samples, measure, floor);

    [SkippableFact]
    public void FlickerCommandsKeepWithinTwiceTheirFalseRate()
    {
        JsonElement commands = Programs.Trainer("evaluate", Repository.PublicData("ssvep"), "--false-per-minute", "1", "--json")
            .Succeeded().Json.GetProperty("commands");

        Assert.InRange(commands.Number("falsePerMinute"), 0, 2);
        Assert.InRange(commands.Number("right") / commands.Number("attempts"), 0.6, 1);
        Assert.InRange(commands.Number("wrong") / commands.Number("attempts"), 0, 0.03);
    }

    [SkippableFact]
    public void APersonsModelDecidesAlikeOnTheHostItsRecordingAndTheOriginalFile()
    {
        using var folder = new TempFolder();
        string model = folder.PathOf("s01.edge"), original = Repository.PublicData("mental-tasks/s01/stroop-2.edf"),
            recorded = folder.PathOf("run.bdf");
        Programs.Trainer("train", Repository.PublicData("mental-tasks"), "--recipe", "wpe-mkl", "--subject", "s01", "-o",
            model).Succeeded();
        Outcome run = Programs.Host("run", "--model", model, "--replay", original, "--fast", "--record", recorded, "--json");
        Sessions.AssertClean(run);
        Sessions.AssertSame(run.Decisions(), Programs.Trainer("predict", model, recorded, "--json").Decisions(), 1e-4);
        Sessions.AssertSame(
            run.Decisions(), Sessions.ArmHost("run", "--model", model, "--replay", original, "--fast", "--json").Decisions(), 1e-3);
        JsonElement[] direct = Programs.Trainer("predict", model, original, "--json").Decisions();
        Assert.InRange(
            run.Decisions().Zip(direct).Count(pair => Leader(pair.First) == Leader(pair.Second)), 0.9 * direct.Length, direct.Length);

        static int Leader(JsonElement decision) => Array.IndexOf(decision.Probabilities(), decision.Probabilities().Max());
    }

    [SkippableFact]
    public void ReplayingAnOddballRunGivesOneDecisionPerStimulus()
    {
        using var folder = new TempFolder();
        string model = folder.PathOf("oddball.edge"), file = Repository.PublicData("oddball/session2-run1.csv");
        Programs.Trainer("train", Repository.PublicData("oddball/session1-run1.csv"), "--events", "1=standard,2=target", "-o",
            model).Succeeded();
        Outcome run = Programs.Host("run", "--model", model, "--replay", file, "--fast", "--json");
        Sessions.AssertClean(run);
        Assert.Equal(
            File.ReadLines(file).Skip(1).Select(line => line.Split(',')[^1]).Where(marker => marker != "0"),
            run.Decisions().Select(decision => decision.GetProperty("event").GetString()));
    }

    [SkippableFact]
    public void HostAndTrainerScreenACohortMemberAlike()
    {
        using var folder = new TempFolder();
        string model = folder.PathOf("cohort.edge"), person = Repository.PublicData("working-memory-cohort/co2a0000364.edf");
        Programs.Trainer("train", Repository.PublicData("working-memory-cohort"), "--recipe", "xdawn", "-o", model).Succeeded();
        JsonElement offline = Programs.Trainer("screen", model, person, "--json").Succeeded().Json;
        JsonElement live = Programs.Host("run", "--model", model, "--replay", person, "--fast", "--json").Succeeded()
            .Lines("screening").Single();
        Assert.Equal(
            ("alcoholic", 20, 30),
            (offline.GetProperty("positive").GetString(), offline.Number("people"),
                offline.Number("trialsUsed") + offline.Number("trialsRejected")));
        Assert.Equal(offline.Number("trialsUsed"), live.Number("trialsUsed"));
        Assert.Equal(offline.Number("score"), live.Number("score"), 0.05);
        Assert.Contains("not a diagnosis", live.GetProperty("summary").GetString());
    }
}
