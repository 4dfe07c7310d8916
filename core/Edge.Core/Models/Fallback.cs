using Edge.Core.Stages;

namespace Edge.Core.Models;

/// <summary>The pipeline that decides when certain electrodes are lost.</summary>
/// <param name="Lost">Their positions among the model's channels, rising.</param>
/// <param name="Pipeline">From the whole window, of which it ignores those electrodes, to scores on the main pipeline's scale.</param>
internal sealed record Fallback(int[] Lost, Stage Pipeline)
{
    public const int MaxCount = 256;

    /// <summary>How many ways there are to lose from one to so many of the channels.</summary>
    public static double CountFor(int channels, int spares)
    {
        double total = 0, ways = 1;
        for (int lost = 1; lost <= spares; lost++)
        {
            ways = ways * (channels - lost + 1) / lost;
            total += ways;
        }

        return total;
    }

    public static void WriteAll(ModelWriter writer, Model model)
    {
        writer.Int(model.FrontEnd.SpareElectrodes).Int(model.Fallbacks.Length);
        foreach (Fallback fallback in model.Fallbacks)
        {
            writer.Int(fallback.Lost.Length);
            Array.ForEach(fallback.Lost, channel => writer.Int(channel));
            writer.Stage(fallback.Pipeline);
        }
    }

    public static Model ReadAll(ModelReader reader, Model model)
    {
        int spares = reader.Int(1, model.Channels.Count - 1);
        var fallbacks = new Fallback[reader.Int(1, MaxCount)];
        for (int i = 0; i < fallbacks.Length; i++)
        {
            int[] lost = new int[reader.Int(1, spares)];
            for (int k = 0; k < lost.Length; k++)
            {
                lost[k] = reader.Int(k == 0 ? 0 : lost[k - 1] + 1, model.Channels.Count - 1);
            }

            fallbacks[i] = new Fallback(lost, reader.Stage(model.FrontEnd.Window));
            ModelReader.Require(fallbacks[i].Pipeline.Output.Length == model.Classes.Count, "a fallback does not give one score per class");
        }

        int different = fallbacks.DistinctBy(fallback => string.Join(',', fallback.Lost)).Count();
        ModelReader.Require(different == CountFor(model.Channels.Count, spares), "it lacks a fallback for some lost electrodes");
        ModelReader.Require(model.FrontEnd.Epochs is not { Average: > 1 }, "it both averages epochs and spares electrodes");
        return model.With(frontEnd: model.FrontEnd with { SpareElectrodes = spares }, fallbacks: fallbacks);
    }
}
