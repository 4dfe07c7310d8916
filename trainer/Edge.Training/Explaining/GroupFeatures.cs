using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Steps;
using Edge.Training.Windows;

namespace Edge.Training.Explaining;

/// <summary>One feature across the groups. Every p is corrected by Bonferroni.</summary>
/// <param name="Feature">Its position.</param>
/// <param name="F">Of a one-way analysis of variance over all the groups.</param>
/// <param name="P">That F's.</param>
/// <param name="Pairs">Each pair of groups, the clearest difference first.</param>
internal sealed record GroupTest(int Feature, double F, double P, PairTest[] Pairs);

/// <summary>Welch's t between two groups.</summary>
internal sealed record PairTest(int First, int Second, double T, double P);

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

    public int[] TestedGroups => [.. Enumerable.Range(0, ByGroup.Length).Where(k => ByGroup[k].Length > 1)];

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

    /// <summary>Every feature, over the groups that have two people or more; the clearest difference first.</summary>
    public GroupTest[] Tests()
    {
        int[] groups = TestedGroups;
        int comparisons = Names.Length * groups.Length * (groups.Length - 1) / 2;
        return groups.Length < 2 ? [] :
        [
            .. from feature in Enumerable.Range(0, Names.Length)
               let anova = Statistics.Anova([.. groups.Select(k => Values(k, feature))])
               orderby anova.F descending
               select new GroupTest(feature, anova.F, Math.Min(1, Names.Length * anova.P), [.. Pairs(feature)]),
        ];

        IEnumerable<PairTest> Pairs(int feature) =>
            from first in groups
            from second in groups
            where first < second
            let welch = Statistics.Welch(Values(first, feature), Values(second, feature))
            orderby welch.P
            select new PairTest(first, second, welch.T, Math.Min(1, comparisons * welch.P));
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
