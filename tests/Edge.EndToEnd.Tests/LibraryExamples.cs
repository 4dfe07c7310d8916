using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Edge.Simulation;

namespace Edge.EndToEnd.Tests;

/// <summary>The code of docs/library.md and docs/bench-tests.md.</summary>
public class LibraryExamples
{
    private readonly string _modelPath = Repository.PathOf("tests/Edge.EndToEnd.Tests/Golden/v1/wpe-mkl.edge");
    private readonly string _recordingPath = Repository.PathOf("tests/Edge.EndToEnd.Tests/Golden/v1/session.bdf");

    [Fact]
    public void EmbedAModel()
    {
        string modelPath = _modelPath;
        var random = new Random(1);
        float[][] frames =
            [.. Enumerable.Range(0, 1000).Select(_ => Enumerable.Range(0, 4).Select(_ => 20 * random.NextSingle()).ToArray())];
        List<string> answers = [];

        Model model = Model.Load(modelPath);
        InputChannel[] inputs = [new("Fz"), new("C3"), new("Pz"), new("O2")];
        var decoder = new Decoder(model, inputs, rate: 250, decision => answers.Add(decision.Label ?? $"{decision.Status}"));
        foreach (float[] microvolts in frames)
        {
            decoder.Push(microvolts);
        }

        decoder.Finish();

        Assert.Equal(7, answers.Count);
    }

    [Fact]
    public void BenchTestAModel()
    {
        (string modelPath, string recordingPath) = (_modelPath, _recordingPath);

        using Recording recording = RecordingFile.Open(recordingPath);
        var bench = new TestBench(recording, "lead-off:C3@2s+1s");
        List<SignalFault> faults = [];
        BenchResult result = bench.Run(
            new Decoder(Model.Load(modelPath), bench.Inputs, bench.Rate, decision => faults.Add(decision.Fault)));
        Assert.Contains(SignalFault.LeadOff, faults);
        Assert.Empty(result.ProtocolViolations);
    }
}
