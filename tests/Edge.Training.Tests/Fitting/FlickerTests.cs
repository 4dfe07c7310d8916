using System.Numerics;
using CsCheck;
using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Recipes;
using Edge.Training.Solvers;
using Edge.Training.Windows;
using MathNet.Numerics.Distributions;

namespace Edge.Training.Tests.Fitting;

/// <summary>Flicker trials and looks, on synthetic data whose answer is known.</summary>
public class FlickerTests
{
    private static readonly string[] Keys =
        [.. from hertz in (int[])[8, 11, 14] from degrees in (int[])[0, 90, 180, 270] select $"{hertz}Hz-{degrees}"];
    private static readonly StudyOptions Sure = new() { MaxError = 0.1 };

    [Fact]
    public void TheWhitenerMatchesScikitLearn()
    {
        var reference = new Reference("Edge.Training.Tests", "whitening");

        Close.All(reference["whitener"], Autoregression.Whitener([.. reference.Floats("trials").Chunk(120)], 3, 2).ToRowMajorArray(), 5e-3);
    }

    [Theory]
    [InlineData(300, 19)]
    [InlineData(1000, 3)]
    [InlineData(128, 1)]
    public void SixTrialsATargetServeAnyCapAndRate(int rate, int channels)
    {
        Study study = new Cap(Keys) { Rate = rate, Channels = channels }.Runs().Study("auto", Sure);

        Evaluation evaluation = new CrossValidation(study).Run(new Work());

        Assert.InRange(evaluation.BalancedAccuracy, 0.9, 1);
        Assert.InRange(evaluation.Answers.Share, 0.7, 1);
        Assert.InRange(evaluation.Answers.Accuracy!.Value, 0.9, 1);
        CommandScore score = evaluation.Commands!;
        Assert.InRange(score.MeanSeconds, 0.35, 1.1);
        Assert.Equal(60 * evaluation.Answers.Share / (score.MeanSeconds + 0.5), score.SelectionsPerMinute, 1e-6);
        Assert.Equal(score.BitsPerMinute, evaluation.BitsPerMinute);
    }

    [Theory]
    [InlineData(0, true, 0.6)]
    [InlineData(0.2, true, 0.6)]
    [InlineData(0, false, 1.1)]
    public void TargetsLendTheirResponseWhereItAgreesAndLoseNothingWhereItDoesNot(double offset, bool agrees, double maxError)
    {
        // Four phases on each of eight frequencies, or frequencies a little apart. The response is 0.12 s late, and as strong as the noise.
        var random = new Random(1);
        double[] hertz = [.. Enumerable.Range(0, 32).Select(k => 8 + (k / 4) + (k % 4 * offset))];
        Complex[][] truths =
        [
            .. Enumerable.Range(0, 4).Select(_ => Array.ConvertAll(
                hertz, one => Complex.FromPolarCoordinates(1, Math.Tau * (agrees ? -0.12 * one : random.NextDouble())))),
        ];
        Complex[][] seen = [.. truths.Select(truth => Array.ConvertAll(truth, one => one + new Complex(Noise(), Noise())))];

        Complex[][] lent = new LineSharing(hertz).Smooth(seen, [1, 1, 1, 1]);

        // Alone, the best estimate of each is half of what was seen.
        Assert.InRange(Error(lent.SelectMany(own => own)) / Error(seen.SelectMany(own => own).Select(one => one / 2)), 0, maxError);

        double Noise() => Normal.Sample(random, 0, Math.Sqrt(0.5));

        double Error(IEnumerable<Complex> found) =>
            found.Zip(truths.SelectMany(own => own), (one, truth) => Math.Pow((one - truth).Magnitude, 2)).Sum();
    }

    [Theory]
    [InlineData(false, "--false-per-minute: does nothing here")]
    [InlineData(true, "--repeat: does nothing here")]
    public void TheOptionsOfGatheredCommandsAreRefusedForTrials(bool repeats, string message)
    {
        var options = new StudyOptions { Commands = CommandOptions.Usual with { Repeats = repeats } };

        Assert.StartsWith(message, Assert.Throws<InputException>(() => new Cap(["8Hz", "9Hz"]).Runs().Study("auto", options)).Message);
    }

