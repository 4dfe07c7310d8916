using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Steps;
using Edge.Training.Windows;

namespace Edge.Training.Explaining;

/// <summary>One feature in two groups: Welch's t on the means and F on the variances, each p corrected by Bonferroni.</summary>
internal sealed record GroupTest(int Feature, int First, int Second, double T, double MeansP, double F, double VariancesP);

/// <summary>A group's mean influence of one signal on another.</summary>
internal sealed record CausalLink(string From, string To, double Strength);

/// <summary>Each person's mean of each feature. It describes all the data, and no score depends on it.</summary>
/// <param name="Names">The features.</param>
/// <param name="ByGroup">By group, person and feature.</param>
/// <param name="AreBandPowers">
/// Whether log band powers stand in for features that the recipe makes only with the labels or in its classifier.
/// </param>
internal sealed record GroupFeatures(string[] Names, float[][][] ByGroup, bool AreBandPowers = false)
{
    private const int MaxTrialsPerPerson = 200;

    public static GroupFeatures Of(Study study, Work work)
    {
        TrialSet set = study.Set;
        FitContext context = ModelFitter.Context(study, set, set.All, SplitKind.Subject, work);
        Flow own = Unscaled(study.Recipe.Features, context);
        Flow flow = own.Layout.Kind == DataKind.Features ? own : Flow.Start(context).Through([new LogPowerStep()], context);
        int[][] people = [.. FitContext.Trainable(set, set.All).GroupBy(i => set.Trials[i].Subject).Select(rows => rows.ToArray())];
        float[][] means = work.Map(people, rows => Matrices.Mean(flow.Table.Rows(rows.Evenly(MaxTrialsPerPerson))));
        float[][][] byGroup = [.. set.Classes.Select((_, k) => means.Where((_, p) => set.Trials[people[p][0]].Class == k).ToArray())];
        return new GroupFeatures(flow.Layout.Names, byGroup, flow != own);
    }

    public double[] Values(int group, int feature) => Array.ConvertAll(ByGroup[group], person => (double)person[feature]);

    /// <summary>Every feature in every pair of groups that have two people or more; the clearest difference of means first.</summary>
    public GroupTest[] Tests()
    {
        int[] groups = [.. Enumerable.Range(0, ByGroup.Length).Where(k => ByGroup[k].Length > 1)];
        int count = Names.Length * groups.Length * (groups.Length - 1) / 2;
        return
        [
            .. from first in groups
               from second in groups
               where first < second
               from feature in Enumerable.Range(0, Names.Length)
               let means = Statistics.Welch(Values(first, feature), Values(second, feature))
               let variances = Statistics.VarianceRatio(Values(first, feature), Values(second, feature))
               orderby means.P
               select new GroupTest(
                   feature, first, second, means.T, Math.Min(1, count * means.P), variances.F, Math.Min(1, count * variances.P)),
        ];
    }

    /// <summary>Empty unless the features are Granger causalities.</summary>
    public CausalLink[] Network(int k) =>
    [
        .. from feature in Enumerable.Range(0, Names.Length)
           let ends = Names[feature].Split(GrangerStep.Arrow)
           where ends.Length == 2 && !AreBandPowers && ByGroup[k].Length > 0
           select new CausalLink(ends[0], ends[1], Values(k, feature).Average()),
    ];

    /// <summary>
    /// Stops before scaling, and before a step that reads labels: testing its output against those labels would be circular.
    /// </summary>
    private static Flow Unscaled(Step[] steps, FitContext context)
    {
        Flow flow = Flow.Start(context);
        foreach (Step step in steps.TakeWhile(step => step is not (StandardiseStep or SomStep)))
        {
            Flow next = flow.Through([step], context);
            if (next.ByFold.Length == 0 || next.ByFold[0] != next.Table)
            {
                break;
            }

            flow = next;
        }

        return flow;
    }
}
