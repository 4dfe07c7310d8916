using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;

namespace Edge.Trainer.Summaries;

/// <summary>Each class's scores, with its row of the confusion table or, where that would be too wide, its commonest mistakes.</summary>
internal static class ClassTable
{
    private const int MaxColumns = 8, MaxWidth = 60, MistakesShown = 2;

    public static void Print(Evaluation evaluation)
    {
        string[] classes = evaluation.Classes, measures = ["Precision", "Recall", "F", "Answered", "Right of those"];
        Confusion confusion = evaluation.Confusion;
        if (classes.Length <= MaxColumns && classes.Sum(name => name.Length + 2) <= MaxWidth)
        {
            Screen.Table(
                ["Truth \\ chosen", .. classes, .. measures],
                classes.Select((name, k) => (string[])[name, .. confusion.Counts[k].Select(count => $"{count}"), .. Measures(k)]));
        }
        else
        {
            Screen.Table(
                ["Class", "Most taken for", .. measures],
                classes.Select((name, k) => (string[])[name, Mistakes(k), .. Measures(k)]),
                textColumns: 2);
        }

        string[] Measures(int k) =>
        [
            $"{confusion.Precision(k):0.000}",
            $"{confusion.Recall(k):0.000}",
            $"{confusion.FMeasure(k):0.000}",
            $"{evaluation.AnswersOf(k).Share:0.000}",
            $"{evaluation.AnswersOf(k).Accuracy:0.000}",
        ];

        string Mistakes(int k) => string.Join(", ", confusion.Counts[k].Index()
            .Where(cell => cell.Index != k && cell.Item > 0)
            .OrderByDescending(cell => cell.Item)
            .Take(MistakesShown)
            .Select(cell => $"{classes[cell.Index]} ×{cell.Item}"));
    }
}
