using Edge.Core;
using Edge.Core.Signal;
using Edge.Training.Classifiers;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;

namespace Edge.Training.Tests.Recipes;

public class RecipeFileTests
{
    [Theory]
    [InlineData("""{"classifer": {"type": "lda"}}""", "unknown key \"classifer\". Its keys are name, description, signal")]
    [InlineData("""{"classifier": {"type": "svm", "full": {"cost": 1}}}""", "recipe.classifier.full has the unknown key \"cost\"")]
    [InlineData("""{"classifier": {"type": "forest"}}""", "recipe.classifier.type is \"forest\". Make it one of borrowed, ")]
    [InlineData("""{"classifier": {"type": "svm", "c": [1, -1]}}""", "recipe.classifier.c[1] is -1. Make it a number from")]
    [InlineData("""{"classifier": {"type": "svm", "c": 1, "C": 2}}""", "twice")]
    [InlineData("""{"classifier": {"type": "fusion"}}""", "recipe.classifier has no \"members\"")]
    [InlineData("""{"signal": {"mains": 55}, "classifier": {"type": "lda"}}""", "one of off, 50, 60, both")]
    [InlineData("""{"maxSamples": 50, "mostSamples": 60, "classifier": {"type": "lda"}}""", "They are one setting")]
    [InlineData("""{"classifier": {"type": "choice"}}""", "nothing to choose among")]
    [InlineData(
        """{"features": [{"type": "log-power"}], "classifier": {"type": "borrowed", "classifier": {"type": "lda"}}}""", "nobody else")]
    [InlineData("""{"features": []}""", "has no \"classifier\"")]
    [InlineData("{\n\"name\": x}", "not valid JSON at line 2")]
    [InlineData(
        """{"features": [{"type": "tangent"}], "classifier": {"type": "lda"}}""", "'tangent' needs a covariance, but is given a signal")]
    [InlineData("""{"classifier": {"type": "lda"}}""", "'lda' needs features")]
    [InlineData("""{"signal": {"bands": [[8, 4]]}, "classifier": {"type": "lda"}}""", "[8, 4] is not a band")]
    public void AMistakeIsNamedWithItsFix(string text, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => TrainedModel.Train(Synthetic.Tasks().Study(text), new Work())).Message);

    [Fact]
    public void CommentsCaseAndTrailingCommasAreForgiven()
    {
        Recipe recipe = RecipeBook.Parse("""{ /* mine */ "Signal": {"MAINS": 50,}, "classifier": {"type": "SVM", "c": 3}, }""", "mine");
        Assert.Equal(Mains.Fifty, recipe.Signal.Mains);
        Assert.Equal([3], Assert.IsType<SvmClassifier>(recipe.Classifier).C);
    }

    [Fact]
    public void AFullSearchIsThePapers()
    {
        var classifier = Assert.IsType<Msvm2Classifier>(RecipeBook.Load("som-msvm2", fullSearch: true).Classifier);
        Assert.Equal(Enumerable.Range(-2, 15), classifier.Log2C);
        Assert.Equal(Enumerable.Range(-10, 15), classifier.Log2Gamma);
    }

    [Theory]
    [InlineData("""{"type": "mkl"}""")]
    [InlineData("""{"type": "msvm2"}""")]
    [InlineData("""{"type": "kernel-fusion", "steps": 3}""")]
    [InlineData("""{"type": "decision-fusion", "classifier": {"type": "qda"}}""")]
    public void FeaturesAndClassifiersCombineFreely(string classifier)
    {
        Study study = Synthetic.Tasks(classes: 3).Study($$"""
            {
              "signal": {"bands": [[4, 8], [8, 30]]},
              "features": [
                {"type": "join", "branches": [[{"type": "log-power"}],
                    [{"type": "bands", "to": 1}, {"type": "covariance"}, {"type": "tangent"}]]},
                {"type": "standardise"}
              ],
              "classifier": {{classifier}}
            }
            """);
        Assert.InRange(new CrossValidation(study).Run(new Work()).BalancedAccuracy, 0.95, 1);
    }

    [Fact]
    public void MutatedFilesEndInARecipeOrAClearError()
    {
        var random = new Random(1);
        int refused = 0;
        for (int attempt = 0; attempt < 3000; attempt++)
        {
            string text = RecipeBook.Text(RecipeBook.Names[attempt % RecipeBook.Names.Length]);
            int at = random.Next(text.Length), from = random.Next(text.Length - 8);
            Exception? failure = Record.Exception(() => RecipeBook.Parse(
                text[..at] + text[from..(from + random.Next(8))] + text[Math.Min(text.Length, at + random.Next(8))..], "mutant"));
            refused += failure is null ? 0 : 1;
            Assert.True(failure is null or InputException, $"{failure}");
        }

        Assert.InRange(refused, 1500, 2999);
    }
}
