using Edge.Core;
using Edge.Core.Signal;
using Edge.Training.Datasets;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>Of two groups, the one that is screened for: the user's choice, else the one that does not sound like the controls.</summary>
internal static class ScreenedGroup
{
    public static int Of(string[] classes, string? chosen)
    {
        if (chosen is null)
        {
            return GroupNames.IsControl(classes[1]) && !GroupNames.IsControl(classes[0]) ? 0 : 1;
        }

        int index = NameComparer.IndexOf(classes, chosen);
        return index >= 0
            ? index
            : throw new InputException("--positive", $"'{chosen}' is not a class", $"Choose {string.Join(" or ", classes)}.");
    }

    /// <summary>States a guess, since a wrong one swaps sensitivity and specificity. A wrong choice is refused before any fit.</summary>
    public static string[] Notes(TrialSet set, string? chosen)
    {
        if (!set.IsCohort || set.Classes.Length != 2)
        {
            return [];
        }

        int positive = Of(set.Classes, chosen);
        string group = set.Classes[positive];
        string other = set.Classes[1 - positive];
        string reason = GroupNames.IsControl(other) && !GroupNames.IsControl(group)
            ? $"'{other}' sounds like the controls"
            : "the names do not say which";
        return chosen is null ? [$"Screening for '{group}'. That is a guess: {reason}. Name the group with --positive."] : [];
    }
}
