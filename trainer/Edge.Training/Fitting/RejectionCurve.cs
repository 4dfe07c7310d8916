using Edge.Core.Numerics;
using Edge.Training.Pipelines;

namespace Edge.Training.Fitting;

/// <summary>Held-out decisions from the surest down: what each threshold would answer, and how much of that is wrong (Chow 1970).</summary>
internal sealed class RejectionCurve
{
    private const double DefaultMaxRefused = 0.2, MinUncertain = 0.1;

    // Standard errors of margin. The threshold is picked where the error looks lowest, so without one it would not hold on new data.
    private const double Margin = 1.645;
    private readonly Answer[] _answers;
    private readonly int _classes;

    public RejectionCurve(float[][] scores, int[] labels, float sharpness)
    {
        _classes = scores.FirstOrDefault()?.Length ?? 1;
        double[] weights = Calibration.Balance(labels);
        _answers = [.. scores.Select(AnswerOf).OrderByDescending(answer => answer.Probability)];

        Answer AnswerOf(float[] row, int trial)
        {
            float[] probabilities = [.. row];
            Softmax.Apply(probabilities, sharpness);
            return new Answer(probabilities.Max(), Calibration.Leader(row) != labels[trial], weights[trial]);
        }
    }

    /// <summary>A fifth of the way from chance to certainty.</summary>
    public static double UsualThreshold(int classes) => double.Lerp(1.0 / classes, 1, 0.2);

    /// <summary>The usual one, or lower where that would refuse over a fifth of the decisions.</summary>
    /// <param name="badSignal">The share that is refused for its signal. It counts towards that fifth, for up to half of it.</param>
    public double DefaultThreshold(double badSignal)
    {
        int answered = (int)Math.Ceiling((1 - Math.Max(MinUncertain, DefaultMaxRefused - badSignal)) * _answers.Length);
        return Math.Min(UsualThreshold(_classes), ThresholdBelow(answered - 1));
    }

    /// <summary>The lowest threshold whose answers err at most so often, with or without equal class weights.</summary>
    /// <param name="maxError">A share of the answers.</param>
    /// <param name="overlap">How many decisions count as one independent one.</param>
    /// <param name="margin">How many standard errors below the limit the error must lie.</param>
    /// <returns>1 if there is none.</returns>
    public double ThresholdForError(double maxError, double overlap, double margin = Margin)
    {
        int last = -1;
        int wrong = 0;
        double weight = 0;
        double wrongWeight = 0;
        foreach ((int index, Answer answer) in _answers.Index())
        {
            wrong += answer.IsWrong ? 1 : 0;
            weight += answer.Weight;
            wrongWeight += answer.IsWrong ? answer.Weight : 0;
            double error = Math.Max(wrong / (index + 1.0), wrongWeight / weight);
            double standardError = Math.Sqrt(maxError * (1 - maxError) * overlap / (index + 1));
            bool endsTie = index + 1 == _answers.Length || _answers[index + 1].Probability < answer.Probability;
            if (endsTie && error + (margin * standardError) <= maxError)
            {
                last = index;
            }
        }

        return last < 0 ? 1 : ThresholdBelow(last);
    }

    /// <summary>Halfway to the next lower probability, so that rounding moves no tied decision across it.</summary>
    private double ThresholdBelow(int index)
    {
        float probability = _answers[index].Probability;
        Answer? next = Array.Find(_answers, answer => answer.Probability < probability);
        return next is null ? 1.0 / _classes : (probability + (double)next.Probability) / 2;
    }

    private sealed record Answer(float Probability, bool IsWrong, double Weight);
}
