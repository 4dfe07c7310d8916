using Edge.Core.Numerics;

namespace Edge.Core.Decisions;

/// <summary>What a cohort model makes of one person's session. A research result, never a diagnosis.</summary>
public readonly struct ScreeningResult
{
    /// <summary>The group that the session resembles more; null if the screening is inconclusive.</summary>
    public string? Outcome { get; internal init; }

    /// <summary>Why it is inconclusive. The score then means nothing.</summary>
    public InconclusiveReason Reason { get; internal init; }

    /// <summary>The group that <see cref="Score"/> and <see cref="Sensitivity"/> refer to.</summary>
    public string Positive { get; internal init; }

    /// <summary>The resemblance to that group, from 0 to 1, as if the two groups were equally common.</summary>
    public double Score { get; internal init; }

    /// <summary>The lower end of the score's 95 % interval, from the spread of the trials.</summary>
    public double Low { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double High { get; internal init; }

    /// <summary>Trials with good signal.</summary>
    public int TrialsUsed { get; internal init; }

    /// <summary>Trials with bad signal.</summary>
    public int TrialsRejected { get; internal init; }

    /// <summary>The fewest good trials that give an outcome.</summary>
    public int TrialsNeeded { get; internal init; }

    /// <summary>The share of held-out people of the positive group that the model's recipe recognised.</summary>
    public double Sensitivity { get; internal init; }

    /// <summary>The share of held-out people of the other group that it recognised.</summary>
    public double Specificity { get; internal init; }

    /// <summary>The sensitivity's 95 % interval.</summary>
    public (double Low, double High) SensitivityInterval => WilsonInterval.Of(Sensitivity, PositivePeople);

    /// <summary>The specificity's 95 % interval.</summary>
    public (double Low, double High) SpecificityInterval => WilsonInterval.Of(Specificity, People - PositivePeople);

    /// <summary>The number of people behind those two shares.</summary>
    public int People { get; internal init; }

    /// <summary>How many of them are in the positive group.</summary>
    public int PositivePeople { get; internal init; }
}
