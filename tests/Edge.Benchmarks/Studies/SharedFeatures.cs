using Edge.Core.Stages;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Benchmarks.Studies;

/// <summary>
/// A recipe's first steps, as far as they read no label, fitted once to all of a study's trials. They carry no label into any fold,
/// so every dealing of the labels can share them.
/// </summary>
internal sealed class SharedFeatures(TrialSet whole, Flow fitted) : Step
{
    private readonly Dictionary<(int Recording, double Time), int> _rows =
        whole.All.DistinctBy(row => KeyOf(whole.Trials[row])).ToDictionary(row => KeyOf(whole.Trials[row]));

    /// <summary>A step counts as reading no label if it fits the same stage to shuffled labels.</summary>
    public static Study Share(Study study, Work work)
    {
        TrialSet set = study.Everyone;
        int[] order = new Random(1).Permutation(set.Trials.Length);
        TrialSet shuffled = set.Relabelled(row => set.Trials[order[row]].Class);
        Fold[] halves = [.. Enumerable.Range(0, 2).Select(half => new Fold(Half(half), Half(1 - half)))];
        var context = new FitContext(set, FitContext.Trainable(set, set.All), halves, work) { Seed = study.Options.Seed };
        Flow flow = Flow.Start(context);
        foreach (Step step in study.Recipe.Features)
        {
            Flow next = flow.Through([step], context);
            if (next.ByFold[0] != next.Table || Bytes(next) != Bytes(flow.Through([step], context with { Set = shuffled })))
            {
                break;
            }

            flow = next;
        }

        Step[] steps = [new SharedFeatures(set, flow), .. study.Recipe.Features.Skip(flow.Steps.Length)];
        return flow.Steps.Length == 0 ? study : study with { Recipe = study.Recipe with { Features = steps } };

        int[] Half(int half) => [.. FitContext.Trainable(set, set.All).Where(row => row % 2 == half)];
    }

    public override Flow Fit(Flow flow, FitContext context)
    {
        int[] rows = Array.ConvertAll(context.Set.Trials, trial => _rows[KeyOf(trial)]);
        var table = new Table(fitted.Shape, rows.Length, i => fitted.Table[rows[i]]);
        return flow with { Table = table, ByFold = [.. flow.ByFold.Select(_ => table)], Layout = fitted.Layout, Stage = fitted.Stage };
    }

    private static (int, double) KeyOf(Trial trial) => (trial.Recording, trial.Time);

    private static string Bytes(Flow flow) => Convert.ToBase64String(new ModelWriter().Stage(flow.Stage).ToArray());
}
