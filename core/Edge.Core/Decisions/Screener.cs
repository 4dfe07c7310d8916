using Edge.Core.Memory;
using Edge.Core.Models;

namespace Edge.Core.Decisions;

/// <summary>Gathers a person's trials: score = σ(slope · mean margin), with an interval from the mean's standard error.</summary>
internal sealed class Screener(Model model, CohortRule rule, MemoryPlan memory)
{
    private readonly double[] _profileSums = memory.Allocate<double>("screening", rule.Profile?.Means.Length ?? 0);
    private readonly int[] _profileCounts = memory.Allocate<int>("screening", rule.Profile?.Means.Length ?? 0);
    private readonly ConditionBlock? _block = rule.Condition is { } condition ? new ConditionBlock(condition) : null;
    private int _used, _rejected, _unfamiliar;
    private double _mean, _squares;

    public ScreeningResult Result
    {
        get
        {
            // Overlapping windows repeat each other, so they count as fewer.
            double independent = model.IsEventLocked ? _used : _used * Math.Min(1, model.HopSeconds / model.WindowSeconds);
            double error = independent < 2 ? double.NaN : Student95(independent - 1) * Math.Sqrt(_squares / (_used - 1) / independent);
            InconclusiveReason reason = Reason();
            int nearer = _mean > 0 ? rule.Positive : 1 - rule.Positive;
            return new ScreeningResult
            {
                Outcome = reason == InconclusiveReason.None ? model.Classes[nearer] : null,
                Reason = reason,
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

    /// <summary>Whether the window that ends at this time belongs to the condition that the model was trained on.</summary>
    public bool Takes(double time) => _block?.Holds(time - model.WindowSeconds, time) ?? true;

    /// <summary>What came before the condition's first marker was no part of it, and is forgotten.</summary>
    public bool Mark(ReadOnlySpan<char> label, double time)
    {
        bool isFirst = _block is { IsMarked: false };
        bool isKnown = _block?.Mark(label, time) ?? false;
        if (isFirst && isKnown)
        {
            _used = _rejected = _unfamiliar = 0;
            _mean = _squares = 0;
            Array.Clear(_profileSums);
            Array.Clear(_profileCounts);
        }

        return isKnown;
    }

    /// <param name="scores">One trial's.</param>
    /// <param name="window">Its samples.</param>
    /// <param name="lost">The electrodes that it was decided without.</param>
    public void Add(ReadOnlySpan<float> scores, ReadOnlySpan<float> window, ReadOnlySpan<int> lost)
    {
        double margin = scores[rule.Positive] - scores[1 - rule.Positive];
        if (!double.IsFinite(margin))
        {
            Reject(isUnfamiliar: false);
            return;
        }

        // Welford's running mean and sum of squares.
        double step = margin - _mean;
        _used++;
        _mean += step / _used;
        _squares += step * (margin - _mean);
        CohortProfile.Add(window, model.Channels.Count, lost, _profileSums, _profileCounts);
    }

    public void Reject(bool isUnfamiliar)
    {
        _rejected++;
        _unfamiliar += isUnfamiliar ? 1 : 0;
    }

    /// <summary>Student's two-sided 95 % point, by the Cornish–Fisher series.</summary>
    private static double Student95(double freedom) =>
        1.96 + (2.372 / freedom) + (2.823 / (freedom * freedom)) + (2.556 / Math.Pow(freedom, 3));

    /// <summary>A model of format 1 has neither a verdict nor a profile, and so is held only to its number of trials.</summary>
    private InconclusiveReason Reason()
    {
        // The few trials of such a session that pass are no better than the rest.
        if (_unfamiliar > Math.Max(_used, rule.MinTrials))
        {
            return InconclusiveReason.UnfamiliarRecording;
        }

        if (_used < rule.MinTrials)
        {
            return InconclusiveReason.TooFewTrials;
        }

        if (model.Provenance.HeldOut is { Verdict: not VerdictKind.BetterThanChance })
        {
            return InconclusiveReason.UnprovenModel;
        }

        bool unfamiliar = rule.Profile is { } profile && profile.Distance(_profileSums, _profileCounts) > profile.MaxDistance;
        return unfamiliar ? InconclusiveReason.UnfamiliarRecording : InconclusiveReason.None;
    }

    private double Probability(double margin) => 1 / (1 + Math.Exp(-rule.Slope * margin));
}
