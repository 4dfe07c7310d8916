using System.ComponentModel.DataAnnotations;
using Edge.Training.Classifiers;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Recipes;

/// <summary>The kinds of dataset that a recipe can treat differently.</summary>
internal enum DataCase
{
    Windows,
    Epochs,
    CohortWindows,
    CohortEpochs,

    /// <summary>Windows whose flicker frequencies are stated. A recipe without this case takes them as any other windows.</summary>
    Flicker,

    /// <summary>Short trials whose classes name a flicker. A recipe without this case takes them as any other epochs.</summary>
    FlickerTrials,

    /// <summary>Windows with --recentre. A recipe without this case takes them as any other windows.</summary>
    RecentredWindows,

    /// <summary>Windows with classes named left and right. A recipe without this case takes them as any other windows.</summary>
    LeftRightWindows,
}

/// <summary>A whole pipeline, as a recipe file states it.</summary>
internal sealed record Recipe
{
    public string Name { get; init; } = "custom";

    public string Description { get; init; } = "";

    public SignalSettings Signal { get; init; } = new();

    public Step[] Features { get; init; } = [];

    public Classifier? Classifier { get; init; }

    /// <summary>A quick classifier that shows a choice among recipes what this one would make of the data.</summary>
    public Member? Probe { get; init; }

    /// <summary>Below this probability the answer is "uncertain". Unset, it is fitted on the inner folds.</summary>
    [Range(0.0, 1)]
    public double? Threshold { get; init; }

    /// <summary>The threshold is fitted so that at most this share of the answers is wrong, however few that leaves.</summary>
    [Range(0.0, 1)]
    public double? MaxError { get; init; }

    /// <summary>Seconds over which scores are averaged.</summary>
    [Range(0.0, 600)]
    public double Smooth { get; init; }

    [Range(2, 20)]
    public int InnerFolds { get; init; } = 3;

    /// <summary>More training windows than this are thinned evenly, which bounds the time of a fit.</summary>
    [Range(20, 200_000)]
    [FormerKey("mostSamples")]
    public int MaxSamples { get; init; } = 20_000;

    /// <summary>With fewer independent clean trials, a screening is inconclusive.</summary>
    [Range(2, 10_000)]
    [FormerKey("leastTrials")]
    public int MinTrials { get; init; } = 10;

    /// <summary>Unless the user sets a budget, kernel machines are shrunk to keep a model within so many bytes, if they can.</summary>
    [Range(1000, 64_000_000)]
    public int? Budget { get; init; }

    /// <summary>In a case: the built-in recipe that stands for it.</summary>
    public string? Use { get; init; }

    /// <summary>Whole recipes to use instead, by kind of dataset.</summary>
    public Recipe[] Cases { get; init; } = [];

    /// <summary>The kinds of dataset that this case is for.</summary>
    public DataCase[] When { get; init; } = [];

    /// <summary>Its name or file, for messages.</summary>
    internal string Source { get; init; } = "recipe";

    /// <summary>Whether its file speaks of flicker anywhere.</summary>
    internal bool KnowsFlicker { get; init; }

    /// <summary>Whether --search full changes any of its settings.</summary>
    internal bool HasFullSearch { get; init; }

    internal bool Borrows => Classifier?.Borrows == true || Cases.Any(recipe => recipe.Borrows);

    internal IHasParts? Parts => Features.OfType<IHasParts>().FirstOrDefault();

    internal Recipe For(DataCase data)
    {
        if (Cases.FirstOrDefault(recipe => recipe.When.Contains(data)) is { } chosen)
        {
            bool knowsFlicker = chosen.Use is null ? KnowsFlicker : chosen.KnowsFlicker;
            return chosen with { Name = Name, Description = Description, Source = Source, KnowsFlicker = knowsFlicker };
        }

        return data switch
        {
            DataCase.Flicker or DataCase.RecentredWindows or DataCase.LeftRightWindows => For(DataCase.Windows),
            DataCase.FlickerTrials => For(DataCase.Epochs),
            _ => this,
        };
    }
}
