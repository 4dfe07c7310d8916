using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Core;

namespace Edge.Console.Tests.Parts;

public sealed class ProtocolTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ProtocolFolder _protocols;

    public ProtocolTests() => _protocols = new ProtocolFolder(_folder.Root);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EveryBuiltInProtocolForOnePersonHasRunsEnoughToHoldOneOut() =>
        Assert.All(_protocols.All, listing => Assert.True(listing.Protocol is { Runs: >= 3 } or { Kind: ProtocolKind.Rest }));

    [Fact]
    public void RestKeepsItsOrderMayHaveOneConditionAndIsTheSameTaskAtAnyLength()
    {
        Assert.All(Plans("rest"), plan => Assert.Equal(["eyes-open", "eyes-closed"], plan.Select(trial => trial.Label)));
        Assert.All(Plans("rest-closed"), plan => Assert.Equal("eyes-closed", plan.Single().Label));
        Assert.Equal(TaskIdentity.Digest(_protocols["rest"]), TaskIdentity.Digest(_protocols["rest"] with { Seconds = 600 }));
    }

    [Fact]
    public void AnEditOfAnOlderTextIsRefused()
    {
        string seen = _protocols.RevisionOf("eyes"), text = _protocols.Text("eyes");
        _protocols.Save("eyes", text.Replace("\"runs\": 3", "\"runs\": 5"), seen);

        Assert.Throws<RefusalException>(() => _protocols.Save("eyes", text, seen));
        Assert.Equal(5, _protocols["eyes"].Runs);
    }

    [Fact]
    public void TasksAreShuffledWithinRoundsThatHoldEachOnce()
    {
        IEnumerable<Trial[]> rounds = Plans("mental-tasks").SelectMany(plan => plan.Chunk(5));

        Assert.All(rounds, round => Assert.Equal(5, round.DistinctBy(trial => trial.Label).Count()));
        Assert.Equal(5, Plans("mental-tasks").DistinctBy(plan => plan[0].Label).Count());
    }

    [Fact]
    public void ZeroBackTargetsAreTheNumbersThatHoldAOne() => Assert.All(Plans("zero-back"), plan =>
    {
        Assert.Equal((40, 20), (plan.Count, plan.Count(IsTarget)));
        Assert.All(plan, trial => Assert.Equal((4, IsTarget(trial)), (trial.Text.Length, trial.Text.Contains('1'))));
    });

    [Fact]
    public void OneBackTargetsAreTheNumbersThatRepeat() => Assert.All(Plans("one-back"), plan =>
    {
        Assert.Equal((40, 20), (plan.Count, plan.Count(IsTarget)));
        Assert.All(plan.Index(), at => Assert.Equal(at.Index > 0 && plan[at.Index - 1].Text == at.Item.Text, IsTarget(at.Item)));
    });

    [Fact]
    public void OddballTargetsAreRareAndNeverAdjacent() => Assert.All(Plans("oddball"), plan =>
    {
        Assert.Equal((120, 24), (plan.Count, plan.Count(IsTarget)));
        Assert.DoesNotContain(plan.Zip(plan.Skip(1)), pair => IsTarget(pair.First) && IsTarget(pair.Second));
        Assert.All(plan.Skip(1), trial => Assert.InRange(trial.RestSeconds, 0.6, 0.8));
    });

    [Fact]
    public void NoPictureReturnsBeforeItsCategoryIsUsedUp() => Assert.All(
        Plans("pictures").SelectMany(plan => plan.GroupBy(trial => trial.Label)),
        category => Assert.Equal(30, category.Take(30).DistinctBy(trial => trial.Picture).Count()));

    [Fact]
    public void AWholeSessionHasABreakBeforeEachLaterRun()
    {
        List<Trial> plan = new Planner(_protocols["zero-back"], Pictures(), new Random(1)).Plan(3);

        Assert.Equal(
            [(0, 5.5), (40, 17.5), (80, 17.5)],
            plan.Index().Where(at => at.Item.Notice is not null).Select(at => (at.Index, at.Item.RestSeconds)));
    }

    [Theory]
    [InlineData("\"runs\": 3", "\"runs\": 0", "'runs' is 0")]
    [InlineData("\"runs\": 3", "\"rounds\": 3", "line 6: 'rounds' is unknown")]
    [InlineData("\"runs\": 3,", "", "lacks a field")]
    [InlineData("\"seconds\": 8", "\"seconds\": \"eight\"", "'seconds' is unknown or mistyped")]
    [InlineData("\"trials\": 4", "\"trials\": 900", "more than two hours")]
    [InlineData("\"tasks\"", "\"n-back\"", "cues do not fit")]
    [InlineData("\"eyes-open\"", "\"eyes-closed\"", "two cues")]
    [InlineData("\"eyes-open\"", "\"a,b=c\"", "is not a plain name")]
    public void AMistakeIsNamedAndTheFileIsKept(string from, string to, string message)
    {
        string original = _protocols.Text("eyes");

        Assert.Contains(message, Assert.Throws<InputException>(() => _protocols.Save("eyes", original.Replace(from, to))).Message);
        Assert.Equal(original, _protocols.Text("eyes"));
    }

    [Fact]
    public void FilesEditedOnDiskApplyAtOnceAndDeletingABuiltInOneResetsIt()
    {
        _folder.Write("My Task.json", "\uFEFF// Comments are allowed.\n" + Examples.Protocol("n-back", 2, 10, 1, 1));
        _folder.Write("eyes.json", "{");

        Assert.Equal(2, _protocols["my-task"].Runs);
        Assert.StartsWith("eyes.json, line 1", _protocols.All[0].Error);
        _protocols.Delete("eyes");
        Assert.Equal(3, _protocols["eyes"].Runs);
    }

    [Fact]
    public void OnlyWhatTheParticipantMeetsMakesAnotherTask()
    {
        Protocol original = ProtocolFile.Parse(Examples.Protocol("n-back", 2, 10, 1, 1), "example");

        // Libraries and models store this digest, so it never changes.
        Assert.Equal("de0381d38082", TaskIdentity.Digest(original));
        Assert.Empty(TaskIdentity.Differences(original with { Title = "Other", Runs = 9, Trials = 50, BreakSeconds = 1 }, original));
        Assert.Equal(
            ["back is 2, not 0", "the instructions differ"],
            TaskIdentity.Differences(original with { Back = 2, Instructions = "" }, original));
    }

    [Theory]
    [InlineData(0, 0, 40, false)]
    [InlineData(20, 20, 0, false)]
    [InlineData(0, 0, 0, false)]
    [InlineData(11, 9, 0, false)]
    [InlineData(2, 18, 0, false)]
    [InlineData(13, 6, 5, true)]
    [InlineData(18, 0, 22, true)]
    public void ATaskWasDoneIfYesIsLikelierForTargets(int hits, int falseAlarms, int unanswered, bool wasDone) =>
        Assert.Equal(wasDone, new Performance(20, hits, 20, falseAlarms, unanswered, null).WhyNotDone() is null);

    [Fact]
    public void TheManualsExampleIsAProtocol()
    {
        string example = File.ReadAllText(Repository.PathOf("docs/studies.md")).Split("```json")[1].Split("```")[0];

        Assert.Equal(["left", "right"], ProtocolFile.Parse(example, "example").Classes([]));
    }

    [Fact]
    public void OnlyTheFirstPlausibleAnswerToAStimulusCounts()
    {
        var card = new Scorecard();
        (string, double)[] markers =
        [
            (Scorecard.Yes, 0), ("target", 1), (Scorecard.Yes, 1.4), (Scorecard.No, 1.6), ("nontarget", 4), (Scorecard.Yes, 4.5),
            ("target", 7), (Scorecard.Yes, 7.05), ("target", 10), (Scorecard.Yes, 10.6), ("target", 13), (Scorecard.No, 13.5),
        ];
        Array.ForEach(markers, marker => card.Add(marker.Item1, marker.Item2));

        Assert.Equal(new Performance(Targets: 4, Hits: 2, NonTargets: 1, FalseAlarms: 1, Unanswered: 1, ReactionMs: 500), card.Result);
    }

    private static bool IsTarget(Trial trial) => trial.Label == Protocol.Target;

    private static ILookup<string, string> Pictures() =>
        Enumerable.Range(0, 60).ToLookup(n => n % 2 == 0 ? "faces" : "houses", n => $"{n}");

    private IEnumerable<List<Trial>> Plans(string id) =>
        Enumerable.Range(0, 50).Select(seed => new Planner(_protocols[id], Pictures(), new Random(seed)).Plan(1));
}
