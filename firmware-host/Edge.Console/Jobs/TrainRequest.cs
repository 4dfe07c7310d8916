using System.Globalization;
using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Core;

namespace Edge.Console.Jobs;

/// <summary>What to train on, and how. Each number is edge-trainer's option of that name, and the trainer checks its range.</summary>
internal sealed record TrainRequest(string? Dataset, string? Recipe = null)
{
    /// <summary>The runs to use; by default, those that are not excluded.</summary>
    public IReadOnlyList<string>? Recordings { get; set; }

    /// <summary>Some of a person's classes; by default, all.</summary>
    public IReadOnlyList<string>? Classes { get; set; }

    /// <summary>Some of the electrodes; by default, those that every run has.</summary>
    public IReadOnlyList<string>? Channels { get; set; }

    /// <summary>"day" or "run"; by default, day where a person has several.</summary>
    public string? Split { get; set; }

    public double? Smooth { get; set; }

    public int? Average { get; set; }

    public double? Threshold { get; set; }

    public double? MaxError { get; set; }

    public int? SpareElectrodes { get; set; }

    public int? BestChannels { get; set; }

    public double? FalsePerMinute { get; set; }

    /// <summary>The class that means "no command".</summary>
    public string? Idle { get; set; }

    /// <summary>The group that a cohort is screened for. Without it the trainer guesses from the groups' names.</summary>
    public string? Positive { get; set; }

    /// <summary>The one condition to compare a cohort on; by default, all together.</summary>
    public string? Condition { get; set; }

    /// <summary>All but the data, so that a model can be trained again in the same way on more.</summary>
    public JsonElement Choices() =>
        JsonSerializer.SerializeToElement(this with { Dataset = null, Recordings = null, Split = null }, JobJson.Default.TrainRequest);

    public List<string> Options(Dataset dataset)
    {
        IReadOnlyList<string> classes = dataset.Cohort ? dataset.Events : Classes ?? dataset.Classes;
        if (!dataset.Cohort && (classes.Except(dataset.Classes).Any() || classes.Count < 2))
        {
            throw new InputException(
                "Classes", "are too few, or not this dataset's", $"Choose two or more of {string.Join(", ", dataset.Classes)}.");
        }

        CheckChoice(Idle, classes, "The idle class");
        CheckChoice(Positive, dataset.Groups.Keys, "The group screened for");
        CheckChoice(Condition, dataset.Cohort ? dataset.Classes : [], "The condition");

        // Where a cohort's classes are stimuli, its condition is the one that epochs are cut at.
        string? condition = ConditionOf(dataset);
        IReadOnlyList<string> events = (condition, dataset.HasBlocks) switch
        {
            (null, _) => dataset.Events.Count == 0 ? [] : classes,
            (_, true) => [],
            (_, false) => [condition],
        };

        (string Name, object? Value)[] options =
        [
            ("recipe", string.IsNullOrEmpty(Recipe) ? null : Names.Identifier(Recipe, "The recipe")),
            ("events", events.Count == 0 ? null : string.Join(',', events)),
            ("condition", dataset.HasBlocks ? condition : null),
            ("positive", Positive),
            ("channels", Channels is null ? null : Names.Electrodes(Channels)),
            ("split", SplitOf(dataset)),
            ("smooth", Smooth),
            ("average", Average),
            ("threshold", Threshold),
            ("max-error", MaxError),
            ("spare-electrodes", SpareElectrodes),
            ("best-channels", BestChannels),
            ("false-per-minute", FalsePerMinute),
            ("idle", Idle),
        ];
        return
        [
            .. options
                .Where(option => option.Value is not null)
                .Select(option => string.Create(CultureInfo.InvariantCulture, $"--{option.Name}={option.Value}")),
        ];
    }

    /// <summary>A protocol's only condition is chosen too, so that the pauses around it are neither learnt nor screened.</summary>
    public string? ConditionOf(Dataset dataset) =>
        Condition ?? (dataset is { Cohort: true, HasBlocks: true, Events: [string only] } ? only : null);

    private static void CheckChoice(string? choice, IEnumerable<string> choices, string subject)
    {
        if (choice is not null && !choices.Contains(choice))
        {
            string fix = choices.Any() ? $"Choose one of {string.Join(", ", choices)}." : "Leave it out.";
            throw new InputException(subject, "is not one of this dataset's", fix);
        }
    }

    /// <summary>A model must work on a day that it has not seen. A cohort is always held out by person.</summary>
    private string? SplitOf(Dataset dataset) => Split switch
    {
        not (null or "day" or "run") => throw new InputException("The split", "is unknown", "Use day or run."),
        _ when dataset.Cohort => null,
        "day" when dataset.Days < 2 => throw RefusalException.Conflict("These runs are all from one day, so no day can be held out."),
        null or "day" when dataset.Days > 1 => "session",
        _ => null,
    };
}

/// <summary>Asks for a flicker model that needs no recording.</summary>
/// <param name="Protocol">The flicker protocol whose targets it is to tell apart.</param>
/// <param name="Channels">The electrodes to use.</param>
/// <param name="Study">In place of a protocol's file: a board's study.</param>
internal sealed record FlickerRequest(string? Protocol, IReadOnlyList<string>? Channels, string? Study = null);
