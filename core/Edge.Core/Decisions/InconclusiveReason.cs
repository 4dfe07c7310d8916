namespace Edge.Core.Decisions;

/// <summary>Why a screening has no outcome.</summary>
public enum InconclusiveReason
{
    /// <summary>It has one.</summary>
    None,

    /// <summary>Too few trials had good signal.</summary>
    TooFewTrials,

    /// <summary>The model was not shown to beat chance on its own study's held-out people.</summary>
    UnprovenModel,

    /// <summary>The signal is unlike that of anyone whom the model was trained on.</summary>
    UnfamiliarRecording,
}
