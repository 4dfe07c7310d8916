using Edge.Core.Models;
using Edge.Training.Classifiers;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Recipes;

public class AutoTests
{
    [Fact]
    public void ItFitsOneScreen() => Assert.InRange(RecipeBook.Text("auto").TrimEnd().Split('\n').Length, 1, 24);

    [Fact]
    public void ItSaysWhatItChoseAndWhatItLeftOut()
    {
        FitResult fit = Fit(Synthetic.Tasks().Study("auto"));

        Assert.Equal([new ChosenRecipe("rhythms")], fit.Findings.OfType<ChosenRecipe>());
        Assert.Equal(
            [
                "imagery: no better on the training data",
                "ssvep: no better on the training data",
                "other people: there is nobody else to borrow from",
            ],
            fit.Findings.OfType<LeftOut>().Select(left => left.Value));
    }

    [Theory]
    [InlineData("rhythms")]
    [InlineData("evoked")]
    [InlineData("resting")]
    public void WhatItChoosesGivesTheSameScoresAlone(string recipe)
    {
        Dataset data = recipe switch
        {
            "rhythms" => Synthetic.Tasks(),
            "evoked" => Synthetic.Stimuli(3, 24, 2, (label, t, _) => 20 * label * Synthetic.Bump(t, 0.3, 0.05)),
            _ => Synthetic.Cohort(8),
        };
        Study study = data.Study("auto");
        FitResult auto = Fit(study), alone = Fit(data.Study(recipe));

        Assert.Contains(new ChosenRecipe(recipe), auto.Findings);
        Assert.Equal(Scores(alone.Model), Scores(auto.Model));

        float[] Scores(Model model) => Table.Apply(model.Pipeline, study.Set.Windows[0].Span);
    }

    [Theory]
    [InlineData("rhythms")]
    [InlineData("imagery")]
    public void WhicheverRecipeIsChosenRecentringReachesTheScores(string chosen)
    {
        Recipe recipe = RecipeBook.Parse(RecipeBook.Text("recentred").Replace("\"imagery\", \"rhythms\", \"ssvep\"", $"\"{chosen}\""), "x");
        Study study = Synthetic.Tasks(hertz: 10).Study(recipe);
        Model model = Fit(study).Model;
        float[] window = study.Set.Windows[20].ToArray(), scores = Table.Apply(model.Pipeline, window);

        int recentredColumn = model.FrontEnd.Recentre!.FirstBand * Synthetic.Electrodes.Length;
        for (int at = recentredColumn; at < window.Length; at += study.Set.Windows.Shape.Columns)
        {
            window[at] *= 3;
        }

        Assert.NotEqual(scores, Table.Apply(model.Pipeline, window));
    }

    [Fact]
    public void WithRecentringItUsesTheRecentredRecipe() =>
        Assert.Equal("recentred", Synthetic.Tasks().Study("auto", new StudyOptions { Recentre = 20 }).Recipe.Use);

    [Fact]
    public void TheDefaultAsAReleasePrintedItStillLearns() => Assert.InRange(
        new CrossValidation(Synthetic.Tasks().Study(Released("auto"))).Run(new Work()).BalancedAccuracy, 0.95, 1);

    [Fact]
    public void KeysKeepTheirReleasedSpellings()
    {
        Recipe recipe = Released("apen-ifwsvm");

        Assert.Equal((4000, 500.0), (recipe.MaxSamples, Assert.IsType<ImmuneClassifier>(recipe.Classifier).MaxC));
        Assert.Equal(3000, Released("granger-mkl").MaxSamples);
    }

    private static Recipe Released(string name) =>
        RecipeBook.Load(Repository.PathOf($"tests/Edge.Training.Tests/Recipes/Released/{name}-1.1.jsonc"));

    private static FitResult Fit(Study study) =>
        ModelFitter.Fit(study, study.Set, study.Set.All, study.Set.IsCohort ? SplitKind.Subject : SplitKind.Run, new Work());
}
