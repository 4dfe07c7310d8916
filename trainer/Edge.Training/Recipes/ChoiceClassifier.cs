using System.Runtime.CompilerServices;
using Edge.Core;
using Edge.Training.Classifiers;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Recipes;

/// <summary>One kind of model that a choice may fall on.</summary>
internal sealed class Family : Member
{
    /// <summary>A quick classifier that shows what the family would make of the data.</summary>
    public required Member Probe { get; init; }

    /// <summary>A built-in recipe, on the bands that a shared signal has for it.</summary>
    public static Family Of(string name)
    {
        Recipe recipe = RecipeBook.LoadPart(name, "the choice");
        Member probe = recipe.Probe ?? new Member { Features = recipe.Features, Classifier = recipe.Classifier! };
        var bands = new RecipeBandsStep(recipe.Signal.Bands);
        return new Family
        {
            Name = recipe.Name,
            Features = [bands, .. recipe.Features],
            Classifier = recipe.Classifier!,
            Probe = new Member { Features = [bands, .. probe.Features], Classifier = probe.Classifier },
        };
    }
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

    private Family[]? _candidates;

    /// <summary>Built-in recipes to choose among.</summary>
    public string[] Recipes { get; init; } = [];

    /// <summary>Further candidates, written out.</summary>
    public Family[] Families { get; init; } = [];

    public override bool Borrows => Candidates.Any(family => family.Classifier.Borrows);

    private Family[] Candidates => LazyInitializer.EnsureInitialized(ref _candidates, () => [.. Recipes.Select(Family.Of), .. Families]);

    public override Fitted Fit(Flow flow, FitContext context)
    {
        if (Candidates.Length == 0)
        {
            throw new InputException(context.Recipe, "a 'choice' has nothing to choose among", "Give it \"recipes\".");
        }

        (Family chosen, string why) = Candidates.Length == 1 ? (Candidates[0], "") : Choose(flow, context);
        context.Findings.Add(new ChosenRecipe(chosen.Name));
        context.Findings.AddRange(Candidates.Except([chosen]).Select(other => new LeftOut(other.Name, why)));
        return chosen.Fit(flow, context, context.Findings);
    }

    /// <summary>The best family, and why the others are not.</summary>
    private (Family Chosen, string Why) Choose(Flow flow, FitContext context)
    {
        int people = context.Rows.DistinctBy(i => context.Set.Trials[i].Subject).Count();
        double[]? own = Losses(flow, context.Thinned(Math.Min(ProbeSamples, people * SamplesPerPerson)));
        double[]?[] others = context.Work.Map(
            context.Others.Evenly(MaxOthers),
            person => _lossesByPerson.GetValue(person, _ => new(() => LossesOf(person, flow.Steps, context))).Value);
        double[][] votes = [.. Enumerable.Repeat(own, OwnVotes).Concat(others).OfType<double[]>()];
        return votes.Length == 0
            ? (Candidates[0], "there was too little data to compare recipes")
            : (Candidates[Enumerable.Range(0, Candidates.Length).IndexOfMax(family => -Loss(family))], "no better on the training data");

        double Loss(int family) => votes.Average(losses => losses[family]) + (family == 0 ? 0 : MinGain);
    }

    private double[]? LossesOf(TrialSet person, Step[] steps, FitContext context)
    {
        FitContext own = context.ForOther(person);
        Fold[] folds = Splits.Make(own.Set, own.Rows, SplitKind.Run, groups => Math.Min(groups, 3), context.Seed).Folds;
        own = (own with { Folds = folds }).Thinned(SamplesPerPerson);
        return Losses(Flow.Start(own).Through(steps, own), own);
    }

    private double[]? Losses(Flow flow, FitContext context) =>
        context.Folds.Length == 0 ? null : Array.ConvertAll(Candidates, family => LossOf(family.Probe, flow, context));

    private static double LossOf(Member probe, Flow flow, FitContext context)
    {
        try
        {
            return context.Calibrate(probe.Fit(flow, context, []).HeldOut).Loss;
        }
        catch (CannotLearnException)
        {
            return double.PositiveInfinity;
        }
    }
}
