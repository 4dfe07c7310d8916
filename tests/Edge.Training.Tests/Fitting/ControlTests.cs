using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Kernels;
using Edge.Core.Models;
using Edge.Core.Stages;
using Edge.Recordings;
using Edge.Training.Classifiers;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Recipes;
using Edge.Training.Steps;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Fitting;

/// <summary>Flicker, imagery, kernels, commands and the choice of electrodes, on synthetic data whose answer is known.</summary>
public class ControlTests
{
    private static readonly double[] Flicker = [0, 11, 14.5];

    [Fact]
    public void CommonSpatialPatternsMatchMne()
    {
        var reference = new Reference("Edge.Training.Tests", "csp");
        ReadOnlyMemory<float>[] epochs = reference.Rows("input", 40 * 5);
        (Flow features, FitContext context) = Synthetic.Features(epochs, reference.Integers("labels"));
        var signal = new Table(new Shape(40, 5), epochs.Length, i => epochs[i]);
        var flow = new Flow(signal, [], features.Layout with { Kind = DataKind.Signal }, new Chain(signal.Shape), []);

        Flow result = flow.Through([new CspStep(), new LogPowerStep()], context with { Folds = [] });

        Close.All(reference["features"], result.Table.Rows(context.Rows).SelectMany(row => row.ToArray()), 1e-3);
    }

    [Fact]
    public void AutoFindsFlickerAndItsFrequenciesWithoutBeingTold()
    {
        Study study = Looks(["rest", "up", "down"]).Study("auto");
        FitResult fit = ModelFitter.Fit(study, study.Set, study.Set.All, SplitKind.Run, new Work());

        Assert.Contains(new ChosenRecipe("ssvep"), fit.Findings);
        string lines = fit.Findings.OfType<Choice>().First(choice => choice.Title.StartsWith("Lines", StringComparison.Ordinal)).Value;
        Assert.StartsWith("14.5, 29, ", lines);
        Assert.EndsWith("11, 22 Hz", lines);
    }

    [Fact]
    public void CommandsKeepToTheirFalseRateOnHeldOutRuns()
    {
        var options = new StudyOptions { Commands = new CommandOptions(1, null, []), Hop = 0.5 };
        Study study = Looks(["rest", "11Hz", "14.5Hz"], cycles: 6).Study("auto", options);
        CommandScore score = new CrossValidation(study).Run(new Work()).Commands!;

        Assert.Equal((2, 36), (score.Choices, score.Attempts.Length));
        Assert.InRange(score.Count(CommandOutcome.Right), 32, 36);
        Assert.Equal(1.8, score.IdleMinutes, 0.2);
        Assert.InRange(score.FalsePerMinute!.Value, 0, 2);
        Assert.InRange(score.MedianSeconds!.Value, 1, 4);
    }

    [Fact]
    public void AnOddballModelChoosesTheItemWhoseFlashesEvokeTheResponse()
    {
        Dataset data = Synthetic.Stimuli(3, 60, 2, (label, t, _) => label * 5 * Synthetic.Bump(t, 0.3, 0.05));
        var options = new StudyOptions { Commands = new CommandOptions(0.5, "0", ["a", "b", "c"]) };
        Evaluation evaluation = new CrossValidation(data.Study("xdawn", options)).Run(new Work());
        Model model = evaluation.Folds[0].FitResult.Model;
        Marker[] flashes = [.. Enumerable.Range(0, 18).Select(i => new Marker(i + 1, 0, model.Commands[i % 3]))];

        List<string> commands = Commands(
            model, Synthetic.Record(21, 9, (t, _) => (int)t % 3 == 2 ? 5 * Synthetic.Bump(t % 1, 0.3, 0.05) : 0, flashes));

        Assert.Equal(["b"], commands.Distinct());
        Assert.True(evaluation.Commands!.IsSimulated);
        Assert.InRange(evaluation.Commands.Count(CommandOutcome.Right), 0.8 * evaluation.Commands.Attempts.Length, 100);
    }

    [Fact]
    public void AFlickerModelNeedsNoRecording()
    {
        var options = new StudyOptions { Flicker = Flicker[1..], Channels = Synthetic.Electrodes };
        Model model = UntrainedFlickerModel.Make(RecipeBook.Load("ssvep"), options);

        Assert.Equal(["11Hz", "14.5Hz", "rest"], model.Classes);
        Assert.Equal(["14.5Hz"], Commands(model, Synthetic.Record(12, 1, (t, channel) => Response(14.5, t, channel))).Distinct());
        Assert.InRange(Commands(model, Synthetic.Record(600, 2, (_, _) => 0)).Count, 0, 10);
    }

