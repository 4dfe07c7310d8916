using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Pipelines;

namespace Edge.Trainer.Summaries;

/// <summary>Which built-in recipes some fits chose, and which parts they left out.</summary>
/// <param name="fits">Each fit's findings.</param>
internal sealed class ChoiceSummary(params IReadOnlyList<Finding>[] fits)
{
    /// <summary>The commonest first. Empty if the recipe makes no choice.</summary>
    public ChosenCount[] Chosen { get; } =
    [
        .. fits.Select(findings => string.Join(" with ", findings.OfType<ChosenRecipe>().Select(chosen => chosen.Name).Distinct()))
            .Where(name => name.Length > 0)
            .CountBy(name => name)
            .OrderByDescending(count => count.Value)
            .Select(count => new ChosenCount(count.Key, count.Value)),
    ];

    public LeftOutCount[] LeftOut { get; } =
    [
        .. fits.SelectMany(findings => findings.OfType<LeftOut>().Select(left => (left.Part, left.Reason)).Distinct())
            .CountBy(left => left)
            .Select(count => new LeftOutCount(count.Key.Part, count.Key.Reason, count.Value)),
    ];

    public static ChoiceSummary Of(Evaluation evaluation) => new([.. evaluation.Folds.Select(fold => fold.FitResult.Findings)]);

    public void Print()
    {
        if (Chosen.Length > 0)
        {
            Screen.Line($"Chose {string.Join(", and ", Chosen.Select(chosen => $"{chosen.Recipe}{Share(chosen.Fits)}"))}.");
        }

        foreach (var same in LeftOut.GroupBy(left => (left.Reason, left.Fits)))
        {
            string parts = string.Join(" and ", same.Select(left => $"'{left.Part}'"));
            Screen.Line($"Left out {parts}{Share(same.Key.Fits)}: {same.Key.Reason}.");
        }
    }

    private string Share(int count) => count == fits.Length ? "" : $" in {count} of {fits.Length} folds";

    internal sealed record ChosenCount(string Recipe, int Fits);

    internal sealed record LeftOutCount(string Part, string Reason, int Fits);
}
