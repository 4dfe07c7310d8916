using Edge.Core.Signal;

namespace Edge.Core.Decisions;

/// <summary>How far a decision can be trusted.</summary>
public enum DecisionStatus
{
    /// <summary>One class reached the model's threshold.</summary>
    Ok,

    /// <summary>The signal is good, but no class reached the threshold.</summary>
    Uncertain,

    /// <summary>The signal is damaged, so there is no answer.</summary>
    BadSignal,
}

/// <summary>The answer for one window. Its probabilities are valid only during the call that delivers it.</summary>
public readonly ref struct Decision
{
    /// <summary>Seconds from the first sample to the window's end.</summary>
    public double Time { get; internal init; }

    /// <summary>Whether there is an answer.</summary>
    public DecisionStatus Status { get; internal init; }

    /// <summary>The class; null unless the status is ok.</summary>
    public string? Label { get; internal init; }

    /// <summary>The class's position in the model; −1 unless the status is ok.</summary>
    public int ClassIndex { get; internal init; }

    /// <summary>One per class; empty on bad signal.</summary>
    public ReadOnlySpan<float> Probabilities { get; internal init; }

    /// <summary>The gravest thing wrong with the signal.</summary>
    public SignalFault Fault { get; internal init; }

    /// <summary>The electrode with that fault, if it is one electrode's.</summary>
    public string? FaultChannel { get; internal init; }

    /// <summary>The lost electrodes that it was made without, if the model has spares. Valid only during the call.</summary>
    public ReadOnlySpan<string> Without { get; internal init; }

    /// <summary>The class or flashed item for which there is now enough evidence, if the model issues commands; otherwise null.</summary>
    public string? Command { get; internal init; }

    /// <summary>The marker that the decision is about, if the model is locked to events.</summary>
    public string? Event { get; internal init; }

    /// <summary>That marker's time.</summary>
    public double EventTime { get; internal init; }

    /// <summary>Whether a screening passes over it, since it lies outside the blocks that the cohort model was trained on.</summary>
    internal bool IsOutsideCondition { get; init; }
}
