using System.Text.Json;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Host.Tests;

public sealed class RunTests : HostTest
{
    private static readonly string[] Simulated = ["--board", "simulated", "--fast"];

    [Fact]
    public void ARunWithEveryKindOfFaultAllocatesNothingAndItsRecordingReproducesIt()
    {
        Outcome run = Programs.Host(
        [
            "run", "--model", Eyes, .. Simulated, "--seconds", "75", "--record", Bdf, "--samples",
            .. Faults(
                "bad-id",
                "lost-edge@2s",
                "late-read@5s",
                "torn-frame@8s",
                "dropout@11s",
                "brown-out@16s",
                "miso-low@20s",
                "lead-off:O1@25s+2.5s"),
            .. Faults(
                "bias-off@32s",
                "reference-off@38s",
                "rail:C3@44s",
                "flat:O2@49s",
                "mains:O1@54s",
                "muscle@60s",
                "lead-off:O2@66s",
                "hang@66.3s"),
        ]);
        JsonElement summary = CleanSummary(run);

        Assert.Equal(75 * 250, summary.Number("samples") + summary.Number("lostSamples"));
        Assert.Equal(
            "id-retried lost-edge late-read torn-frame dropout recovered brown-out recovered bad-frame no-answer recovered "
            + "lead-off contact-restored "
            + "bias-off contact-restored reference-off contact-restored railed contact-restored flat contact-restored",
            string.Join(' ', run.Lines("fault").TakeWhile(line => line.Number("time") < 54).Select(line => line.Text("fault"))));
        Assert.Contains(run.Lines("decision"), line => line.Text("status") == "bad-signal" && line.Text("reason") == "lead-off O1");
        AssertRecordingReproduces(SampleModels.Eyes(), run);

        using Recording recording = RecordingFile.Open(Bdf);
        Assert.Equal(summary.Number("samples"), recording.Samples);
        Assert.Equal(
            summary.Number("decisions"), recording.Events.Count(marker => marker.Label.StartsWith("decision:", StringComparison.Ordinal)));
    }

    [Fact]
    public void AFastRunIsRepeatableAndPrintsOnlyWhatScriptsExpect()
    {
        string[] arguments = ["run", "--model", Eyes, .. Simulated, "--seconds", "200", .. Faults("dropout@5s/20s")];
        string[] first = Programs.Host(arguments).Succeeded().Output.Split('\n')[..^2];

        Assert.Equal(first, Programs.Host(arguments).Output.Split('\n')[..^2]);
        Assert.Equal(["decision", "fault"], first.Select(line => JsonElement.Parse(line).Text("type")).Distinct());
    }

    [Fact]
    public void AnEventLockedModelDecidesOncePerStimulus()
    {
        string model = Save(SampleModels.P300(), "p300.edge");
        Outcome run = Programs.Host(["run", "--model", model, .. Simulated, "--seconds", "60", "--record", Bdf, .. Faults("dropout@20s")]);

        Assert.Equal(74, CleanSummary(run).Number("markers"));
        Assert.Equal(
            Enumerable.Range(0, 74).Select(n => Math.Round(1 + (0.8 * n), 1)),
            run.Lines("decision").Select(line => line.Number("eventTime")));
        AssertRecordingReproduces(SampleModels.P300(), run);
    }

    [Theory]
    [InlineData("120", "control")]
    [InlineData("3", "inconclusive")]
    public void ACohortModelEndsWithAScreeningLine(string seconds, string outcome)
    {
        string model = Save(SampleModels.P300(new CohortRule(0, 1, 10, 0.8f, 0.7f, 20)), "cohort.edge");
        string[] arguments = ["run", "--model", model, .. Simulated, "--seconds", seconds];
        Outcome run = Programs.Host(arguments);
        string text = Programs.Host([.. arguments, "--text"]).Succeeded().Output;

        CleanSummary(run);
        Assert.Equal(outcome, Assert.Single(run.Lines("screening")).Text("outcome"));
        Assert.Contains("not a diagnosis", text, StringComparison.Ordinal);
        Assert.Contains("; 0 bytes allocated", text, StringComparison.Ordinal);
    }

    [Fact]
    public void TheLiveLineShowsTheCueBesideTheDecision()
    {
        string model = Save(SampleModels.Eyes("offen\e[2J ü", "eyes-closed"), "odd.edge");
        string[] faults = Faults("lead-off:O1@2s", "dropout@15s");
        string text = Programs.Host(["run", "--model", model, .. Simulated, "--seconds", "20", "--text", .. faults]).Succeeded().Output;

        Assert.Matches(@"cue eyes-closed +→  eyes-closed +█+", text);
        Assert.Matches(@"bad signal +lead-off O1", text);
        Assert.Contains("; 0 bytes allocated", text, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', text);
    }

    [Fact]
    public void AReplayCanPassOrFailOnItsAccuracyAndLoop()
    {
        CleanSummary(Programs.Host(["record", .. Simulated, "--cues", SampleModels.EyeCues, "--seconds", "40", "-o", Bdf]));
        string[] replay = ["run", "--model", Eyes, "--replay", Bdf, "--fast", "--expect-accuracy", "0.9"];
        JsonElement looped = CleanSummary(Programs.Host([.. replay, "--loop", "--seconds", "100"]));
        Outcome swapped = Programs.Host([.. replay, "--events", "eyes-open=eyes-closed,eyes-closed=eyes-open"]);

        Assert.Equal(
            (true, 0, 2), (looped.GetProperty("passed").GetBoolean(), looped.Number("lostSamples"), looped.Number("replayGapSamples")));
        Assert.Equal(1, swapped.ExitCode);
        Assert.Contains("is below the expected 0.9", swapped.Error, StringComparison.Ordinal);
        Assert.Equal(1, Programs.Host([.. replay, .. Faults("lead-off:O1")]).ExitCode);
    }

    [SkippableFact]
    public void ARealEdfReplaysWithNoLoss()
    {
        Outcome run = Programs.Host(
            "run", "--model", Eyes, "--replay", Repository.PublicData("mental-tasks/s01/relax-1.edf"), "--fast", "--record", Bdf);
        JsonElement summary = CleanSummary(run);

        Assert.Equal((6250, 0), (summary.Number("samples"), summary.Number("lostSamples")));
        AssertRecordingReproduces(SampleModels.Eyes(), run);
    }

    [Fact]
    public void BenchReportsTheDesignsFields()
    {
        JsonElement bench = Programs.Host("bench", "--model", Eyes, "--json").Succeeded().Json;

        Assert.True(bench.Number("windowMicroseconds") > bench.Number("kernelMicroseconds"));
        Assert.Equal(
            (0, 2, Programs.NativeRuntime == "linux-x64" ? 256 : 128),
            (bench.Number("supportVectors"), bench.Number("features"), bench.Number("vectorBits")));
    }
}
