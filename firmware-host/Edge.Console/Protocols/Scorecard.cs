namespace Edge.Console.Protocols;

/// <summary>How someone did at an n-back task. The reaction time is the median over hits.</summary>
internal sealed record Performance(int Targets, int Hits, int NonTargets, int FalseAlarms, int Unanswered, double? ReactionMs);

/// <summary>Scores answers from the markers of a run. Only the first answer to a stimulus counts.</summary>
internal sealed class Scorecard
{
    public const string Yes = "response-yes", No = "response-no";

    /// <summary>Nobody reacts faster, so an earlier press is a guess, or late for the stimulus before.</summary>
    private const double QuickestSeconds = 0.1;

    private readonly List<Answer> _trials = [];

    public Performance Result
    {
        get
        {
            double[] times = [.. _trials.Where(trial => trial is { IsTarget: true, SaidYes: true }).Select(trial => trial.Seconds).Order()];
            int targets = _trials.Count(trial => trial.IsTarget);
            return new Performance(
                targets,
                times.Length,
                _trials.Count - targets,
                _trials.Count(trial => trial is { IsTarget: false, SaidYes: true }),
                _trials.Count(trial => trial.SaidYes is null),
                times.Length == 0 ? null : Math.Round(1000 * (times[(times.Length - 1) / 2] + times[times.Length / 2]) / 2));
        }
    }

    public void Add(string label, double time)
    {
        if (label is Protocol.Target or Protocol.NonTarget)
        {
            _trials.Add(new Answer(label == Protocol.Target, time));
        }
        else if (label is Yes or No && _trials is [.., { SaidYes: null } last] && time - last.Onset >= QuickestSeconds)
        {
            _trials[^1] = last with { SaidYes = label == Yes, Seconds = time - last.Onset };
        }
    }

    private sealed record Answer(bool IsTarget, double Onset, bool? SaidYes = null, double Seconds = 0);
}
