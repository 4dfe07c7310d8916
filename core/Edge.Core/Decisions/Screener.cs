using Edge.Core.Models;

namespace Edge.Core.Decisions;

/// <summary>Gathers a person's trials: score = σ(slope · mean margin), with an interval from the mean's standard error.</summary>
internal sealed class Screener(Model model, CohortRule rule)
{
    private int _used, _rejected;
    private double _mean, _squares;

    public ScreeningResult Result
    {
        get
        {
            // Overlapping windows repeat each other, so they count as fewer.
            double independent = model.IsEventLocked ? _used : _used * Math.Min(1, model.HopSeconds / model.WindowSeconds);
            double error = independent < 2 ? double.NaN : Student95(independent - 1) * Math.Sqrt(_squares / (_used - 1) / independent);
            return new ScreeningResult
            {
                Outcome = _used < rule.MinTrials ? null : model.Classes[_mean > 0 ? rule.Positive : 1 - rule.Positive],
                Positive = model.Classes[rule.Positive],
                Score = Probability(_mean),
                Low = double.IsNaN(error) ? 0 : Probability(_mean - error),
                High = double.IsNaN(error) ? 1 : Probability(_mean + error),
                TrialsUsed = _used,
                TrialsRejected = _rejected,
                TrialsNeeded = rule.MinTrials,
                Sensitivity = rule.Sensitivity,
                Specificity = rule.Specificity,
                People = rule.People,
                PositivePeople = rule.PositivePeople,
            };
        }
    }

    public void Add(ReadOnlySpan<float> scores)
    {
        double margin = scores[rule.Positive] - scores[1 - rule.Positive], step = margin - _mean;
        if (!double.IsFinite(margin))
        {
            Reject();
            return;
        }

        _mean += step / ++_used;
        _squares += step * (margin - _mean);
    }

    public void Reject() => _rejected++;

    /// <summary>Student's two-sided 95 % point, by the Cornish–Fisher series.</summary>
    private static double Student95(double freedom) =>
        1.96 + (2.372 / freedom) + (2.823 / (freedom * freedom)) + (2.556 / Math.Pow(freedom, 3));

    private double Probability(double margin) => 1 / (1 + Math.Exp(-rule.Slope * margin));
}