    [Fact]
    public void EachTriggerGetsOneDecisionAndOnlyALookGetsAKey()
    {
        var cap = new Cap(Keys) { Marker = "trigger" };
        Model model = Fit(new Cap(Keys).Runs(), Sure).Model;

        List<Told> looks = Decisions(model, cap.Run(9));

        Assert.Equal(cap.Order(9).Length, looks.Count);
        Assert.InRange(looks.Zip(cap.Order(9)).Count(pair => pair.First.Command == pair.Second), 22, 24);
        Assert.Contains(looks, look => look.Seconds < 0.7);
        foreach (Cap resting in (Cap[])[cap with { Microvolts = 0 }, cap with { Microvolts = 0, Alpha = 12 }])
        {
            List<Told> rests = Decisions(model, resting.Run(9));
            Assert.Equal(looks.Count, rests.Count(rest => rest.Status != DecisionStatus.BadSignal));
            Assert.InRange(rests.Count(rest => rest.Command is not null), 0, 1);
        }
    }

    [Theory]
    [InlineData(250)]
    [InlineData(500)]
    public void NoSampleAfterTheWindowIsReadAndNoDecisionComesBeforeItIsDue(int rate)
    {
        var cap = new Cap(Keys) { Rate = rate, Microvolts = 2 };
        Model model = Fit(cap.Runs(), Sure with { Window = 0.9 }).Model;
        using Recording recording = cap.Run(9);
        float[] frames = new float[recording.Samples * cap.Channels];
        recording.Read(0, frames);
        long pushed = 0, due = 0;
        List<double> used = [];
        var decoder = new Decoder(model, RecordingPlayer.Inputs(recording), rate, decision =>
        {
            Assert.InRange(pushed, due, long.MaxValue);
            used.Add(((double)pushed / rate) - decision.EventTime);
        });
        Assert.All(recording.Events, marker => Assert.True(decoder.Mark(marker.Label, (long)Math.Round(marker.Onset * rate))));

        for (; pushed < recording.Samples; pushed++)
        {
            due = decoder.Windows.NextDue;
            decoder.Push(frames.AsSpan((int)pushed * cap.Channels, cap.Channels));
        }

        Assert.Equal(recording.Events.Count, used.Count);
        Assert.InRange(used.Max(), 0.88, 0.9);
    }

    [Fact]
    public void TrialsThatLoseTheirPhaseAreToldApartByFrequency()
    {
        Dataset data = new Cap(["20Hz", "30Hz"]) { Jitter = 0.1, Repeats = 8, Duration = 0 }.Runs();

        Evaluation evaluation = new CrossValidation(data.Study("auto")).Run(new Work());

        Assert.InRange(evaluation.BalancedAccuracy, 0.95, 1);
        Assert.InRange(evaluation.Answers.Share, 0.9, 1);
        Assert.Contains(evaluation.Folds[0].FitResult.Findings, finding => finding is LeftOut);
    }

    [Theory]
    [InlineData("20Hz,30Hz", 0, 3.5, false)]
    [InlineData("20Hz,30Hz", 0, 2, true)]
    [InlineData("left 8Hz,right 12Hz", 1.2, 6, true)]
    [InlineData("8Hz-0,8Hz-180", 4, 6, true)]
    [InlineData("13Hz,rest", 4, 6, false)]
    public void ClassesNamedAsFrequenciesAreFlickerHoweverTheyAreMarked(string names, double duration, double spacing, bool areTrials)
    {
        Study study = new Cap(names.Split(',')) { Duration = duration, Spacing = spacing }.Runs().Study("auto");

        Assert.Equal((areTrials ? "templates" : "ssvep", areTrials), (study.Recipe.Use, study.Everyone.FrontEnd.Epochs is not null));
    }

