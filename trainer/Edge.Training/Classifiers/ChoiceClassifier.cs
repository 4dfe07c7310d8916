using System.Runtime.CompilerServices;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>One kind of model that a choice may fall on.</summary>
internal sealed class Family : Member
{
    /// <summary>A quick classifier that shows what the family would make of the data.</summary>
    public required Member Probe { get; init; }
}

/// <summary>
/// Fits the family whose probe has the least calibrated log loss on inner folds. One person's few trials are a noisy judge, so the inner
/// folds of other people who did the same task are heard too. Without inner folds it fits the first.
/// </summary>
[Named("choice")]
internal sealed class ChoiceClassifier : Classifier
{
    private const int ProbeSamples = 1500, SamplesPerPerson = 300, MaxOthers = 12, OwnVotes = 2;

    // In nats. Picking the luckier of two equal families does worse than keeping to either, so the first stays unless clearly beaten.
    private const double MinGain = 0.01;

    // They do not depend on the fold, so they are found once per person.
    private readonly ConditionalWeakTable<TrialSet, Lazy<double[]?>> _lossesByPerson = [];

    public required Family[] Families { get; init; }

    public override bool Borrows => Families.Any(family => family.Classifier.Borrows);

    public override Fitted? Fit(Flow flow, FitContext context)
    {
        Family chosen = Families.Length == 1 ? Families[0] : Choose(flow, context);
        context.Findings.Add(new Choice("Family", chosen.Name));
        return chosen.Fit(flow, context, context.Findings);
    }

    private Family Choose(Flow flow, FitContext context)
    {
        int people = context.Rows.DistinctBy(i => context.Set.Trials[i].Subject).Count();
        double[]? own = Losses(flow, context.Thinned(Math.Min(ProbeSamples, people * SamplesPerPerson)));
        double[]?[] others = context.Work.Map(
            context.Others.Evenly(MaxOthers),
            person => _lossesByPerson.GetValue(person, _ => new(() => LossesOf(person, flow.Steps, context))).Value);
        double[][] votes = [.. Enumerable.Repeat(own, OwnVotes).Concat(others).OfType<double[]>()];
        return votes.Length == 0 ? Families[0] : Families[Enumerable.Range(0, Families.Length).IndexOfMax(family => -Loss(family))];

        double Loss(int family) => votes.Average(losses => losses[family]) + (family == 0 ? 0 : MinGain);
    }

    private double[]? LossesOf(TrialSet person, Step[] steps, FitContext context)
    {
        FitContext own = context.ForOther(person);
        Fold[] folds = Splits.Make(own.Set, own.Rows, SplitKind.Run, groups => Math.Min(groups, 3), context.Seed).Folds;
        own = (own with { Folds = folds }).Thinned(SamplesPerPerson);
        return Losses(Flow.Start(own).Through(steps, own), own);
    }

    private double[]? Losses(Flow flow, FitContext context) => context.Folds.Length == 0
        ? null
        : Array.ConvertAll(Families, family =>
            family.Probe.Fit(flow, context, []) is { } fitted ? context.Calibrate(fitted.HeldOut).Loss : double.PositiveInfinity);
}
