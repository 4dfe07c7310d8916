using System.Text.Json;
using Edge.Core.Models;

namespace Edge.EndToEnd.Tests;

/// <summary>Flicker on the public recordings: the keys that are given, and those that must not be.</summary>
public sealed class RealFlickerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("flicker-keys", "1.14", 0.68)]
    [InlineData("flicker-four", "1.14", 0.98)]
    [InlineData("flicker-four", "0.64", 0.95)]
    public void TrialsOfKnownPhaseAreToldApart(string dataset, string window, double floor)
    {
        JsonElement result = Evaluate(dataset, "--window", window);

        Assert.InRange(result.Number("balancedAccuracy"), floor, 1);
        Assert.InRange(result.Number("modelBytes"), 0, 256_000);
    }

    [SkippableFact]
    public void HalfTheTrialsGetAKeyThatIsNearlyAlwaysRight()
    {
        JsonElement result = Evaluate("flicker-keys", "--window", "1.14", "--max-error", "0.1");

        Assert.InRange(result.Number("answered"), 0.5, 1);
        Assert.InRange(result.Number("acceptedAccuracy"), 0.88, 1);
    }

    [SkippableFact]
    public void StoppingEarlyGivesNinetyBitsAMinuteWithThePauses()
    {
        JsonElement commands = Evaluate("flicker-keys", "--window", "1.14", "--max-error", "0.3").GetProperty("commands");

        Assert.InRange(commands.Number("bitsPerMinute"), 90, 300);
        Assert.InRange(commands.Number("meanSeconds"), 0.35, 1.12);
        Assert.Equal(0.5, commands.Number("pauseSeconds"));
    }

    [SkippableTheory]
    [InlineData("a")]
    [InlineData("b")]
    public void SomeoneWhoIsNotLookingGetsNoKey(string sitting)
    {
        string model = Train(Repository.PublicData("flicker-keys"), "--subject", sitting, "--window", "1.14", "--max-error", "0.1");

        Unprompted idle = Unprompted.Sum(Unprompted.Of(Model.Load(model), "idle"));

        // Trials that were refused for their signal are left out, so that refusing cannot pass this.
        Assert.InRange(idle.Decisions - idle.BadSignal, 300, 1200);
        Assert.InRange(idle.Commands, 0, 0.05 * (idle.Decisions - idle.BadSignal));
    }

    [SkippableTheory]
    [InlineData("depression")]
    [InlineData("idle")]
    public void TheWearersOwnRhythmsKeepWithinTheRateOfFalseCommands(string dataset)
    {
        Model model = Model.Load(Train("--flicker", "8,10,12", "--channels", "O1,O2,P3,P4"));

        Unprompted[] people = Unprompted.Of(model, dataset);

        Assert.InRange(Unprompted.Sum(people).PerMinute, 0, 1);
        Assert.All(people, person => Assert.InRange(person.PerMinute, 0, 3));
    }

    [SkippableFact]
    public void TheHostGivesTheTrainersKeysOnAHeldOutRun()
    {
        string data = Repository.PublicData("flicker-keys/a"), manifest = _folder.PathOf("recordings.csv"), run = $"{data}/run-5.edf";
        File.WriteAllLines(manifest, ["file,subject,run", .. Enumerable.Range(1, 4).Select(i => $"{data}/run-{i}.edf,a,{i}")]);
        string model = Train(manifest, "--window", "1.14", "--max-error", "0.1"), recorded = _folder.PathOf("run.bdf");

        Outcome host = Programs.Host("run", "--model", model, "--replay", run, "--fast", "--record", recorded, "--json");

        JsonElement[] decisions = host.Decisions(), keys = [.. decisions.Where(one => one.TryGetProperty("command", out _))];
        Assert.Equal(64, decisions.Length);
        Assert.InRange(keys.Count(one => one.GetProperty("command").ValueEquals(one.GetProperty("event").GetString())), 26, 64);
        Assert.Contains(keys, one => one.Number("time") - one.Number("eventTime") < 1);
        Sessions.AssertSame(decisions, Programs.Trainer("predict", model, recorded, "--json").Decisions(), 1e-4);
        Sessions.AssertClean(host);
        Sessions.AssertSame(decisions, Sessions.ArmHost("run", "--model", model, "--replay", run, "--fast", "--json").Decisions(), 1e-3);
    }

    private static JsonElement Evaluate(string dataset, params string[] options) =>
        Programs.Trainer(["evaluate", Repository.PublicData(dataset), .. options, "--json"]).Succeeded().Json;

    private string Train(params string[] arguments)
    {
        string model = _folder.PathOf("model.edge");
        Programs.Trainer(["train", .. arguments, "-o", model]).Succeeded();
        return model;
    }
}
