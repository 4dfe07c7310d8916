using System.Text.Json;
using Edge.Training.Fitting;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.EndToEnd.Tests;

/// <summary>Every built-in recipe, from the synthetic wearer to both native hosts. A new recipe joins by being there.</summary>
public sealed class ParityTests(ParityTests.Recordings recordings) : IClassFixture<ParityTests.Recordings>
{
    private static readonly string[] Cues = ["--cues", "baseline:6,multiplication:6,rotation:6"],
        Stimuli = ["--stimuli", "standard:1,target:1@1"];

    public static TheoryData<string, bool> Cases()
    {
        TheoryData<string, bool> cases = [];
        foreach (Recipe recipe in RecipeBook.Names.Select(name => RecipeBook.Load(name)))
        {
            cases.Add(recipe.Name, recipe.Signal.Cut == Cut.Epochs);
            if (recipe.Cases.Length > 0)
            {
                cases.Add(recipe.Name, true);
            }
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void HostAndTrainerAgreeOnBothArchitecturesAndTheHostAllocatesNothing(string name, bool evoked)
    {
        using var folder = new TempFolder();
        string model = folder.PathOf("model.edge"), recorded = folder.PathOf("run.bdf");
        new HeldOutRun(recordings.Of(evoked), recordings.HeldOut(evoked), name, new StudyOptions(), model).AssertTheHostDoesTheSame();

        string[] run =
        [
            "run", "--model", model, "--board", "simulated", .. evoked ? Stimuli : Cues, "--seed", "2", "--seconds", "10",
            "--fast", "--json",
        ];
        Outcome native = Programs.Host([.. run, "--record", recorded]),
            arm = Sessions.ArmHost("run", "--model", model, "--replay", recorded, "--fast", "--json");
        JsonElement[] decisions = native.Decisions();
        Sessions.AssertClean(native);
        Sessions.AssertClean(arm);
        Sessions.AssertSame(decisions, Programs.Trainer("predict", model, recorded, "--json").Decisions(), 1e-4);
        Sessions.AssertSame(decisions, arm.Decisions(), 1e-3);
        Assert.InRange(decisions.Count(decision => decision.Probabilities().Length > 0), 5, 50);
    }

    [Fact]
    public void EvaluateCountsWhatTheHostAnswersWhenDecisionsDependOnEarlierOnes()
    {
        using var folder = new TempFolder();
        (bool Evoked, string Recipe, StudyOptions Options)[] cases =
        [
            (false, "lda", new StudyOptions { Smooth = 2 }),
            (false, "lda", new StudyOptions { Smooth = 1, SpareElectrodes = 1, MaxError = 0.2 }),
            (true, "xdawn", new StudyOptions { Average = 2 }),
        ];
        foreach ((bool evoked, string recipe, StudyOptions options) in cases)
        {
            new HeldOutRun(recordings.Of(evoked), recordings.HeldOut(evoked), recipe, options, folder.PathOf("model.edge"))
                .AssertTheHostDoesTheSame();
        }
    }

    [Fact]
    public void TrialsEndAtTheSameMomentsInTheTrainerAndOnBothArchitectures()
    {
        using var folder = new TempFolder();
        string trained = folder.PathOf("trained.bdf"), tested = folder.PathOf("tested.bdf"), model = folder.PathOf("model.edge");
        string[] record = ["record", "--board", "simulated", "--stimuli", "8Hz-0,8Hz-180,12Hz-0,12Hz-180@1.7", "--fast"];
        Programs.Host([.. record, "--seconds", "70", "-o", trained]).Succeeded();
        Programs.Host([.. record, "--seconds", "33.2", "--seed", "3", "--fault", "lead-off:O1@14.5s+1s", "-o", tested]).Succeeded();

        new HeldOutRun(trained, tested, "auto", new StudyOptions { MaxError = 0.1 }, model).AssertTheHostDoesTheSame();

        string[] run = ["run", "--model", model, "--replay", tested, "--fast", "--json"];
        Outcome native = Programs.Host(run);
        JsonElement[] decisions = native.Decisions();
        Assert.InRange(decisions.Count(one => one.Number("time") - one.Number("eventTime") < 1), 10, 19);
        Sessions.AssertSame(decisions, Programs.Trainer("predict", model, tested, "--json").Decisions(), 1e-4);
        Sessions.AssertClean(native);
        Sessions.AssertSame(decisions, Sessions.ArmHost(run).Decisions(), 1e-3);
    }

    public sealed class Recordings : IDisposable
    {
        private readonly TempFolder _folder = new();

        public Recordings()
        {
            Programs.Host(["record", "--board", "simulated", .. Cues, "--seconds", "72", "--fast", "-o", Of(false)]).Succeeded();
            Programs.Host(["record", "--board", "simulated", .. Stimuli, "--seconds", "100", "--fast", "-o", Of(true)]).Succeeded();
            string[] troubled =
            [
                "record", "--board", "simulated", "--seed", "3", "--seconds", "24", "--fast",
                "--fault", "dropout@8.3s+0.5s", "--fault", "lead-off:C3@15s+1s",
            ];
            Programs.Host([.. troubled, .. Cues, "-o", HeldOut(false)]).Succeeded();
            Programs.Host([.. troubled, .. Stimuli, "-o", HeldOut(true)]).Succeeded();
        }

        public string Of(bool evoked) => _folder.PathOf(evoked ? "stimuli.bdf" : "cues.bdf");

        /// <summary>Another run, with a gap and an electrode that comes off.</summary>
        public string HeldOut(bool evoked) => _folder.PathOf(evoked ? "held-out-stimuli.bdf" : "held-out-cues.bdf");

        public void Dispose() => _folder.Dispose();
    }
}