    [Fact]
    public void TheFirstBandHoldsEveryTarget() => Property.Check(Gen.Select(Gen.Int[30, 220], Gen.Int[221, 470]), pair =>
    {
        var options = new StudyOptions { Flicker = [pair.Item1 / 10.0, pair.Item2 / 10.0], Channels = Synthetic.Electrodes };

        Band band = UntrainedFlickerModel.Make(RecipeBook.Load("ssvep"), options).FrontEnd.Bands[0];

        Assert.All(options.Flicker, hertz => Assert.InRange(hertz, band.Low + 1.9, band.High - 1.9));
    }, cases: 20);

    [Theory]
    [InlineData(50, Mains.Fifty)]
    [InlineData(60, Mains.Sixty)]
    [InlineData(0, Mains.Both)]
    internal void OnlyTheHumThatShowsIsRemoved(double hertz, Mains expected) =>
        Assert.Equal(expected, new Cap(["10Hz", "12Hz"]) { Hum = hertz }.Runs().Study("auto").Everyone.FrontEnd.Mains);

    [Fact]
    public void ABudgetAndASpareElectrodeKeepTheKeys()
    {
        var cap = new Cap(Keys) { Channels = 6 };
        int whole = ModelFile.ToBytes(Fit(cap.Runs(), Sure).Model).Length;

        Model small = Fit(cap.Runs(), Sure with { Budget = new Budget(whole * 2 / 3) }).Model;
        Model spared = Fit(cap.Runs(), Sure with { SpareElectrodes = 1 }).Model;

        Assert.InRange(ModelFile.ToBytes(small).Length, 0, whole * 2 / 3);
        Assert.InRange(Right(small, cap), 22, 24);
        Assert.InRange(Right(spared, cap with { Dead = 2 }), 22, 24);

        static int Right(Model model, Cap worn) =>
            Decisions(model, worn.Run(9)).Zip(worn.Order(9)).Count(pair => pair.First.Command == pair.Second);
    }

    [Theory]
    [InlineData("11Hz,14Hz,rest")]
    [InlineData("11Hz,14Hz")]
    public void ACalibratedModelGivesOneCommandForEachLookAndNoneAtRest(string names)
    {
        // A stronger response would make rest so unlike the looks that it is refused as an unfamiliar signal.
        var cap = new Cap(names.Split(',')) { Duration = 6, Spacing = 10, Repeats = 3, Rate = 128, Microvolts = 2 };
        Model model = Fit(cap.Runs(), new StudyOptions()).Model;
        Model repeating = Fit(cap.Runs(), new StudyOptions { Commands = CommandOptions.Usual with { Repeats = true } }).Model;

        Assert.Equal(cap.Order(9).Where(name => name != "rest"), Commands(model, cap));
        Assert.InRange(Commands(model, cap with { Microvolts = 0 }).Length, 0, 1);
        Assert.InRange(Commands(repeating, cap).Length, 9, 24);

        static string[] Commands(Model model, Cap worn) => [.. Decisions(model, worn.Run(9)).Select(one => one.Command).OfType<string>()];
    }

    [Fact]
    public void EveryCommandThatTheDeviceSendsIsCountedAndThePausesWithIt()
    {
        var cap = new Cap(["11Hz", "14Hz", "rest"]) { Duration = 6, Spacing = 8, Repeats = 3, Rate = 128 };
        Evaluation evaluation = new CrossValidation(cap.Runs().Study("auto")).Run(new Work());

        // As a model of 1.1 does, these repeat a command while a look lasts.
        FoldResult[] folds =
            [.. evaluation.Folds.Select(fold => fold with { FitResult = new FitResult(Repeating(fold.FitResult.Model), []) })];
        CommandScore score = CommandScore.Of(folds)!, once = evaluation.Commands!;

        Assert.Equal(8, once.MeanSeconds + once.PauseSeconds, 0.1);
        Assert.Equal(Sent(evaluation.Folds), once.Sent);
        Assert.InRange(Sent(folds), once.Sent + 10, 100);
        Assert.Equal(once.Count(CommandOutcome.Right), score.Count(CommandOutcome.Right), 2.0);

        int Sent(FoldResult[] all) =>
            all.Index().Sum(fold => Decisions(fold.Item.FitResult.Model, cap.Run(fold.Index)).Count(one => one.Command is not null));

        static Model Repeating(Model model) => model.With(rule: model.Rule with { Commands = model.Rule.Commands! with { Release = 0 } });
    }

