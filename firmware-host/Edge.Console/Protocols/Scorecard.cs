using Edge.Core.Languages;

namespace Edge.Console.Protocols;

/// <summary>How someone did at an n-back task. The reaction time is the median over hits.</summary>
internal sealed record Performance(int Targets, int Hits, int NonTargets, int FalseAlarms, int Unanswered, double? ReactionMs)
{
    /// <summary>The normal distribution's one-sided 5 % point.</summary>
    private const double CriticalZ = 1.645;

    /// <summary>
    /// Why the answers do not show that the task was done; null if they do. The bar is low, since a patient may try and do poorly:
    /// "yes" must only be likelier for targets than for the rest, by the two-proportion test z = (h − f) / √(p (1 − p) (1/n₁ + 1/n₂)).
    /// </summary>
    public string? WhyNotDone()
    {
        int trials = Targets + NonTargets;
        if (Unanswered == trials)
        {
            return Language.English.Say("record.no-answers");
        }

        double difference = ((double)Hits / Targets) - ((double)FalseAlarms / NonTargets);
        double yesShare = (double)(Hits + FalseAlarms) / trials;
        double standardError = Math.Sqrt(yesShare * (1 - yesShare) * ((1.0 / Targets) + (1.0 / NonTargets)));
        bool isFlawless = Hits == Targets && FalseAlarms == 0;
        return isFlawless || difference > CriticalZ * standardError
            ? null
            : Language.English.Say("record.guessed", ("hits", Hits), ("targets", Targets), ("alarms", FalseAlarms), ("others", NonTargets));
    }
}

/// <summary>One n-back stimulus and its answer. <c>SaidYes</c> is null if none came.</summary>
internal sealed record Answer(bool IsTarget, double Onset, bool? SaidYes = null, double ReactionSeconds = 0);

/// <summary>Scores answers from the markers of a run. Only the first answer to a stimulus counts.</summary>
internal sealed class Scorecard
{
    public const string Yes = "response-yes", No = "response-no";

    /// <summary>Nobody reacts faster, so an earlier press is a guess, or late for the stimulus before.</summary>
    private const double MinReactionSeconds = 0.1;

    private readonly List<Answer> _answers = [];

    /// <summary>One for each stimulus, in order.</summary>
    public IReadOnlyList<Answer> Answers => _answers;

    public Performance Result
    {
        get
        {
            Answer[] hits = [.. _answers.Where(answer => answer is { IsTarget: true, SaidYes: true })];
            int targets = _answers.Count(answer => answer.IsTarget);
            return new Performance(
                Targets: targets,
                Hits: hits.Length,
                NonTargets: _answers.Count - targets,
                FalseAlarms: _answers.Count(answer => answer is { IsTarget: false, SaidYes: true }),
                Unanswered: _answers.Count(answer => answer.SaidYes is null),
                ReactionMs: hits.Length == 0 ? null : Math.Round(1000 * Median(hits.Select(hit => hit.ReactionSeconds))));
        }
    }

    public void Add(string label, double time)
    {
        if (label is Protocol.Target or Protocol.NonTarget)
        {
            _answers.Add(new Answer(label == Protocol.Target, time));
        }
        else if (label is Yes or No && _answers is [.., { SaidYes: null } last] && time - last.Onset >= MinReactionSeconds)
        {
            _answers[^1] = last with { SaidYes = label == Yes, ReactionSeconds = time - last.Onset };
        }
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
