using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Core.Decisions;

/// <summary>
/// The runtime sets a type's static fields up on first use, and that allocates. So a model decides once on noise, through hum and a lost
/// sample, before it is given the stream.
/// </summary>
internal static class WarmUp
{
    private const double SpareSeconds = 10, HumMicrovolts = 50;

    public static void Run(Model model, int rate)
    {
        // Without limits, the noise is decided on whatever size of signal the model was fitted to.
        FrontEnd lenient = model.FrontEnd with { Limits = new SignalLimits(0, 0, 0) };
        foreach (Stage pipeline in model.AllPipelines)
        {
            Decide(model.With(lenient, pipeline), rate);
        }
    }

    private static void Decide(Model model, int rate)
    {
        bool hasDecided = false;
        InputChannel[] inputs = [.. model.Channels.Select(name => new InputChannel(name))];
        var decoder = new Decoder(model, inputs, rate, decision => hasDecided |= decision.Status != DecisionStatus.BadSignal);
        float[] frame = new float[inputs.Length];
        uint noise = 1;
        for (long n = 0, end = (long)((model.WindowSeconds + SpareSeconds) * rate); !hasDecided && n < end; n++)
        {
            if (n % Math.Max(rate / 10, 1) == 0)
            {
                decoder.Mark(Epochs.AnyTrigger, n);
            }

            foreach (ref float value in frame.AsSpan())
            {
                // A linear congruential generator, scaled to ±5 µV.
                noise = (noise * 1_664_525) + 1_013_904_223;
                value = (float)((5.0 * (int)noise / int.MaxValue) + (HumMicrovolts * Math.Sin(Math.Tau * 50 * n / rate)));
            }

            if (n == rate / 4 && model.FrontEnd.Format > 1)
            {
                decoder.Skip(1);
                continue;
            }

            decoder.Push(frame);
        }

        decoder.Skip(rate);
        decoder.Finish();
        if (decoder.Screening is { } result)
        {
            new DecisionJson(model).Summary(result);
        }
    }
}
