using Edge.Benchmarks.Studies;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Recipes;

namespace Edge.Training.Tests.Evaluating;

/// <summary>What the rows of the manual's tables rest on.</summary>
public class ContestTests
{
    [SkippableFact]
    public void APeerIsGivenTheWindowsAndFoldsThatEdgeIsScoredOn()
    {
        var contest = new Contest("ssvep", new StudyOptions { Window = 2, Hop = 1.5, Channels = ["O1", "O2"] });

        PeerPlan plan = contest.Plan();
        Evaluation own = contest.Evaluate(RecipeBook.Load("lda")).Own!;

        Assert.Equal(
            own.Folds.SelectMany(fold => fold.Predictions).Select(one => (one.Fold, one.Trial.Recording, Math.Round(one.Trial.Time, 3))),
            plan.Folds.SelectMany((fold, f) => fold.Test.Select(row => (f, plan.Windows[row].File, EndOf(plan.Windows[row])))));
        Assert.Equal(own.Folds.Select(fold => fold.Outer.Fold.Train.Length), plan.Folds.Select(fold => fold.Train.Length));

        static double EndOf(PeerWindow window) => Math.Round((window.Start + window.Length) / 256.0, 3);
    }

    [SkippableFact]
    public void ThePublicFlickerSetsRestTrialsComeFirst()
    {
        foreach (string path in Directory.GetFiles(Repository.PublicData("ssvep"), "*.edf", SearchOption.AllDirectories))
        {
            using Recording run = RecordingFile.Open(path);

            Assert.Equal(Enumerable.Range(0, 8), run.Events.Index().Where(cue => cue.Item.Label == "rest").Select(cue => cue.Index));
        }
    }

    /// <summary>With one mode of each component first, it was 0.59.</summary>
    [SkippableFact]
    [Trait("Length", "Long")]
    public void GrangerCausalityOfTheRawSignalsTellsARestingCohortApart()
    {
        Score score = new Contest("depression", new StudyOptions { Window = 2, Hop = 4 }).Evaluate(RecipeBook.Load("granger-mkl"));

        Assert.InRange(score.BalancedAccuracy, 0.61, 1);
    }
}
