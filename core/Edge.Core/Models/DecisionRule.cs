using System.Numerics.Tensors;
using Edge.Core.Numerics;

namespace Edge.Core.Models;

/// <summary>How scores become an answer.</summary>
/// <param name="Classes">One per score.</param>
/// <param name="Sharpness">Scores are multiplied by this before the softmax: the inverse of the fitted temperature.</param>
/// <param name="Threshold">Below this probability the answer is "uncertain".</param>
/// <param name="Smoothing">How many windows' scores are averaged.</param>
/// <param name="Cohort">Set when the two classes are groups of people.</param>
internal sealed record DecisionRule(string[] Classes, float Sharpness, float Threshold, int Smoothing = 1, CohortRule? Cohort = null)
{
    public const int MaxClasses = 64, MaxSmoothing = 4096;

    /// <summary>Set when decisions also add up to commands.</summary>
    public CommandRule? Commands { get; init; }

    /// <summary>Set when each trial's answer is a command.</summary>
    public TrialRule? Trials { get; init; }

    /// <summary>The class that commands nothing; −1 if there is none.</summary>
    public int Idle => Commands?.Idle ?? Trials?.Idle ?? -1;

    /// <summary>Turns scores into probabilities, in place, and says whether the leading class is given as the answer.</summary>
    /// <param name="scores">One per class.</param>
    /// <param name="restOdds">How likely a class with a score of zero would be, against all the others.</param>
    public bool Judge(Span<float> scores, out float restOdds)
    {
        float logOdds = Softmax.Apply(scores, Sharpness);
        restOdds = MathF.Exp(-logOdds);
        return (Trials is null || TrialRule.AllowForRest(scores, logOdds)) && Accepts(TensorPrimitives.Max<float>(scores));
    }

    /// <summary>Whether the leading class is given as the answer, at this probability.</summary>
    public bool Accepts(float probability) => probability >= Threshold && probability > 1f / Classes.Length;
}

/// <summary>How a person's trials become one result.</summary>
/// <param name="Positive">The class that is screened for.</param>
/// <param name="Slope">Log odds of that class per unit of the person's mean margin.</param>
/// <param name="MinTrials">With fewer clean trials the result is inconclusive.</param>
/// <param name="Sensitivity">Over held-out people.</param>
/// <param name="Specificity">Over held-out people.</param>
/// <param name="People">How many people those two rest on.</param>
/// <param name="PositivePeople">How many of them are in the positive group.</param>
internal sealed record CohortRule(
    int Positive, float Slope, int MinTrials, float Sensitivity, float Specificity, int People, int PositivePeople = 0)
{
    /// <summary>Null in format 1, and with too few people.</summary>
    public CohortProfile? Profile { get; init; }

    /// <summary>Set if the model was trained on some blocks of each recording.</summary>
    public CohortCondition? Condition { get; init; }

    public CohortSpectra? Spectra { get; init; }
}
