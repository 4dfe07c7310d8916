using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>A model, and what its fit found on the way.</summary>
internal sealed record FitResult(Model Model, IReadOnlyList<Finding> Findings);

/// <summary>Fits a recipe to some trials. Cross-validation and `train` both come here, so what is scored is what is shipped.</summary>
internal static class ModelFitter
{
    /// <param name="study">The recipe and settings.</param>
    /// <param name="set">The study's trials, or one person's.</param>
    /// <param name="rows">The training trials. No other trial of the set is read.</param>
    /// <param name="grouping">How to make inner folds.</param>
    /// <param name="work">Threads and cancellation.</param>
    public static FitResult Fit(Study study, TrialSet set, int[] rows, SplitKind grouping, Work work)
    {
        FitContext context = Context(study, set, rows, grouping, work);
        int count = study.Options.BestChannels ?? set.FrontEnd.Channels.Length;
        ChannelSubset best = ChannelElimination.Path(context, count, fewer => FitPipeline(study, fewer)).Last();
        if (study.Options.BestChannels is not null)
        {
            best.Context.Findings.Add(new Choice("Best electrodes", string.Join(' ', best.Context.Set.FrontEnd.Channels)));
        }

        return Finish(study, best, study.Options.SpareElectrodes);
    }

    /// <summary>A model with all the electrodes, and then with fewer and fewer, for as long as the recipe can work with them.</summary>
    public static List<FitResult> FitEachCount(Study study, TrialSet set, int[] rows, SplitKind grouping, Work work)
    {
        List<FitResult> fits = [];
        try
        {
            FitContext context = Context(study, set, rows, grouping, work);
            foreach (ChannelSubset subset in ChannelElimination.Path(context, 1, fewer => FitPipeline(study, fewer)))
            {
                fits.Add(Finish(study, subset, spares: 0));
            }
        }
        catch (InputException) when (fits.Count > 0)
        {
            // Some steps need several electrodes, and the curve ends there.
        }

        return fits;
    }

    public static FitContext Context(Study study, TrialSet set, int[] rows, SplitKind grouping, Work work)
    {
        TrialSet judged = set.JudgedAfter(rows);
        double badSignal = (double)rows.Count(i => !judged.Trials[i].IsClean) / Math.Max(1, rows.Length);
        rows = FitContext.Trainable(judged, rows);
        Fold[] folds = Splits.Make(set, rows, grouping, groups => Math.Min(groups, study.Recipe.InnerFolds), study.Options.Seed).Folds;
        var context = new FitContext(judged, rows, folds, work)
        {
            Recipe = study.Recipe.Source,
            Seed = study.Options.Seed,
            BadSignalShare = badSignal,
            Flicker = study.Options.Flicker,
            Others = set == study.Everyone ? [] : [.. study.Everyone.People.Where(person => person != set && person.HasEveryClass)],
        }.Thinned(study.Recipe.MaxSamples);
        if (study.Recipe.Use is { } used)
        {
            context.Findings.Add(new ChosenRecipe(used));
        }

        if (context.Rows.Length < rows.Length)
        {
            context.Findings.Add(
                new Choice("Training windows, thinned evenly to the recipe's \"maxSamples\"", $"{context.Rows.Length} of {rows.Length}"));
        }

        return context;
    }

    /// <summary>Adds the rules and fallbacks to a pipeline, and shrinks it to its budget.</summary>
    private static FitResult Finish(Study study, ChannelSubset subset, int spares)
    {
        (FitContext context, Fitted fitted) = subset;
        var origin = new Provenance(study.Recipe.Name, study.Options.Seed)
        {
            Synthetic = context.Rows.Select(i => context.Set.Trials[i].Recording).Distinct().Any(context.Set.IsSynthetic),
        };
        FrontEnd frontEnd = context.Set.FrontEnd with
        {
            SpareElectrodes = spares,
            Limits = context.Set.FrontEnd.Limits with { Familiar = FamiliarSignalFitter.Fit(context) },
        };
        Model model = new Model(frontEnd, fitted.Stage, RuleFitter.Fit(study, context, fitted), origin)
            .With(fallbacks: FallbackFitter.Fit(context, fitted, spares, fewer => FitPipeline(study, fewer)));
        if (fitted.Trials is not null && !context.Set.IsCohort)
        {
            model = TrialRuleFitter.AddRule(model, study, context, fitted);
        }
        else if (study.Commands is { } commands)
        {
            model = CommandFitter.AddRule(model, commands, context, RuleFitter.Smoothed(study, context, fitted.HeldOut));
        }

        Budget budget = study.Options.Budget;
        if (budget.Bytes == long.MaxValue && study.Recipe.Budget is { } bytes)
        {
            budget = budget with { Bytes = BudgetFitter.Feasible(model, bytes) };
        }

        model = BudgetFitter.Fit(model, budget, context.Set.Windows.Rows(context.Rows), context.Findings);
        return new FitResult(AsShipped(model, context.Recipe), context.Findings);
    }

    /// <summary>The recipe's steps and classifier, from a window to scores.</summary>
    private static Fitted FitPipeline(Study study, FitContext context)
    {
        try
        {
            Fitted fitted = study.Recipe.Classifier!.FitAfter(study.Recipe.Features, Flow.Start(context), context);
            Stage stage = LinearMerger.Simplify(fitted.Stage);
            if (fitted.Trials is null && study.Commands is { KnowsRest: true } commands && commands.IdleAmong(context.Set.Classes) < 0)
            {
                stage = FlickerDetector.WithRest(stage, context.Calibrate(fitted.HeldOut).Sharpness, context.Set.FrontEnd, study.Flicker);
            }

            return fitted with { Stage = stage };
        }
        catch (CannotLearnException reason)
        {
            throw new InputException(
                context.Recipe, $"cannot learn from this data: {reason.Message}", "Put that part in a 'fusion', or use another recipe.");
        }
    }

    /// <summary>The model as read back from its bytes, so that one which the device would refuse is neither scored nor written.</summary>
    public static Model AsShipped(Model model, string recipe)
    {
        const string Fix = "Use a shorter --window, fewer --channels or a --budget, and check the unit of the recordings.";
        byte[] bytes = ModelFile.ToBytes(model);
        try
        {
            return bytes.Length <= ModelFile.MaxBytes
                ? ModelFile.Parse(bytes, recipe)
                : throw new InvalidDataException("it is over 64 MB");
        }
        catch (Exception failure) when (failure is InputException or InvalidDataException)
        {
            throw new InputException(
                recipe, $"gives a model that the device would refuse ({failure.GetBaseException().Message})", Fix, failure);
        }
    }
}
