using System.Diagnostics;
using System.Numerics;
using Edge.Core.Kernels;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Core.Numerics;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Core.Decisions;

/// <summary>How fast a model runs on this machine, on synthetic noise. Each time is the median of several batches.</summary>
/// <param name="WindowMicroseconds">Features and decision for one filtered window.</param>
/// <param name="KernelMicroseconds">The part of that spent in kernel machines.</param>
/// <param name="RealTimeFactor">Seconds of 250 Hz signal decoded per second, filters included, with a stimulus every half second if it is
/// event-locked.</param>
/// <param name="VectorBits">The width of the vectors in use.</param>
/// <param name="Refused">Windows of the timed signal that skipped the pipeline. There should be none.</param>
internal sealed record ModelBenchmark(
    double WindowMicroseconds, double KernelMicroseconds, double RealTimeFactor, int VectorBits, int Refused)
{
    private const int DeviceRate = 250, Batches = 15;
    private const double BatchSeconds = 0.01;

    // Quieter than EEG, since a guarded stage skips its work on a band that is louder than in training.
    private const float NoiseMicrovolts = 3;

    public static ModelBenchmark Run(Model model)
    {
        InputChannel[] inputs = [.. model.Channels.Select(name => new InputChannel(name))];
        float[] signal = Noise(DeviceRate * inputs.Length * 4, NoiseMicrovolts), scores = new float[model.Classes.Count];
        var scratch = new AlignedArray<float>(model.Pipeline.Scratch);
        float[] window = FilteredWindow(model, inputs, signal);
        double whole = Time(() =>
        {
            model.Pipeline.Apply(window, scores, scratch.Span);
            Softmax.Apply(scores, model.Rule.Sharpness);
        });
        double kernels = model.Pipeline.Leaves().OfType<KernelMachine>().Sum(machine =>
        {
            float[] features = Noise(machine.Input.Length, 1), output = new float[machine.Output.Length];
            return Time(() => machine.Apply(features, output, scratch.Span));
        });
        int refused = 0;
        var decoder = new Decoder(Lenient(model), inputs, DeviceRate, one => refused += one.Status == DecisionStatus.BadSignal ? 1 : 0);
        double fourSeconds = Time(() => Feed(signal, inputs.Length, decoder.Push, () => decoder.Mark(Epochs.AnyTrigger, decoder.Position)));
        return new ModelBenchmark(whole, kernels, 4e6 / fourSeconds, Vector<byte>.Count * 8, refused);
    }

    /// <summary>The median microseconds of one call.</summary>
    public static double Time(Action action)
    {
        double[] times = new double[Batches];
        int calls = 1;
        while (Elapsed(action, calls) < BatchSeconds)
        {
            calls *= 2;
        }

        for (int batch = 0; batch < Batches; batch++)
        {
            times[batch] = Elapsed(action, calls) * 1e6 / calls;
        }

        Array.Sort(times);
        return times[Batches / 2];
    }

    /// <summary>Runs every check on the signal, and passes them all. The model itself would refuse noise, which takes no work.</summary>
    private static Model Lenient(Model model)
    {
        SignalLimits limits = model.FrontEnd.Limits;
        FamiliarSignal? anySignal = limits.Familiar is { } known
            ? new(known.Correlations, Bounds.Any, Bounds.Any, Bounds.Any, Bounds.Any, float.MinValue, float.MaxValue, float.MaxValue)
            : null;
        return model.With(model.FrontEnd with { Limits = limits with { Fitted = [], Familiar = anySignal } });
    }

    private static double Elapsed(Action action, int calls)
    {
        long start = Stopwatch.GetTimestamp();
        for (int call = 0; call < calls; call++)
        {
            action();
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static float[] FilteredWindow(Model model, InputChannel[] inputs, float[] signal)
    {
        float[]? samples = null;
        FrontEnd sliding = model.FrontEnd with { Epochs = null };
        var stream = new WindowStream(sliding, "noise", inputs, DeviceRate, new(), window => samples = window.Samples.ToArray());
        while (samples is null)
        {
            Feed(signal, inputs.Length, stream.Push, () => { });
        }

        return samples;
    }

    private static void Feed(float[] signal, int channels, Action<ReadOnlySpan<float>> push, Action stimulate)
    {
        for (int frame = 0; frame < signal.Length / channels; frame++)
        {
            push(signal.AsSpan(frame * channels, channels));
            if (frame % (DeviceRate / 2) == 0)
            {
                stimulate();
            }
        }
    }

    private static float[] Noise(int length, float amplitude)
    {
        var random = new Random(1);
        float[] values = new float[length];
        foreach (ref float value in values.AsSpan())
        {
            value = amplitude * ((2 * random.NextSingle()) - 1);
        }

        return values;
    }
}
