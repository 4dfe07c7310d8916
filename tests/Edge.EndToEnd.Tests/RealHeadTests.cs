using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Recordings.Export;
using Edge.Recordings.Formats;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.EndToEnd.Tests;

/// <summary>What real headsets do to real EEG: hum, lost samples, other gains, and electrodes that come off.</summary>
public class RealHeadTests
{
    private const int Rate = 128;
    private static readonly string[] Tasks = ["relax", "arithmetic", "stroop", "mirror"];
    private static readonly Lazy<Model> Personal = new(() => Fit(People(1), new StudyOptions()));

    [SkippableTheory]
    [InlineData(50.25)]
    [InlineData(59.7)]
    public void WithFourHundredMicrovoltsOfWaveringHumNineWindowsInTenKeepTheirClass(double hertz) =>
        Assert.InRange(ShareUnchanged((frame, channel, value) => value + Hum((double)frame / Rate, channel, hertz)), 0.9, 1);

    [SkippableFact]
    public void WithASampleLostEverySecondNineteenWindowsInTwentyKeepTheirClass() =>
        Assert.InRange(ShareUnchanged((frame, _, value) => frame % Rate == 70 ? float.NaN : value), 0.95, 1);

    [SkippableFact]
    public void TheOpenBciSampleIsRefusedForItsBlinksAndClenchesButNotItsHum()
    {
        using Recording recording = RecordingFile.Open(
            Repository.PublicData("formats/openbci-gui-samples/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt"));
        string[] channels = [.. recording.Channels.Take(8).Select(channel => channel.Name)];
        Model model = UntrainedFlickerModel.Make(RecipeBook.Load("ssvep"), new() { Flicker = [10], Channels = channels, Window = 1 });
        List<SignalFault> faults = [];
        var decoder = new Decoder(model, RecordingPlayer.Inputs(recording), recording.Rate, decision => faults.Add(decision.Fault));

        RecordingPlayer.Play(recording, decoder.Windows);

        Assert.Equal([SignalFault.None, SignalFault.Blink, SignalFault.Muscle], faults.Distinct().Order());
        Assert.InRange(faults.Count(fault => fault == SignalFault.None), 0.5 * faults.Count, 0.9 * faults.Count);
    }

    [SkippableFact]
    public void EegAtTenTimesTheUsualSizeIsAnsweredWithANoteAndItsArtefactsAreStillRefused()
    {
        Study study = Prepare(People(4, gain: 10), "lda", new StudyOptions());
        Evaluation evaluation = new CrossValidation(study, SplitKind.Subject).Run(new Work());
        using var folder = new TempFolder();
        string model = folder.PathOf("loud.edge"), loud = folder.PathOf("loud.bdf");
        ModelFile.Save(evaluation.Folds[0].FitResult.Model, model);
        BdfExport.Write(People(1, gain: 10).Entries[0].Open(), loud);

        Assert.InRange(evaluation.Answers.BadSignalShare, 0, 0.05);
        Assert.Contains(study.Notes, note => note.Contains("times the usual size", StringComparison.Ordinal));
        Assert.All(["blink", "muscle", "lead-off:C3", "rail:C3", "dropout"], fault => Assert.All(
            Programs.Host("run", "--model", model, "--replay", loud, "--fast", "--json", "--fault", $"{fault}@5s+3s").Decisions()
                .Where(decision => decision.Number("time") is > 5.6 and < 8),
            decision => Assert.Equal("bad-signal", decision.GetProperty("status").GetString())));
    }

    [SkippableFact]
    public void WithAnyOneElectrodeOffASparingModelGoesOnAndSaysWithoutWhich()
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("sparing.edge"), file = Repository.PublicData("mental-tasks/s01/stroop-3.edf");
        Model model = Fit(People(1), new StudyOptions { SpareElectrodes = 1 });
        ModelFile.Save(model, path);
        string[] run = ["run", "--model", path, "--replay", file, "--fast", "--json"];

