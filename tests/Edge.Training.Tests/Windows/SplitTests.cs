using CsCheck;
using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Windows;

public class SplitTests
{
    private static readonly FrontEnd FrontEnd = Synthetic.Tasks(runs: 1, seconds: 2).Study("lda").Set.FrontEnd;

    [Fact]
    public void ACohortsFoldsTestEveryGroupAndTheirTrainingSetsTellNothingOfWhoIsTested() =>
        Property.Check(Gen.Select(Gen.Int[2, 15].Array[2, 3], Gen.Int[2, 20]), study =>
        {
            (int[] sizes, int maxFolds) = study;
            int[] groups = [.. sizes.SelectMany((size, group) => Enumerable.Repeat(group, size))];
            TrialSet set = Set([.. groups.Select((group, person) => new Trial(group, $"p{person}", "1", "1", person, 0, 0, 1, default))]);

            Fold[] folds = Splits.Make(set, set.All, SplitKind.Subject, count => Math.Min(count, maxFolds), 1).Folds;

            Assert.Equal(set.All, folds.SelectMany(fold => fold.Test).Order());
            Assert.All(folds, fold => Assert.Equal(sizes.Length, fold.Test.DistinctBy(i => groups[i]).Count()));
            Assert.All(folds, fold => Assert.Empty(fold.Train.Intersect(fold.Test)));
            Assert.Single(folds.DistinctBy(fold => string.Concat(fold.Train.Select(i => groups[i]))));
        });

    [Fact]
    public void RunsOfOneClassEachAreHeldOutInPairsToo()
    {
        TrialSet set = Set([.. Enumerable.Range(0, 6).Select(run => new Trial(run % 2, "s", "1", $"{run}", run, 0, 0, 1, default))]);

        Fold[] folds = Splits.Make(set, set.All, SplitKind.Run, count => count, 1).Folds;

        Assert.Equal([[0, 1], [2, 3], [4, 5]], folds.Select(fold => fold.Test));
    }

    [Fact]
    public void CuedBlocksAreHeldOutWhole()
    {
        TrialSet set = Cues("ababab", windowsEach: 10);

        Fold[] folds = Splits.Make(set, set.All, SplitKind.Blocks, count => count, 1).Folds;

        Assert.Equal(3, folds.Length);
        Assert.All(folds, fold => Assert.Empty(fold.Train.Select(i => i / 10).Intersect(fold.Test.Select(i => i / 10))));
    }

    [Theory]
    [InlineData("aaaa", 1)]
    [InlineData("aaabbb", 2)]
    [InlineData("aaaaaabbbbbbaaaaaabbbbbb", 4)]
    [InlineData("abbabaab", 8)]
    [InlineData("aaaabaaaaabaaab", 15)]
    public void AStreakOfOneClassIsOneUnitUnlessTheOrderLooksRandom(string cues, int units) =>
        Assert.Equal(units, Cues(cues, windowsEach: 2).Units.Distinct().Count());

    [Fact]
    public void EpochsThatShareTheirRecordingsLabelAreShuffledTogether()
    {
        TrialSet set = Set(
            [.. Enumerable.Range(0, 60).Select(i => new Trial(i / 10 % 2, "s", "1", $"{i / 10}", i / 10, i, 0, i, default))]);

        Trial[] shuffled = set.Permuted(new Random(1)).Trials;

        Assert.NotEqual(set.Trials, shuffled);
        Assert.Equal(6, shuffled.DistinctBy(trial => (trial.Recording, trial.Class)).Count());
    }

    private static TrialSet Cues(string cues, int windowsEach) => Set(
    [
        .. Enumerable.Range(0, cues.Length * windowsEach)
            .Select(i => new Trial(cues[i / windowsEach] - 'a', "s", "1", "1", 0, i / windowsEach, 0, i, default)),
    ]);

    private static TrialSet Set(Trial[] trials) => new(
        "trials",
        FrontEnd,
        [.. trials.DistinctBy(trial => trial.Class).Select(trial => $"{trial.Class}")],
        trials,
        new Table(Shape.Vector(1), trials.Length, _ => new float[1]));
}
