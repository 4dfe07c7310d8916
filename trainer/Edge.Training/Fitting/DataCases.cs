using System.Text.Json;
using Edge.Core;
using Edge.Core.Signal;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>Tells what kind of data a study has, and so which of a recipe's cases it gets.</summary>
internal static class DataCases
{
    /// <summary>Classes that are named as frequencies are flicker, however their events are marked.</summary>
    public static Cut CutFor(Survey survey, Recipe recipe, StudyOptions options)
    {
        Cut? named = recipe is { KnowsFlicker: true, Signal.Cut: not Cut.Windows }
            ? FlickerDesign.CutOf(survey, new Labelling(survey, options.Events, Cut.Auto, [], options.Trial))
            : null;

        // Smoothing and re-centring follow sliding windows, so they ask for those however short the trials are.
        if (named is null ? options.Flicker is not null : options.Smooth > 0 || options.Recentre is not null)
        {
            return Cut.Windows;
        }

        return recipe.Signal.Cut == Cut.Auto ? named ?? Cut.Auto : recipe.Signal.Cut;
    }

    public static Recipe CaseFor(Recipe recipe, Survey survey, Labelling labelling, StudyOptions options)
    {
        DataCase kind = KindOf(survey, labelling, options);
        return recipe.For(kind) is { Classifier: not null } chosen
            ? chosen
            : throw new InputException(
                recipe.Source,
                $"has no case for \"{JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString())}\"",
                "Add that to a case's \"when\".");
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
}