    private static FitResult Fit(Dataset data, StudyOptions options)
    {
        Study study = data.Study("auto", options);
        return ModelFitter.Fit(study, study.Set, study.Set.All, SplitKind.Run, new Work());
    }

    private static List<Told> Decisions(Model model, Recording recording)
    {
        List<Told> told = [];
        var decoder = new Decoder(model, RecordingPlayer.Inputs(recording), recording.Rate, one =>
            told.Add(new Told(one.Status, one.Command, one.Time - one.EventTime)));
        RecordingPlayer.Play(recording, decoder.Windows);
        return told;
    }

    private sealed record Told(DecisionStatus Status, string? Command, double Seconds);

    /// <summary>Runs of shuffled looks. The response follows its target 0.1 s late, with a harmonic, in partly shared noise.</summary>
    private sealed record Cap(string[] Targets)
    {
        public int Rate { get; init; } = 250;

        public int Channels { get; init; } = 4;

        public int Repeats { get; init; } = 2;

        public double Duration { get; init; } = 1.2;

        public double Spacing { get; init; } = 2;

        public double Microvolts { get; init; } = 4;

        /// <summary>The most seconds by which a marker is early.</summary>
        public double Jitter { get; init; }

        public double Alpha { get; init; }

        public double Hum { get; init; }

        public int Dead { get; init; } = -1;

        public string? Marker { get; init; }

        public Dataset Runs(int count = 3) => new(
            "looks",
            [.. Enumerable.Range(0, count).Select(run => new DatasetEntry($"run{run}", "s0", "1", $"{run}", null, () => Run(run)))]);

        public string[] Order(int run) =>
            [.. new Random(run).Permutation(Repeats * Targets.Length).Select(i => Targets[i % Targets.Length])];

        public MemoryRecording Run(int run)
        {
            string[] order = Order(run);
            var random = new Random(run);
            double[] onsets = [.. order.Select((_, i) => ((i + 1) * Spacing) + (Jitter * random.NextDouble()))];
            FlickerTarget?[] targets = Array.ConvertAll(order, name => FlickerNames.Parse(name));
            var noise = new Normal(0, 5 * Math.Sqrt(Rate / 250.0), random);
            float[] values = new float[(int)((order.Length + 1.5) * Spacing * Rate) * Channels];
            for (int at = 0; at < values.Length; at += Channels)
            {
                double t = (double)(at / Channels) / Rate, shared = noise.Sample() + (20 * Math.Sin(Math.Tau * Hum * t));
                int look = Math.Clamp((int)(t / Spacing) - 1, 0, order.Length - 1);
                double source = Response(targets[look], t - onsets[look] - 0.1) + (Alpha * Math.Sin(Math.Tau * 10.9 * t));
                for (int c = 0; c < Channels; c++)
                {
                    values[at + c] = c == Dead ? 0 : (float)(noise.Sample() + shared + (source * Math.Cos(c)));
                }
            }

            return new MemoryRecording(
                "synthetic", Rate, [.. Enumerable.Range(1, Channels).Select(c => new Channel($"E{c}"))], values,
                [.. order.Select((name, i) => new Marker((i + 1) * Spacing, Duration, Marker ?? name))]);
        }

        private double Response(FlickerTarget? target, double since)
        {
            double angle = (Math.Tau * (target?.Hertz ?? 0) * since) + (target?.Radians ?? 0);
            double end = Duration > 0 ? Duration : Spacing - 0.5;
            return since < 0 || since > end ? 0 : Microvolts * (Math.Sin(angle) + (0.5 * Math.Sin(2 * angle)));
        }
    }
}
