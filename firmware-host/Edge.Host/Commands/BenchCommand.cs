using System.CommandLine;
using System.Diagnostics;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Host.Reporting;

namespace Edge.Host.Commands;

internal sealed class BenchCommand : Command
{
    private const int Rate = 250;

    public BenchCommand()
        : base("bench", """
            Measure what a model costs on this machine.
            Example: edge-host bench --model model.edge
            """)
    {
        Option<string> path = this.Text("--model", "MODEL", "A file from edge-trainer train").Required();
        Option<bool> json = this.Switch("--json", "Print one JSON object");
        SetAction(parsed => Measure(parsed.GetValue(path)!, parsed.GetValue(json)));
    }

    private static void Measure(string path, bool asJson)
    {
        long start = Stopwatch.GetTimestamp();
        Model model = Model.Load(path);
        _ = new Decoder(model, [.. model.Channels.Select(name => new InputChannel(name))], Rate, _ => { });
        double readyMs = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        long memory = Decoder.Plan(model, Rate).TotalBytes;
        ModelBenchmark result = ModelBenchmark.Run(model);
        if (asJson)
        {
            Terminal.PrintJson(json =>
            {
                json.WriteRounded("windowMicroseconds", result.WindowMicroseconds, 3);
                json.WriteRounded("kernelMicroseconds", result.KernelMicroseconds, 3);
                json.WriteNumber("supportVectors", model.SupportVectors);
                json.WriteNumber("features", model.Features);
                json.WriteNumber("vectorBits", result.VectorBits);
                json.WriteRounded("realTimeFactor", result.RealTimeFactor, 0);
                json.WriteRounded("readyMilliseconds", readyMs, 3);
                json.WriteNumber("memoryBytes", memory);
            });
            return;
        }

        Terminal.Print($"{path}: {model.Features} features, {model.SupportVectors} support vectors, {result.VectorBits}-bit vectors");
        Terminal.Print($"  One window   {result.WindowMicroseconds:F1} µs, of which kernels take {result.KernelMicroseconds:F1}");
        Terminal.Print($"  Whole path   {result.RealTimeFactor:F0} times real time at {Rate} Hz, on one core");
        Terminal.Print($"  Ready in     {readyMs:F1} ms, holding {memory / 1024.0:F0} KB");
    }
}
