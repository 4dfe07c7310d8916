using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>The one condition to train on, such as closed eyes: whole recordings by the manifest, or else blocks by their event.</summary>
internal static class ChosenCondition
{
    private const string Flag = "--condition";

    // The next block's marker may come a little before this one's stated end.
    private const double EndSlackSeconds = 0.5;

    /// <summary>The recordings that are listed with this condition; all, if none is.</summary>
    public static Dataset Keep(Dataset dataset, string? condition) =>
        dataset.Entries.Any(entry => Has(entry, condition))
            ? dataset with { Entries = [.. dataset.Entries.Where(entry => Has(entry, condition))] }
            : dataset;

    /// <summary>The event that starts the condition's blocks; null if there is no choice, or if it chose whole recordings.</summary>
    public static string? Event(Survey survey, StudyOptions options, List<string> notes)
    {
        string[] listed = [.. survey.Entries.Select(entry => entry.Listed.Condition).OfType<string>().Distinct()];
        if (options.Condition is not { } condition)
        {
            if (listed.Length > 1 && survey.LabelsPeople)
            {
                notes.Add($"The conditions {string.Join(", ", listed.Take(8))} are pooled. To use one, give {Flag}.");
            }

            return null;
        }

        if (survey.Entries.Any(entry => Has(entry.Listed, condition)))
        {
            return null;
        }

        string[] events =
            [.. survey.Entries.SelectMany(entry => entry.Events).Select(marker => marker.Label.Trim()).Distinct(NameComparer.Instance)];
        if (NameComparer.IndexOf(events, condition) < 0)
        {
            throw new InputException(
                survey.Source,
                $"has no condition '{condition}'",
                listed.Length + events.Length > 0
                    ? $"Give {Flag} one of {string.Join(", ", listed.Concat(events).Take(12))}."
                    : $"Add a column 'condition' to the manifest, or leave out {Flag}.");
        }

        if (options.Events is not null || options.Cut == Cut.Epochs || survey.Entries.Any(entry => entry.Listed.Label is null))
        {
            throw new InputException(
                Flag,
                $"'{condition}' is an event, so it chooses blocks within labelled recordings",
                "Give every recording a label, and leave out --events and --cut epochs.");
        }

        return condition;
    }

    /// <summary>What a screening needs to find the same blocks; null if whole recordings were trained on.</summary>
    public static CohortCondition? Blocks(Study study)
    {
        Survey.Entry[] entries = [.. study.Set.Recordings.Select(source => source.Entry)];
        if (study.Options.Condition is not { } condition || entries.Any(entry => Has(entry.Listed, condition)))
        {
            return null;
        }

        double longest = 0;
        HashSet<string> others = new(NameComparer.Instance);
        HashSet<string> within = new(NameComparer.Instance);
        foreach (Survey.Entry entry in entries)
        {
            others.UnionWith(entry.Events.Select(marker => marker.Label.Trim()));
            foreach ((int index, Marker start) in entry.Events.Index().Where(one => NameComparer.Same(one.Item.Label.Trim(), condition)))
            {
                double end = CueTiming.EndOf(entry, index);
                longest = Math.Max(longest, end - start.Onset);

                // An event during a block, such as a note of a cough, does not end it.
                within.UnionWith(entry.Events
                    .Where(marker => marker.Onset >= start.Onset && marker.Onset < end - EndSlackSeconds)
                    .Select(marker => marker.Label.Trim()));
            }
        }

        string[] endings = [.. others.Except(within, NameComparer.Instance).Order(StringComparer.Ordinal).Take(CohortCondition.MaxEndings)];
        return new CohortCondition(condition, (float)Math.Min(longest, float.MaxValue), endings);
    }

    private static bool Has(DatasetEntry entry, string? condition) =>
        condition is not null && entry.Condition is { } own && NameComparer.Same(own, condition);
}
