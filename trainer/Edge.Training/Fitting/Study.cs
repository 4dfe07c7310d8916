using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Core.Windows;
using Edge.Training.Classifiers;
using Edge.Training.Copies;
using Edge.Training.Datasets;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>A dataset made ready for one recipe.</summary>
/// <param name="Recipe">The recipe's case for this data, with the user's settings.</param>
/// <param name="Everyone">The trials, those of people who are only borrowed from included.</param>
/// <param name="Options">The user's settings.</param>
/// <param name="Notes">What was decided or left out on the way.</param>
internal sealed record Study(Recipe Recipe, TrialSet Everyone, StudyOptions Options, IReadOnlyList<string> Notes)
{
    private const int MaxWarnings = 3;

    /// <summary>The sets of recordings that hold the same signal.</summary>
    public Copy[][] Copies { get; init; } = [];

    /// <summary>How the recordings became windows or epochs, in one sentence.</summary>
    public string HowCut { get; private init; } = "";

    /// <summary>Another cut that the events allow, as advice.</summary>
    public string? OtherCut { get; private init; }

    /// <summary>The trials to train and test on.</summary>
    public TrialSet Set => Options.Subject is null ? Everyone : Everyone.Person(Options.Subject);

    /// <summary>The number of windows whose scores are averaged.</summary>
    public int Smoothing => Math.Clamp((int)Math.Round(Recipe.Smooth / HopSeconds), 1, DecisionRule.MaxSmoothing);

    public double HopSeconds => Everyone.FrontEnd.Hop / Everyone.FrontEnd.Rate;

    /// <summary>The frequencies that the user or the classes' names state.</summary>
    public double[] Flicker => Options.Flicker ?? FlickerNames.Frequencies(Everyone.Classes);

    /// <summary>A flicker model issues commands without being asked to.</summary>
    public CommandOptions? Commands =>
        Recipe.Signal is { FlickerBands: > 0, Average: 1 } && Flicker.Length > 0 && !Everyone.IsCohort
            ? (Options.Commands ?? CommandOptions.Usual) with { KnowsRest = true }
            : Options.Commands;

    /// <inheritdoc cref="ScreenedGroup"/>
    public int Positive => ScreenedGroup.Of(Everyone.Classes, Options.Positive);

    /// <summary>Reads the recordings that a study of these recipes needs.</summary>
    public static Survey Read(Dataset dataset, IEnumerable<Recipe> recipes, StudyOptions options, Work work)
    {
        dataset = ChosenCondition.Keep(dataset, options.Condition);
        DatasetEntry[] own = [.. dataset.Entries.Where(entry => options.Subject is null || entry.Subject == options.Subject)];
        if (own.Length == 0)
        {
            string subjects = string.Join(", ", dataset.Entries.Select(entry => entry.Subject).Distinct().Take(30));
            throw new InputException(dataset.Source, $"has no subject '{options.Subject}'", $"Choose one of {subjects}.");
        }

        return new Survey(recipes.Any(recipe => recipe.Borrows) ? dataset : dataset with { Entries = own }, work);
    }

    public static Study Prepare(Survey survey, Recipe recipe, StudyOptions options, Work work)
    {
        Survey own = survey.Where(entry => options.Subject is null || entry.Listed.Subject == options.Subject);
        List<string> notes = [.. own.Warnings, .. RecordingWarnings(own)];
        string[] channels = own.Channels(options.Channels, notes);
        string? blocks = ChosenCondition.Event(own, options, notes);
        Cut cut = options.Cut ?? (blocks is null ? DataCases.CutFor(own, recipe, options) : Cut.Windows);
        var labelling = new Labelling(own, blocks ?? options.Events, cut, notes, options.Trial);
        recipe = options.Overrule(DataCases.CaseFor(recipe, own, labelling, options));
        recipe = CutSettings.Fit(recipe, own, labelling, options);
        recipe = recipe with { Signal = FlickerSettings.Fit(recipe.Signal, own, labelling, channels, options, notes) };
        OptionRules.Check(recipe, options, labelling, channels.Length, notes);
        FrontEnd frontEnd = FrontEndDesign.For(recipe.Signal, recipe.Source, channels, own, labelling, notes);
        FallbackFitter.Check(frontEnd, options.BestChannels ?? channels.Length, options.SpareElectrodes);
        Survey wanted = recipe.Borrows ? survey.Where(entry => channels.All(entry.Has)) : own;
        MemoryEstimate.Check(wanted, frontEnd, labelling, recipe, options.MemoryLimit, work.Threads);

        // Before the windows are loaded, since a large heap lets the collector leave much more of this search's garbage.
        Copy[][] copies = CopyFinder.Find(wanted, channels, work);
        TrialSet everyone = TrialLoader.Load(wanted, frontEnd, labelling, work, notes);
        if (options.Subject is not null && everyone.Person(options.Subject) is { HasEveryClass: false } person)
        {
            string[] classes = [.. person.Trials.Select(trial => trial.Class).Distinct().Order().Select(k => everyone.Classes[k])];
            everyone = classes.Length > 1
                ? everyone.WithClasses(classes)
                : throw TrialLoader.OneClass($"{survey.Source}, subject {options.Subject}", classes[0]);
        }

        var study = new Study(recipe, everyone, options, notes)
        {
            Copies = copies,
            HowCut = CutSettings.Describe(frontEnd, labelling),
            OtherCut = CutSettings.Alternative(frontEnd, labelling),
        };
        notes.Add(study.HowCut);
        study.Commands?.Check(frontEnd, everyone.Classes, everyone.IsCohort);
        if (options.Commands is { } asked && recipe.Classifier is TemplateClassifier)
        {
            notes.Add(TrialRuleFitter.Unused(asked, everyone.Classes));
        }

        notes.AddRange(ScreenedGroup.Notes(everyone, options.Positive));
        return study;
    }

    /// <summary>Each different warning once, and only the first few.</summary>
    private static string[] RecordingWarnings(Survey survey)
    {
        string[] warnings =
        [
            .. from entry in survey.Entries
               from warning in entry.Warnings
               group entry.Listed.Name by warning into files
               select $"{files.First()}{(files.Count() > 1 ? $" and {files.Count() - 1} more" : "")}: {files.Key}",
        ];
        int more = warnings.Length - MaxWarnings;
        return more <= 0
            ? warnings
            : [.. warnings[..MaxWarnings], $"There are {more} more warnings; `edge-trainer inspect` shows each recording's."];
    }
}
