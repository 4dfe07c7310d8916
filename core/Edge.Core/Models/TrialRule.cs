using System.Numerics.Tensors;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Core.Models;

/// <summary>For a model whose scores are log odds against looking at no target. Each of its answers is a command.</summary>
/// <param name="Idle">The class that commands nothing; −1 if there is none.</param>
/// <param name="EarlyThreshold">The probability that ends a trial at one of its <see cref="EarlyLooks"/>.</param>
internal sealed record TrialRule(int Idle, float EarlyThreshold)
{
    // However unlikely a look is, the classes keep their order.
    private const float MinLooking = 1e-3f;

    public static void Write(ModelWriter writer, Model model)
    {
        EarlyLooks looks = model.FrontEnd.Epochs!.Early;
        writer.Int(model.Rule.Trials!.Idle).Float(model.Rule.Trials.EarlyThreshold).Int(looks.Count).Int(looks.Rows);
    }

    public static Model Read(ModelReader reader, Model model)
    {
        FrontEnd frontEnd = model.FrontEnd;
        var rule = new TrialRule(reader.Int(-1, model.Classes.Count - 1), reader.Float(0, 1));
        var looks = new EarlyLooks(reader.Int(0, frontEnd.Length), reader.Int(0, frontEnd.Length));
        bool stands = model.Rule is { Smoothing: 1, Cohort: null, Commands: null } && model.IsEventLocked;
        ModelReader.Require(stands, "it decides trial by trial, but has no trials, or also gathers them");
        bool fits = looks.Rows > 0 && (long)looks.Count * looks.Rows < frontEnd.Length && frontEnd.Epochs!.Average == 1;
        ModelReader.Require(looks.Count == 0 || fits, "its early looks do not fit its trials");
        return model.With(frontEnd with { Epochs = frontEnd.Epochs! with { Early = looks } }, rule: model.Rule with { Trials = rule });
    }

    /// <summary>Spreads the probability of no look evenly over the classes, and says whether a look is the more likely.</summary>
    /// <param name="probabilities">Each class's, given a look.</param>
    /// <param name="logOdds">Of a look.</param>
    public static bool AllowForRest(Span<float> probabilities, float logOdds)
    {
        float looking = float.MaxNumber(MinLooking, 1 / (1 + MathF.Exp(-logOdds)));
        TensorPrimitives.Multiply(probabilities, looking, probabilities);
        TensorPrimitives.Add(probabilities, (1 - looking) / probabilities.Length, probabilities);
        return logOdds > 0;
    }
}
