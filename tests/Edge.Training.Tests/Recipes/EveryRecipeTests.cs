using Edge.Core.Models;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Recipes;

/// <summary>What holds for every built-in recipe. A new one joins by being there.</summary>
public class EveryRecipeTests
{
    public static TheoryData<string> Recipes => [.. RecipeBook.Names];

    [Theory]
    [MemberData(nameof(Recipes))]
    public void ItLearnsAPlantedDifference(string recipe)
    {
        Evaluation evaluation = new CrossValidation(DataFor(recipe).Study(recipe)).Run(new Work());
        Assert.InRange(evaluation.BalancedAccuracy, 0.75, 1);
        Assert.Equal(recipe, evaluation.Study.Recipe.Name);
    }

    [Theory]
    [MemberData(nameof(Recipes))]
    public void WithLabelsPermutedByTrialItScoresAtChance(string recipe)
    {
        // Many short trials, so that chance is narrow: over 240 of them its standard deviation is about 0.035.
        double seconds = RecipeBook.Load(recipe).Signal.Window + 0.25;
        Dataset data = IsEvoked(recipe) ? Evoked(80) : new Dataset(
            "trials", [.. Enumerable.Range(0, 240).Select(i => Synthetic.Task(0, i / 80, i % 2, seconds, seed: 50 * i))]);
        Study study = data.Study(recipe);
        Assert.InRange(
            new CrossValidation(study with { Everyone = study.Everyone.Permuted(new Random(1)) }).Run(new Work()).BalancedAccuracy,
            0.38,
            0.62);
    }

    [Theory]
    [MemberData(nameof(Recipes))]
    public void NeitherTestDataNorThreadsChangeAByteOfTheModel(string recipe)
    {
        // The last run is held out. Its signal and its labels are replaced; a second person is there to be borrowed from.
        Dataset data = DataFor(recipe), other = IsEvoked(recipe)
            ? Synthetic.Stimuli(3, 24, 2, (label, t, _) => 40 * label * t)
            : Synthetic.Tasks(amplitude: 40);
        DatasetEntry[] lender = [.. data.Entries.Select(entry => entry with { Subject = "s1" })];
        DatasetEntry[] changed =
        [
            .. data.Entries.Select((entry, i) =>
                entry.Run != "2" ? entry : entry with { Open = other.Entries[i].Open, Label = data.Entries[^(1 + (i % 2))].Label }),
        ];
        Assert.Equal(Fit([.. data.Entries, .. lender], threads: 1), Fit([.. changed, .. lender], threads: 4));

        byte[] Fit(DatasetEntry[] entries, int threads)
        {
            var validation = new CrossValidation(new Dataset("data", entries).Study(recipe, new StudyOptions { Subject = "s0" }));
            OuterFold fold = validation.Folds.Single(outer => outer.Set.Trials[outer.Fold.Test[0]].Run == "2");
            return ModelFile.ToBytes(validation.Test(fold, new Work(threads: threads)).FitResult.Model);
        }
    }

    private static bool IsEvoked(string recipe) => RecipeBook.Load(recipe).Signal.Cut == Cut.Epochs;

    private static Dataset DataFor(string recipe)
    {
        bool hearsTheta = RecipeBook.Load(recipe).Signal.Bands.Any(band => band[0] < 6);
        return IsEvoked(recipe) ? Evoked(24) : Synthetic.Tasks(hertz: hearsTheta ? 6 : 10);
    }

    /// <summary>The second class has a theta burst around 300 ms, which reaches each electrode a little later than the last.</summary>
    private static Dataset Evoked(int count) => Synthetic.Stimuli(
        3, count, 2, (label, t, channel) =>
            label * 30 * Synthetic.Bump(t, 0.3 + (0.03 * channel), 0.1) * Math.Cos(2 * Math.PI * 6 * (t - 0.3 - (0.03 * channel))));
}
