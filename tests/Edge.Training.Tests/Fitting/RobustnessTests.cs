using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Fitting;

public class RobustnessTests
{
    [Fact]
    public void ScoringRefusesTheWindowsThatTheDeviceDoes()
    {
        Dataset usual = Synthetic.Tasks(runs: 2);
        DatasetEntry strange = Synthetic.Task(0, 2, 0) with
        {
            Open = () => Synthetic.Record(12, 5, (t, _) => t is > 4 and < 8 ? 25 * Math.Sin(Math.Tau * 2 * t) : 0),
        };
        Study study = (usual with { Entries = [.. usual.Entries, strange] }).Study("lda");
        ILookup<bool, int> isStrange = study.Set.All.ToLookup(i => study.Set.Trials[i].Run == "2");
        Model model = ModelFitter.Fit(study, study.Set, [.. isStrange[false]], SplitKind.Run, new Work()).Model;
        Trial[] scored = study.Set.As(model).Trials;
        List<SignalFault> device = [];

        DeviceReplay.Play(model, study.Set.Recordings[^1], decision => device.Add(decision.Fault));

        Assert.Equal(device, isStrange[true].Select(i => scored[i].Fault));
        Assert.Equal([SignalFault.None, SignalFault.UnfamiliarSpectrum], device.Distinct());
    }

    [Fact]
    public void ARecipeCanTurnTheRefusalOff()
    {
        Recipe recipe = RecipeBook.Load("lda");

        Assert.NotNull(Fit(Synthetic.Tasks().Study(recipe)).Model.FrontEnd.Limits.Familiar);
        recipe = recipe with { Signal = recipe.Signal with { RefuseUnfamiliar = false } };
        Assert.Null(Fit(Synthetic.Tasks().Study(recipe)).Model.FrontEnd.Limits.Familiar);
    }

    [Fact]
    public void ARareClassThatIsLoudByNatureIsNeitherRefusedNorSilenced()
    {
        DatasetEntry[] entries =
        [
            .. Enumerable.Range(0, 3).SelectMany(run => (DatasetEntry[])
                [Synthetic.Task(0, run, 0, seconds: 50, amplitude: 0), Synthetic.Task(0, run, 1, seconds: 3, amplitude: 100)]),
        ];

        Evaluation evaluation = new CrossValidation(new Dataset("rare", entries).Study("rhythms")).Run(new Work());

        Assert.Equal(0, evaluation.Answers.BadSignal);
        Assert.InRange(evaluation.BalancedAccuracy, 0.99, 1);
    }

    [Fact]
    public void AnArtefactInOneBandLeavesTheOthersToDecide()
    {
        Study study = Synthetic.Tasks(hertz: 10).Study("rhythms");
        Model model = Fit(study).Model;
        int columns = study.Set.Windows.Shape.Columns;

        Assert.All(study.Set.All.Evenly(20), i =>
        {
            Assert.Equal(Scores(i, 30), Scores(i, 300));
            Assert.Equal(study.Set.Trials[i].Class, Calibration.Leader(Scores(i, 300)));
        });

        // The first column is the first electrode's slowest band.
        float[] Scores(int row, float swing) => Table.Apply(
            model.Pipeline,
            [.. study.Set.Windows[row].ToArray().Select((value, at) => at % columns == 0 ? swing * MathF.Sin(at / 200f) : value)]);
    }

    [Theory]
    [InlineData(true, "left", "right")]
    [InlineData(true, "rest", "Right hand", "Left hand")]
    [InlineData(false, "left hand", "right foot")]
    [InlineData(false, "left", "rest")]
    public void SidesAreToldByName(bool expected, params string[] classes) => Assert.Equal(expected, SidedNames.HasPair(classes));

    [Fact]
    public void AMirroredClassifierIgnoresWhatBothSidesShare()
    {
        const string Recipe = """
            {
              "features": [{ "type": "covariance" }, { "type": "tangent" }],
              "classifier": { "type": "mirrored", "classifier": { "type": "logistic", "c": 1 } }
            }
            """;

        // Electrode 0 is Fz, on the midline; 1 and 2 are C3 and C4.
        Assert.InRange(new CrossValidation(Sided(2, 1).Study(Recipe)).Run(new Work()).BalancedAccuracy, 0.95, 1);
        Assert.Contains(DataCase.LeftRightWindows, Sided(2, 1).Study("auto").Recipe.When);
        Model model = Fit(Sided(0, 1).Study(Recipe)).Model;
        var weights = Assert.IsType<Core.Scoring.Linear>(model.Pipeline.Leaves().Last());

        // The triangle's entries 0, 4 and 7 are the powers of Fz, C3 and C4.
        Assert.Equal((0, -weights.Weight(4, 0)), (weights.Weight(0, 0), weights.Weight(7, 0)));

        static Dataset Sided(int left, int right) => new(
            "sided",
            [
                .. Enumerable.Range(0, 3).SelectMany(run => (DatasetEntry[])
                    [Synthetic.Task(0, run, left) with { Label = "left" }, Synthetic.Task(0, run, right) with { Label = "right" }]),
            ]);
    }

    private static FitResult Fit(Study study) => ModelFitter.Fit(study, study.Set, study.Set.All, SplitKind.Run, new Work());
}
