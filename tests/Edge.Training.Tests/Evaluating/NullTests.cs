using Edge.Benchmarks.Studies;
using Edge.Training.Datasets;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;

namespace Edge.Training.Tests.Evaluating;

/// <summary>The quick version of `./build.sh bench null`.</summary>
public class NullTests
{
    [Theory]
    [InlineData("svm-rbf", 6)]
    [InlineData("svm-rbf", 4)]
    [InlineData("lda", 4)]
    [InlineData("lda", 6)]
    public void RandomGroupsOfPeopleWhoAreEasyToRecogniseAreNotToldApart(string recipe, int firstGroup)
    {
        Dataset cohort = new("cohort", [.. Enumerable.Range(0, 12).Select(Person)]);
        var options = new StudyOptions { Hop = 1 };

        AssertNotFooled(recipe, new NullDesign("groups", [cohort], options, NullDesign.TwoGroups(firstGroup)), 150);
    }

    [SkippableTheory]
    [InlineData("granger-svm", 10)]
    [InlineData("p300-lda", 6)]
    public void RandomGroupsOfARealCohortAreNotToldApart(string recipe, int firstGroup)
    {
        Dataset cohort = DatasetFile.Open(Repository.PublicData("working-memory-cohort"));
        var options = new StudyOptions { Events = "first", Channels = ["F3", "C3", "C4", "O1"] };

        AssertNotFooled(recipe, new NullDesign("groups", [cohort], options, NullDesign.TwoGroups(firstGroup)), 60);
    }

    [SkippableFact]
    public void RandomLabelsOnAPersonsRecordingsAreNotToldApart()
    {
        Dataset tasks = DatasetFile.Open(Repository.PublicData("mental-tasks"));
        Dataset[] people = [.. tasks.Entries.GroupBy(entry => entry.Subject).Take(3).Select(own => tasks with { Entries = [.. own] })];

        AssertNotFooled("lda", new NullDesign("recordings", people, new StudyOptions { Hop = 1 }, NullDesign.Shuffled), 60);
    }

    [SkippableFact]
    public void RandomLabelsAreNotToldApartByPeopleWhoBorrowFromEachOther()
    {
        const string Borrowing = """
            { "features": [{ "type": "log-power" }, { "type": "standardise" }],
              "classifier": { "type": "borrowed", "classifier": { "type": "lda" } } }
            """;
        Dataset tasks = DatasetFile.Open(Repository.PublicData("mental-tasks"));
        Dataset people = tasks with { Entries = [.. tasks.Entries.GroupBy(entry => entry.Subject).Take(6).SelectMany(own => own)] };

        AssertNotFooled(Borrowing, new NullDesign("borrowing", [people], new StudyOptions { Hop = 2 }, NullDesign.TwoOfEachRun), 60);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(1.5)]
    [InlineData(2)]
    public void IntervalsCoverAnEffectOfKnownSize(double effect)
    {
        var like = Synthetic.Tasks(runs: 1, seconds: 2).Study("lda").Set.FrontEnd;

        Assert.All(CoverageDesign.All, design => Assert.InRange(CoverageStudy.Run(design, effect, 200, like, new Work()).Coverage, 0.9, 1));
    }

    private static void AssertNotFooled(string recipe, NullDesign design, int draws)
    {
        Recipe chosen = recipe.StartsWith('{') ? RecipeBook.Parse(recipe, "inline") : RecipeBook.Load(recipe);
        NullDraw[] results = NullStudy.Batches(chosen, design, draws, new Work()).First();
        Assert.InRange(results.Count(draw => draw.IsFalseVerdict), 0, 0.05 * draws);
        Assert.InRange(results.Average(draw => draw.Excess), -0.03, 0.03);
    }

    /// <summary>Someone with a rhythm of their own at every electrode.</summary>
    private static DatasetEntry Person(int number)
    {
        var random = new Random(number);
        double[] hertz = [.. Synthetic.Electrodes.Select(_ => 2 + (20 * random.NextDouble()))];
        return new DatasetEntry($"p{number}", $"p{number}", "1", "1", $"{number % 2}", () =>
            Synthetic.Record(8, number, (t, channel) => 10 * Math.Sin(2 * Math.PI * hertz[channel] * t)));
    }
}
