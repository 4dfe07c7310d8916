using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>What a model that never saw a trial made of it.</summary>
/// <param name="Trial">The truth.</param>
/// <param name="Fold">The position of its fold in the evaluation.</param>
/// <param name="Scores">Of this window alone.</param>
/// <param name="Smoothed">After smoothing, if any.</param>
/// <param name="Probabilities">Calibrated, from the smoothed scores.</param>
/// <param name="Accepted">Whether the device would have given a class: the signal is good, and the threshold is reached.</param>
internal sealed record Prediction(Trial Trial, int Fold, float[] Scores, float[] Smoothed, float[] Probabilities, bool Accepted)
{
    /// <summary>From the event to the answer, where a replay has timed it.</summary>
    public double? Seconds { get; init; }

    /// <summary>The forced choice.</summary>
    public int Class { get; } = Calibration.Leader(Smoothed);

    public bool IsRight => Class == Trial.Class;

    /// <summary>How far the second of two classes leads the first.</summary>
    public double Margin => Smoothed[1] - Smoothed[0];
}
