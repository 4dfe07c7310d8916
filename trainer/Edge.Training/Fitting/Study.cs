using System.Text.Json;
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
        Cut cut = options.Cut ?? (blocks is null ? CutFor(own, recipe, options) : Cut.Windows);
        var labelling = new Labelling(own, blocks ?? options.Events, cut, notes, options.Trial);
        recipe = CutSettings.Fit(options.Overrule(CaseFor(recipe, KindOf(own, labelling, options))), labelling, options);
        recipe = recipe with { Signal = ForFlicker(recipe.Signal, own, labelling, channels, options, notes) };
        Check(recipe, labelling);
        if (options.Flicker is not null && !recipe.KnowsFlicker)
        {
            throw new InputException("--flicker", $"{recipe.Source} does not look for flicker", "Use --recipe ssvep, or leave it out.");
        }

        CheckElectrodes(recipe, options, channels.Length);
        FrontEnd frontEnd = FrontEndDesign.For(recipe.Signal, recipe.Source, channels, own, labelling, notes);
        FallbackFitter.Check(frontEnd, options.BestChannels ?? channels.Length, options.SpareElectrodes);
        Survey wanted = recipe.Borrows ? survey.Where(entry => channels.All(entry.Has)) : own;
        MemoryEstimate.Check(wanted, frontEnd, labelling, recipe, options.MemoryLimit, work.Threads);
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
        return study with { Copies = CopyFinder.Find(wanted, channels, work) };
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

    /// <summary>Classes that are named as frequencies are flicker, however their events are marked.</summary>
    private static Cut CutFor(Survey survey, Recipe recipe, StudyOptions options)
    {
        Cut? named = recipe is { KnowsFlicker: true, Signal.Cut: not Cut.Windows }
            ? FlickerDesign.CutOf(survey, new Labelling(survey, options.Events, Cut.Auto, [], options.Trial))
            : null;
        if (named is null && options.Flicker is not null)
        {
            return Cut.Windows;
        }

        return recipe.Signal.Cut == Cut.Auto ? named ?? Cut.Auto : recipe.Signal.Cut;
    }

    private static SignalSettings ForFlicker(
        SignalSettings signal, Survey survey, Labelling labelling, string[] channels, StudyOptions options, List<string> notes)
    {
        if (signal.FlickerBands == 0)
        {
            return signal;
        }

        double[] hertz = options.Flicker ?? FlickerNames.Frequencies(labelling.ClassNames);
        signal = FlickerDesign.ForTargets(signal, hertz);
        if (labelling.CutsEpochs)
        {
            signal = FlickerDesign.ForTrials(signal, survey, labelling, options.Window ?? options.Trial?.To);
        }

        if (signal.Mains == Mains.Both && options.Mains is null && signal.Bands.Any(band => band[^1] > HumSurvey.LowestNotchEdge)
            && HumSurvey.Of(survey, channels) is not Mains.Both and Mains mains)
        {
            signal = signal with { Mains = mains };
            int hum = mains == Mains.Fifty ? 50 : 60;
            notes.Add($"Only {hum} Hz hum shows, so only that is removed. For use elsewhere, add --mains both.");
        }

        if (FlickerDesign.Notched(signal, hertz) is { } notched)
        {
            notes.Add($"{notched}. Set --mains, or use another frequency.");
        }

        return signal;
    }

    private static DataCase KindOf(Survey survey, Labelling labelling, StudyOptions options)
    {
        if (survey.LabelsPeople)
        {
            return labelling.CutsEpochs ? DataCase.CohortEpochs : DataCase.CohortWindows;
        }

        if (labelling.CutsEpochs && FlickerNames.Frequencies(labelling.ClassNames).Length > 0)
        {
            return DataCase.FlickerTrials;
        }

        if (labelling.CutsEpochs && options.Flicker is null)
        {
            return DataCase.Epochs;
        }

        if ((options.Flicker ?? FlickerNames.Frequencies(labelling.ClassNames)).Length > 0)
        {
            return DataCase.Flicker;
        }

        if (options.Recentre is not null)
        {
            return DataCase.RecentredWindows;
        }

        return SidedNames.HasPair(labelling.ClassNames) ? DataCase.LeftRightWindows : DataCase.Windows;
    }

    private static Recipe CaseFor(Recipe recipe, DataCase data)
    {
        return recipe.For(data) is { Classifier: not null } chosen
            ? chosen
            : throw new InputException(
                recipe.Source,
                $"has no case for \"{JsonNamingPolicy.KebabCaseLower.ConvertName(data.ToString())}\"",
                "Add that to a case's \"when\".");
    }

    private static void Check(Recipe recipe, Labelling labelling)
    {
        if (labelling.CutsEpochs && recipe.Smooth > 0)
        {
            throw new InputException(
                "--smooth",
                "averages sliding windows, but this data is cut into epochs",
                "Use --average N to average epochs, or --cut windows.");
        }

        if (labelling.CutsEpochs && recipe.Signal.Recentre is not null)
        {
            throw new InputException("--recentre", "follows sliding windows, but this data is cut into epochs", "Leave it out.");
        }

        if (!labelling.CutsEpochs && recipe.Signal.Average > 1)
        {
            throw new InputException("--average", "averages epochs, but this data is cut into sliding windows", "Use --smooth SECONDS.");
        }
    }

    private static void CheckElectrodes(Recipe recipe, StudyOptions options, int channels)
    {
        if (options.BestChannels > channels)
        {
            throw new InputException("--best-channels", $"asks for {options.BestChannels} of {channels} electrodes", "Ask for fewer.");
        }

        if (recipe.Signal.Recentre is not null && (options.BestChannels is not null || options.SpareElectrodes > 0))
        {
            throw new InputException(
                "--recentre", "mixes all the electrodes, so none can be left out", "Use it without --best-channels and --spare-electrodes.");
        }
    }
}