    [Fact]
    public void TheBestElectrodesAreTheOnesThatCarryTheClasses()
    {
        // Only the first two electrodes differ between these classes.
        Evaluation evaluation =
            new CrossValidation(Synthetic.Tasks(amplitude: 3).Study("tangent", new StudyOptions { BestChannels = 2 })).Run(new Work());
        ChannelCount[] curve = ChannelCurve.Of(evaluation, new Work());

        Assert.All(evaluation.Folds, fold => Assert.Equal(["Fz", "C3"], fold.FitResult.Model.Channels));
        Assert.Equal([1, 2, 3, 4], curve.Select(point => point.Count));
        Assert.Equal(evaluation.BalancedAccuracy, curve[1].BalancedAccuracy);
    }

    [Fact]
    public void SimpleMklWeighsTheRbfKernelOfTheGroupThatNoLineSeparates()
    {
        ReadOnlyMemory<float>[] points = Synthetic.Points(300, 6, seed: 1);
        int[] labels = [.. points.Select(point => point.Span[2] * point.Span[3] > 0 ? 1 : 0)];
        (Flow flow, FitContext context) = Synthetic.Features(points, labels);
        flow = flow with { Layout = flow.Layout with { Groups = [("a", 0, 2), ("b", 2, 4), ("c", 4, 6)] } };

        Fitted fitted = new GroupMklClassifier { Trust = 1, C = 10, Gamma = 1 }.Fit(flow, context)!;

        Shares weights = Assert.Single(context.Findings.OfType<Shares>());
        Assert.Equal("RBF, b", weights.Names[weights.Values.IndexOfMax(weight => weight)]);
        Assert.InRange(context.Accuracy(fitted.HeldOut), 0.85, 1);
        Close.All(Table.Apply(fitted.Stage, points[0].Span), Table.Apply(LinearMerger.Simplify(fitted.Stage), points[0].Span), 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheDefaultIsSmallAndHasSupportVectorsExceptForARestingCohort(bool cohort)
    {
        Study study = (cohort ? Synthetic.Cohort(8) : Synthetic.Tasks(seconds: 30, amplitude: 1)).Study("auto");
        Model model = ModelFitter.Fit(study, study.Set, study.Set.All, cohort ? SplitKind.Subject : SplitKind.Run, new Work()).Model;

        Assert.Equal(!cohort, model.Pipeline.Leaves().OfType<KernelMachine>().Any());
        Assert.InRange(ModelFile.ToBytes(model).Length, 0, 64_000);
    }

    [Theory]
    [InlineData("--idle: no class is named like 'rest'")]
    [InlineData("--best-channels: asks for 5 of 4")]
    [InlineData("--flicker: lda does not look for flicker")]
    [InlineData("--recentre: mixes all the electrodes")]
    [InlineData("--spare-electrodes: would leave none")]
    public void AnOptionThatCannotBeMetIsRefused(string message)
    {
        StudyOptions options = message.Split(':')[0] switch
        {
            "--idle" => new() { Commands = new CommandOptions(1, null, []) },
            "--best-channels" => new() { BestChannels = 5 },
            "--flicker" => new() { Flicker = [10] },
            "--recentre" => new() { Recentre = 60, SpareElectrodes = 1 },
            _ => new() { SpareElectrodes = 4 },
        };

        Assert.StartsWith(message, Assert.Throws<InputException>(() => Synthetic.Tasks().Study("lda", options)).Message);
    }

    private static double Response(double hertz, double t, int channel) =>
        channel < 2 ? 0 : (1.5 * Math.Sin(Math.Tau * hertz * t)) + Math.Sin(2 * Math.Tau * hertz * t);

    /// <summary>Three runs of six-second looks at nothing, and at two flickers, in turn.</summary>
    private static Dataset Looks(string[] names, int cycles = 3) => new(
        "looks",
        [
            .. Enumerable.Range(0, 3).Select(run => new DatasetEntry($"run{run}", "s0", "1", $"{run}", null, () => Synthetic.Record(
                18 * cycles,
                run,
                (t, channel) => Response(Flicker[(int)(t / 6) % 3], t, channel),
                [.. Enumerable.Range(0, 3 * cycles).Select(i => new Marker(6 * i, 6, names[i % 3]))]))),
        ]);

    private static List<string> Commands(Model model, Recording recording)
    {
        List<string> commands = [];
        var decoder = new Decoder(model, RecordingPlayer.Inputs(recording), recording.Rate, decision =>
        {
            if (decision.Command is not null)
            {
                commands.Add(decision.Command);
            }
        });
        RecordingPlayer.Play(recording, decoder.Windows);
        return commands;
    }
}
