using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Edge.Core.Stages;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>
/// A classifier trained on other people alone. The steps before it are fitted to each person's own trials, so a tangent map or a
/// standardisation centres everyone on themselves, and what is left is how the classes differ (Zanini et al. 2018).
/// </summary>
[Named("borrowed")]
internal sealed class BorrowedClassifier : Classifier
{
    private const int MaxTrials = 30_000, MinPerPerson = 100;

    // Neither depends on the fold, so each is made once per person.
    private readonly ConditionalWeakTable<TrialSet, Lazy<(Trial[] Trials, ReadOnlyMemory<float>[] Rows)>> _features = [];
    private readonly ConditionalWeakTable<TrialSet, ConcurrentDictionary<int, Lazy<Stage>>> _stages = [];

    public required Classifier Classifier { get; init; }

    public override bool Borrows => true;

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        if (context.Others.Count == 0)
        {
            throw new CannotLearnException("there is nobody else to borrow from");
        }

        Stage stage = _stages.GetOrCreateValue(context.Set.Unjudged)
            .GetOrAdd(flow.Shape.Length, _ => new Lazy<Stage>(() => Learn(flow, context))).Value;
        return new Fitted(stage, context.HeldOut(flow, (_, _) => stage));
    }

    private Stage Learn(Flow flow, FitContext context)
    {
        int share = Math.Max(MinPerPerson, MaxTrials / context.Others.Count);
        var people = context.Work.Map(
            context.Others, person => _features.GetValue(person, _ => new(() => Describe(person, share, flow.Steps, context))).Value)
            .Where(person => person.Rows[0].Length == flow.Shape.Length).ToArray();
        if (people.Length == 0)
        {
            throw new CannotLearnException("nobody else has the same features");
        }

        ReadOnlyMemory<float>[] rows = [.. people.SelectMany(person => person.Rows)];
        var table = new Table(flow.Shape, rows.Length, i => rows[i]);
        var pooled = new TrialSet(
            context.Set.Source, context.Set.FrontEnd, context.Set.Classes, [.. people.SelectMany(person => person.Trials)], table);
        FitContext alone = context with { Set = pooled, Rows = pooled.All, Folds = [], Others = [], Findings = [] };
        return Classifier.Fit(new Flow(table, [], flow.Layout, new Chain(flow.Shape), []), alone).Stage;
    }

    private static (Trial[] Trials, ReadOnlyMemory<float>[] Rows) Describe(TrialSet person, int max, Step[] steps, FitContext context)
    {
        FitContext own = context.ForOther(person).Thinned(max);
        return ([.. own.Rows.Select(i => person.Trials[i])], Flow.Start(own).Through(steps, own).Table.Rows(own.Rows));
    }
}
