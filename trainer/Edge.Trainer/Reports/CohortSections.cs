using Edge.Trainer.Pages;
using Edge.Training.Evaluating;
using Edge.Training.Explaining;
using Edge.Training.Steps;
using static MathNet.Numerics.Statistics.ArrayStatistics;

namespace Edge.Trainer.Reports;

/// <summary>What applies when the label belongs to the person.</summary>
internal static class CohortSections
{
    private const int MaxTests = 12, MaxNetworks = 8, MaxGroupColumns = 4;
    private const double Level = 0.05;

    public static Markup People(Evaluation evaluation)
    {
        if (evaluation.People.Length == 0)
        {
            return Markup.None;
        }

        string[] names = [.. evaluation.Classes.Select(name => Html.Short(name))];
        Confusion people = evaluation.PeopleConfusion;
        bool screens = names.Length == 2;
        int positive = screens ? evaluation.Study.Positive : 1;
        int sign = positive == 1 ? 1 : -1;
        object?[][] rows =
            [.. evaluation.People.OrderBy(person => (person.Class, screens ? sign * person.LogOdds : 0)).Select(Row)];
        return Html.Section(
            "Person by person",
            "Each person is placed by the mean score of their clean trials."
            + (screens ? $" A score above 0.5, right of the dashes, points to “{names[positive]}”." : ""),
            screens ? Html.Tiles(Recall("Sensitivity", positive), Recall("Specificity", 1 - positive)) : Markup.None,
            Html.LongTable(screens ? ["Person", "Group", " Score", "", " Placed"] : ["Person", "Group", "Placed"], rows));

        object?[] Row(PersonResult person)
        {
            string mistake = screens ? "✗ wrong" : $"✗ {names[person.Chosen]}";
            string placed = (person.Chosen == person.Class ? "right" : mistake) + (person.HasEnoughTrials ? "" : ", few trials");
            double score = 1 / (1 + Math.Exp(-sign * person.LogOdds));
            return screens
                ? [Html.Short(person.Subject), names[person.Class], $"{score:0.00}", Html.Dot(score, mark: 0.5), placed]
                : [Html.Short(person.Subject), names[person.Class], placed];
        }

        (string, string?, string) Recall(string measure, int k) => (
            measure,
            people.Support(k) == 0 ? null : Words.Percent(people.Recall(k)),
            $"{people.Counts[k][k]} of {people.Support(k)} in “{names[k]}”; "
                + $"95 % interval {Words.Range(people.RecallInterval(k, "people"))}");
    }

    public static Markup Groups(string[] classes, GroupFeatures features)
    {
        string[] names = [.. classes.Select(name => Html.Short(name, 24))];
        return Html.Section(
            "How the groups differ",
            "This describes all the data, with one mean per person. Nothing here was held out, and no score above depends on it.",
            Networks(names, features),
            Tests(names, features));
    }

    private static Markup Networks(string[] names, GroupFeatures features)
    {
        CausalLink[][] networks = [.. names.Take(MaxNetworks).Select((_, k) => features.Network(k))];
        double strongest = networks.SelectMany(links => links).Select(link => link.Strength).DefaultIfEmpty().Max();
        bool regions = networks[0].Any(link => RegionsStep.Regions.Any(region => region.Name == link.From));
        return strongest <= 0 ? Markup.None : Html.Figure(
            "Mean causal networks",
            Html.Columns(networks.Index().Where(group => group.Item.Length > 0).Select(group => Html.Figure(
                $"{names[group.Index]} ({Words.People(features.ByGroup[group.Index].Length)})",
                Head.Network($"Causal network of {names[group.Index]}", group.Item, strongest)))),
            $"An arrow's width is its Granger causality, on one scale for all groups; the widest is {strongest:G3}. "
            + $"At most {Head.MaxLinks} are drawn. "
            + "It means that one signal helps to predict another, not that one area drives another."
            + (regions ? " F is frontal, L left, C central, R right and O occipital." : ""));
    }

    private static Markup Tests(string[] names, GroupFeatures features)
    {
        GroupTest[] tests = features.Tests();
        int[] groups = [.. features.TestedGroups.Take(MaxGroupColumns)];
        bool two = features.TestedGroups.Length == 2;
        string[] headings =
            ["Feature", .. groups.Select(k => $" {names[k]}"), " ANOVA F", " p", two ? " Welch t" : " Clearest pair, Welch t", " p"];
        string found = $"{tests.Count(test => test.P < Level)} of {Words.Count(tests.Length, "feature")} differ among the groups, "
            + $"at p < {Level} after Bonferroni's correction.";
        string source = features.AreBandPowers
            ? "This recipe has no plain features that all its models share, so these are log band powers."
            : "These are the recipe's features before scaling, in the model's own units: a latency counts samples.";
        return Html.Figure(
            "Group statistics",
            Html.Table(headings, tests.Take(MaxTests).Select(Row)),
            $"{found} Those are starred; every p is corrected. Shown are mean ± SD over people, the clearest differences first. {source}");

        object[] Row(GroupTest test)
        {
            PairTest pair = test.Pairs[0];
            return
            [
                Html.Short(features.Names[test.Feature]),
                .. groups.Select(k => Describe(features.Values(k, test.Feature))),
                $"{test.F:0.00}",
                Starred(test.P),
                two ? $"{pair.T:0.00}" : $"{names[pair.First]} – {names[pair.Second]}: {pair.T:0.00}",
                Starred(pair.P),
            ];
        }

        static string Describe(double[] values) => $"{Digits(Mean(values))} ± {Digits(StandardDeviation(values))}";

        static string Digits(double value) => Math.Abs(value) >= 100 ? $"{value:N0}" : $"{value:G3}";

        static string Starred(double p) => $"{(p < Level ? "* " : "")}{Words.P(p)}";
    }
}
