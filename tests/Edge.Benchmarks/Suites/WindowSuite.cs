using System.Diagnostics;
using System.Text.Json;
using Edge.Benchmarks.Peers;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Core.Windows;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Benchmarks.Suites;

/// <summary>One filtered window of real EEG through a model's pipeline, beside the same model file run by NumPy and PyWavelets.</summary>
internal static class WindowSuite
{
    private const string Tasks = "mental-tasks/s01/stroop-2.edf";

    // `tangent` has the default's stages, without its kernels.
    private static readonly (string Recipe, string Recording)[] Cases =
    [
        ("wpe-mkl", Tasks), ("tangent", Tasks), ("auto", Tasks), ("ssvep", "ssvep/s01/run-1.edf"),
        ("templates", "flicker-keys/a/run-1.edf"),
    ];

    public static void Run()
    {
        using var folder = new TempFolder();
        var prepared = Array.ConvertAll(Cases, one => Prepare(one.Recipe, one.Recording, folder));
        double[] times = Measure.InTurns([.. prepared.Select(one => one.Decide)]);
        foreach ((int i, (string path, float[] window, float[] scores, _)) in prepared.Index())
        {
            string[] command = PythonStack.Script("edge_model.py", path);
            var script = new ProcessStartInfo(command[0], command[1..]);
            JsonElement peer = Programs.Run(script, $"[{string.Join(',', window)}]").Succeeded().Json;
            IEnumerable<double> expected = peer.GetProperty("scores").EnumerateArray().Select(score => score.GetDouble());
            Measure.RequireSame("Python", scores.Select(score => (double)score), expected, 1e-3);
            double theirs = peer.GetProperty("microseconds").GetDouble();
            Console.WriteLine(
                $"{Cases[i].Recipe,-9} Edge {times[i],5:0.0} µs, Python {theirs,6:0.0} µs   Edge is {theirs / times[i]:0}× faster, "
                    + $"and takes {times[i] / times[0]:0.0}× wpe-mkl's time");
        }
    }

    private static (string Path, float[] Window, float[] Scores, Action Decide) Prepare(string recipe, string file, TempFolder folder)
    {
        string path = folder.PathOf($"{recipe}.edge"), dataset = Repository.PublicData(file.Split('/')[0]);
        Programs.Trainer("train", dataset, "--subject", file.Split('/')[1], "--recipe", recipe, "-o", path).Succeeded();
        Model model = Model.Load(path);
        List<float[]> windows = [];
        using Recording recording = RecordingFile.Open(Repository.PublicData(file));
        var stream = new WindowStream(
            model.FrontEnd, file, RecordingPlayer.Inputs(recording), recording.Rate, new(), one => windows.Add([.. one.Samples]));
        RecordingPlayer.Play(recording, stream);
        float[] window = windows[windows.Count / 2], scores = new float[model.Classes.Count];
        var scratch = new AlignedArray<float>(model.Pipeline.Scratch);
        return (path, window, scores, () => model.Pipeline.Apply(window, scores, scratch.Span));
    }
}