        Assert.All(model.Channels, electrode =>
        {
            Outcome outcome = Programs.Host([.. run, "--fault", $"lead-off:{electrode}@3s+60s"]);
            Sessions.AssertClean(outcome);
            Assert.All(outcome.Decisions(), decision => Assert.Equal(
                decision.Number("time") > 2.96 ? $"[\"{electrode}\"]" : "",
                decision.TryGetProperty("without", out var without) ? without.GetRawText() : ""));
        });
        string[] railed = [.. run, "--fault", "near-rail:P4@3s+60s"];
        Outcome arm = Sessions.ArmHost(railed);
        Sessions.AssertClean(arm);
        Sessions.AssertSame(Programs.Host(railed).Decisions(), arm.Decisions(), 1e-3);
        Assert.All(
            Programs.Host([.. railed, "--fault", "lead-off:C3@3s+60s"]).Decisions().Where(decision => decision.Number("time") > 3.2),
            decision => Assert.Equal("lead-off C3", decision.GetProperty("reason").GetString()));
    }

    private static float Hum(double t, int channel, double hertz)
    {
        double phase = (Math.Tau * hertz * t) + (1.4 * Math.Sin(Math.Tau * t / 7)) + (0.2 * channel);
        double size = 400 * Math.Sqrt(2) * (1 + (0.1 * Math.Sin(t))) * (1.14 - (0.04 * channel));
        return (float)(size * (Math.Sin(phase) + (0.05 * Math.Sin(2 * phase)) + (0.1 * Math.Sin(3 * phase))));
    }

    /// <summary>Over the first person's third runs, which the model has not seen. A refusal counts as a change.</summary>
    private static double ShareUnchanged(Func<int, int, float, float> spoil) => Tasks
        .Select(task => Samples(Repository.PublicData($"mental-tasks/s01/{task}-3.edf")))
        .SelectMany(samples => Leaders(samples, (_, _, value) => value).Zip(Leaders(samples, spoil)))
        .Average(pair => pair.First == pair.Second && pair.First >= 0 ? 1.0 : 0);

    private static List<int> Leaders(float[] samples, Func<int, int, float, float> change)
    {
        Model model = Personal.Value;
        List<int> leaders = [];
        var decoder = new Decoder(model, [.. model.Channels.Select(name => new InputChannel(name))], Rate, decision =>
            leaders.Add(decision.Probabilities.IsEmpty ? -1 : decision.Probabilities.ToArray().IndexOfMax(p => p)));
        foreach ((int index, float[] frame) in samples.Chunk(model.Channels.Count).Index())
        {
            decoder.Push([.. frame.Select((value, channel) => change(index, channel, value))]);
        }

        return leaders;
    }

    private static float[] Samples(string path)
    {
        using Recording recording = RecordingFile.Open(path);
        return Samples(recording);
    }

    private static float[] Samples(Recording recording)
    {
        float[] samples = new float[recording.Samples * recording.Channels.Count];
        recording.Read(0, samples);
        return samples;
    }

    /// <summary>The first two runs of the first few people.</summary>
    private static Dataset People(int count, float gain = 1)
    {
        Dataset all = DatasetFile.Open(Repository.PublicData("mental-tasks"));
        string[] subjects = [.. all.Entries.Select(entry => entry.Subject).Distinct().Take(count)];
        var chosen = all.Entries.Where(entry => subjects.Contains(entry.Subject) && entry.Run != "3");
        return all with { Entries = [.. chosen.Select(entry => entry with { Open = () => Amplified(entry) })] };

        MemoryRecording Amplified(DatasetEntry entry)
        {
            using Recording recording = entry.Open();
            Channel[] channels = [.. recording.Channels.Select(channel => new Channel(channel.Name))];
            return new MemoryRecording(
                entry.Name, recording.Rate, channels, Array.ConvertAll(Samples(recording), value => gain * value), []);
        }
    }

    private static Study Prepare(Dataset data, string recipeName, StudyOptions options)
    {
        Recipe recipe = RecipeBook.Load(recipeName);
        return Study.Prepare(Study.Read(data, [recipe], options, new Work()), recipe, options, new Work());
    }

    private static Model Fit(Dataset data, StudyOptions options)
    {
        Study study = Prepare(data, RecipeBook.Default, options);
        return ModelFitter.Fit(study, study.Set, study.Set.All, SplitKind.Run, new Work()).Model;
    }
}
