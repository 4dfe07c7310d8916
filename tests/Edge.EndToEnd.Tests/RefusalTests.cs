using Edge.Benchmarks.Studies;
using Edge.Core.Signal;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Windows;

namespace Edge.EndToEnd.Tests;

/// <summary>The default gives no class for what is not EEG, is not moved by artefacts, and still answers real EEG.</summary>
public class RefusalTests
{
    private const double MinJunkUnanswered = 0.9, MaxMoved = 0.1, MaxAnswersLost = 0.03;

    // This person's EEG is about 6 µV, far below any fixed limit.
    private static readonly Lazy<RefusalStudy> Quiet =
        new(() => new RefusalStudy(Open("mental-tasks"), SplitKind.Run, new StudyOptions { Subject = "s07" }, folds: 2));

    [SkippableFact]
    public void AQuietPersonsModelAnswersNoJunkAndIsNotMovedByArtefacts() => AssertAims(Quiet.Value);

    [SkippableTheory]
    [InlineData("red noise", SignalFault.UnfamiliarPattern)]
    [InlineData("sines", SignalFault.UnfamiliarSpectrum)]
    [InlineData("all shorted", SignalFault.Bridged)]
    [InlineData("two bridged", SignalFault.Bridged)]
    [InlineData("two swapped", SignalFault.Swapped)]
    [InlineData("gain × 10", SignalFault.UnfamiliarSize)]
    public void EachKindOfJunkHasItsReason(string name, SignalFault reason) =>
        Assert.Equal(reason, Quiet.Value.Reason(Spoilers.Junk.Single(junk => junk.Name == name)));

    [SkippableTheory]
    [Trait("Length", "Long")]
    [InlineData("oddball-days", "Session", null)]
    [InlineData("motor-imagery", "Subject", 2.0)]
    [InlineData("ssvep", "Subject", 2.0)]
    [InlineData("depression", "Subject", 2.0)]
    public void SoDoModelsOfOtherDaysPeopleAndHeadsets(string set, string split, double? window) => AssertAims(
        new RefusalStudy(Open(set), Enum.Parse<SplitKind>(split), new StudyOptions { Window = window, Hop = window / 2 }, folds: 3));

    [SkippableTheory]
    [Trait("Length", "Long")]
    [InlineData("mental-tasks", "--split run", 0.87)]
    [InlineData("motor-imagery", "--window 2 --hop 0.5 --split run", 0.8)]
    [InlineData("motor-imagery", "--window 2 --hop 0.5 --split subject", 0.76)]
    [InlineData("ssvep", "--window 2 --hop 0.5 --split run", 0.97)]
    [InlineData("ssvep", "--window 2 --hop 0.5 --split subject", 0.97)]
    [InlineData("faces-houses", "--events 1=house,2=face --split run", 0.76)]
    [InlineData("oddball", "--events 1=standard,2=target --split session", 0.83)]
    [InlineData("oddball-days", "--split session", 0.795)]
    [InlineData("oddball-days", "--split subject", 0.85)]
    [InlineData("working-memory-cohort", "--split subject", 0.847)]
    [InlineData("depression", "--window 2 --hop 2 --split subject", 0.944)]
    public void RealEegIsAnsweredNearlyAsOftenAsByEdge11(string set, string options, double answeredThen) => Assert.InRange(
        Programs.Trainer(["evaluate", Repository.PublicData(set), .. options.Split(' '), "--json"]).Succeeded().Json.Number("answered"),
        answeredThen - MaxAnswersLost,
        1);

    [SkippableFact]
    public void ALoudAndRestlessCohortKeepsItsWindows()
    {
        Answers answers = RefusalStudy.AmongRestless(Open("depression"), people: 8);

        Assert.InRange(answers.BadSignalShare, 0, 0.12);
        Assert.InRange(answers.Share, 0.7, 1);
    }

    private static Dataset Open(string set) => DatasetFile.Open(Repository.PublicData(set));

    /// <summary>Swapped neighbours can look alike on a cap that others wear too, so the aim is for the kinds of junk together.</summary>
    private static void AssertAims(RefusalStudy study)
    {
        Dictionary<string, double> unanswered = Spoilers.Junk.ToDictionary(junk => junk.Name, study.Unanswered);
        Assert.InRange(unanswered.Values.Average(), MinJunkUnanswered, 1);
        Assert.All(unanswered.Where(junk => junk.Key != "two swapped"), junk => Assert.InRange(junk.Value, MinJunkUnanswered, 1));
        Assert.All([Spoilers.Blinks(100), Spoilers.Muscle(20)], artefact => Assert.InRange(study.Moved(artefact).Other, 0, MaxMoved));
    }
}
