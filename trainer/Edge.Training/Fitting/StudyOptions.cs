using Edge.Core.Signal;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>What a user may set beside the recipe. Null leaves the recipe's own setting.</summary>
internal sealed record StudyOptions
{
    public string? Subject { get; init; }

    public string? Events { get; init; }

    /// <inheritdoc cref="ChosenCondition"/>
    public string? Condition { get; init; }

    public string[]? Channels { get; init; }

    public Cut? Cut { get; init; }

    /// <inheritdoc cref="TrialSpan"/>
    public TrialSpan? Trial { get; init; }

    /// <summary>The length of a window, or the end of an epoch.</summary>
    public double? Window { get; init; }

    public double? Hop { get; init; }

    public double? Smooth { get; init; }

    public Mains? Mains { get; init; }

    public double? Latency { get; init; }

    public int? Average { get; init; }

    public double? Threshold { get; init; }

    /// <inheritdoc cref="Recipe.MaxError"/>
    public double? MaxError { get; init; }

    /// <summary>The group that a cohort model screens for.</summary>
    public string? Positive { get; init; }

    /// <summary>How many electrodes a model can lose and still decide.</summary>
    public int SpareElectrodes { get; init; }

    /// <summary>How many electrodes to keep, chosen on the training trials.</summary>
    public int? BestChannels { get; init; }

    /// <summary>The flicker frequencies, where the classes' names do not state them.</summary>
    public double[]? Flicker { get; init; }

    /// <summary>The classes of a model without recordings, one for each of <see cref="Flicker"/>.</summary>
    public string[]? FlickerClasses { get; init; }

    /// <inheritdoc cref="SignalSettings.Recentre"/>
    public double? Recentre { get; init; }

    public CommandOptions? Commands { get; init; }

    public int Seed { get; init; } = 1;

    public Budget Budget { get; init; } = new();

    public long MemoryLimit { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public Recipe Overrule(Recipe recipe) => recipe with
    {
        Smooth = Smooth ?? recipe.Smooth,
        Threshold = MaxError is null ? Threshold ?? recipe.Threshold : null,
        MaxError = MaxError ?? recipe.MaxError,
        Signal = recipe.Signal with
        {
            Window = Window ?? recipe.Signal.Window,
            EpochEnd = Window ?? recipe.Signal.EpochEnd,
            Hop = Hop ?? recipe.Signal.Hop,
            Mains = Mains ?? recipe.Signal.Mains,
            Latency = Latency ?? recipe.Signal.Latency,
            Recentre = Recentre ?? recipe.Signal.Recentre,
            Average = Average ?? recipe.Signal.Average,
        },
    };
}

/// <summary>Limits on a model as shipped.</summary>
/// <param name="Bytes">Of its file.</param>
/// <param name="Operations">Multiply-adds per decision.</param>
internal sealed record Budget(long Bytes = long.MaxValue, long Operations = long.MaxValue);
