using Edge.Core;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>Refuses the options that could not change a study's model, so that nobody believes that they did.</summary>
internal static class OptionRules
{
    private const string LeaveOut = "Leave it out.";
    private const string OfEpochs = "but this data is cut into epochs", OfWindows = "but this data is cut into sliding windows";

    /// <param name="recipe">With the options in it.</param>
    /// <param name="options">As they were given.</param>
    /// <param name="labelling">How the data is cut.</param>
    /// <param name="channels">How many electrodes there are.</param>
    /// <param name="notes">Told of an option that is passed over.</param>
    public static void Check(Recipe recipe, StudyOptions options, Labelling labelling, int channels, List<string> notes)
    {
        if (labelling.CutsEpochs)
        {
            Refuse(recipe.Smooth > 0, "--smooth", $"averages sliding windows, {OfEpochs}", "Use --average N, or --cut windows.");
            Refuse(recipe.Signal.Recentre is not null, "--recentre", $"follows sliding windows, {OfEpochs}", LeaveOut);

            // Scripts give one --hop to datasets of both kinds, and must keep working.
            notes.AddRange(options.Hop is null ? [] : [$"--hop has no effect: it spaces sliding windows, {OfEpochs}."]);
        }
        else
        {
            Refuse(recipe.Signal.Average > 1, "--average", $"averages epochs, {OfWindows}", "Use --smooth SECONDS.");
            Refuse(options.Latency is not (null or 0), "--latency", $"moves epochs, {OfWindows}", "Use --trial FROM:TO, or leave it out.");
        }

        Refuse(
            options.Flicker is not null && !recipe.KnowsFlicker,
            "--flicker",
            $"{recipe.Use ?? recipe.Source} does not look for flicker",
            "Use --recipe ssvep, or leave it out.");
        Refuse(
            options.BestChannels > channels, "--best-channels", $"asks for {options.BestChannels} of {channels} electrodes", "Ask for fewer.");
        Refuse(
            recipe.Signal.Recentre is not null && (options.BestChannels is not null || options.SpareElectrodes > 0),
            "--recentre",
            "mixes all the electrodes, so none can be left out",
            "Use it without --best-channels and --spare-electrodes.");
    }

    /// <summary>For a flicker model that is made without recordings.</summary>
    public static void CheckWithoutData(StudyOptions options)
    {
        (string Flag, bool IsGiven)[] needingData =
        [
            ("--subject", options.Subject is not null),
            ("--events", options.Events is not null),
            ("--condition", options.Condition is not null),
            ("--trial", options.Trial is not null),
            ("--cut epochs", options.Cut == Cut.Epochs),
            ("--latency", options.Latency is not (null or 0)),
            ("--average", options.Average > 1),
            ("--positive", options.Positive is not null),
            ("--idle", options.Commands?.Idle is not (null or UntrainedFlickerModel.Rest)),
            ("--max-error", options.MaxError is not null),
            ("--recentre", options.Recentre is not null),
            ("--best-channels", options.BestChannels is not null),
            ("--spare-electrodes", options.SpareElectrodes > 0),
        ];
        foreach ((string flag, bool isGiven) in needingData)
        {
            Refuse(isGiven, "train", $"has no DATASET, which {flag} needs", "Give one, or leave that out.");
        }
    }

    private static void Refuse(bool applies, string subject, string cause, string fix)
    {
        if (applies)
        {
            throw new InputException(subject, cause, fix);
        }
    }
}
