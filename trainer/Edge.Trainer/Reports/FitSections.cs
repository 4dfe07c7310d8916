using Edge.Trainer.Pages;
using Edge.Training.Classifiers;
using Edge.Training.Explaining;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Steps;
using MathNet.Numerics.Statistics;

namespace Edge.Trainer.Reports;

/// <summary>What the fits weighted, searched and chose.</summary>
internal static class FitSections
{
    private const int MaxRows = 16, MaxHeads = 12, MaxCharts = 6, MaxFaintLines = 20, MaxValues = 5;
    private const double Negligible = 0.005;

    public static Markup Weights(PooledFindings findings, ValueRange[] reliance, string[] channels)
    {
        const string Method = "How far the scores move when one electrode's samples are swapped in from another window. "
            + "It shows what the models listen to, which may be eyes or muscles as well as brain.";
        int unplaced = reliance.Count(electrode => Electrodes.Position(electrode.Name) is null);
        Markup head = Head.Map("Reliance on each electrode", reliance.Select(one => (one.Name, one.Mean)), Largest(reliance));
        string key = "Seen from above, nose up. A disc's area is its electrode's share."
            + (unplaced > 0 ? $" Not drawn: {Words.Count(unplaced, "channel")} of unknown place." : "");
        Markup[] bars =
        [
            Html.Figure("Reliance by electrode", Bars("Electrode", [.. reliance.OrderByDescending(one => one.Mean)]), Method),
            .. findings.Shares.Select(shares => Shares(shares.Title, shares.Values)),
        ];
        return Html.Section(
            "What the models rely on",
            "Bars are means over the fitted models, and whiskers reach from the least to the most. "
            + "A long whisker means that the data does not settle it.",
            Html.Columns(Html.Figure("Electrodes on the head", head, key), Html.Stack(bars)),
            FeatureHeads(findings.FeatureWeights, channels),
            Omitted(findings.FeatureWeights.Length - MaxHeads, "more head"));
    }

    /// <param name="findings">Of the folds, or of the final fit if there are none.</param>
    /// <param name="final">Of the model that was written, if one was.</param>
    /// <param name="folds">Their number.</param>
    public static Markup Searches(PooledFindings findings, IReadOnlyList<Finding>? final, int folds)
    {
        var choices = findings.Choices;
        ILookup<string, string> shipped = (final ?? []).OfType<Choice>().ToLookup(choice => choice.Title, choice => choice.Value);
        string[] titles = [.. choices.Select(choice => choice.Title).Union(shipped.Select(choice => choice.Key))];
        string[] headings =
            ["Setting", .. final is null ? [] : new[] { "This model" }, .. folds == 0 ? [] : new[] { $"The {Words.Count(folds, "fold")}" }];
        IEnumerable<string[]> rows = titles.Where(title => !IsFormula(title)).Select(title => (string[])
            [title, .. final is null ? [] : new[] { string.Join("; ", shipped[title]) },
                .. folds == 0 ? [] : new[] { Tally(Values(title)) }]);
        SearchTrace[][] traces = findings.Traces;
        return Html.Section(
            "What the searches chose",
            "Each fit searched on its own training data alone."
            + (traces.Length > 0 ? " A search keeps its luckiest try, so its own measure is no held-out score." : ""),
            [
                .. titles.Where(IsFormula).Select(Formula),
                Html.Columns([Html.Figure("Settings", Html.Table(headings, rows)), .. traces.Take(MaxCharts).Select(Progress)]),
                Omitted(traces.Length - MaxCharts, "more chart"),
            ]);

        KeyValuePair<string, int>[] Values(string title) =>
            [.. choices.Where(choice => choice.Title == title).SelectMany(choice => choice.Values)];

        Markup Formula(string title)
        {
            KeyValuePair<string, int>[] evolved = Values(title);
            string whose = shipped.Contains(title) ? "This model's kernel."
                : $"The kernel of {evolved[0].Value} of {Words.Count(folds, "fold")}.";
            return Html.Figure(
                title,
                Html.Paragraph($"K(x, y) = {shipped[title].FirstOrDefault() ?? evolved[0].Key}", "formula"),
                whose + (folds > 1 ? $" The folds evolved {Words.Count(evolved.Length, "distinct formula")}." : ""));
        }
    }

    private static Markup Omitted(int count, string what) =>
        Html.Paragraph(count > 0 ? $"Not drawn: {Words.Count(count, what)}." : "", "caption");

    private static bool IsFormula(string title) => title.StartsWith(EvolvedKernelClassifier.FormulaTitle, StringComparison.Ordinal);

    private static string Tally(KeyValuePair<string, int>[] values) =>
        string.Join("; ", values.Take(MaxValues).Select(value => $"{value.Key} (in {value.Value})"))
        + (values.Length > MaxValues ? $"; and {values.Length - MaxValues} more" : "");

    private static double Largest(IEnumerable<ValueRange> values) => values.Select(value => value.Mean).DefaultIfEmpty().Max();

    private static Markup Shares(string title, ValueRange[] parts)
    {
        ValueRange[] unused = [.. parts.Where(part => part.Max < Negligible)];
        string names = Html.Short(string.Join(", ", unused.Select(part => part.Name)), 240);
        return Html.Figure(
            title, Bars("Part", [.. parts.Except(unused)]), unused.Length == 0 ? "" : $"Next to no weight in any fit: {names}.");
    }

    private static Markup Bars(string heading, ValueRange[] values)
    {
        ValueRange[] shown = values.Length <= MaxRows ? values : [.. values.OrderByDescending(value => value.Mean).Take(MaxRows)];
        double max = shown.Select(value => value.Max).DefaultIfEmpty().Max();
        return Html.Table(
            [shown.Length < values.Length ? $"{heading} (first {shown.Length} of {values.Length})" : heading, " Share", ""],
            shown.Select(value => new object[]
            {
                Html.Short(value.Name), Words.Percent(value.Mean), Html.Bar(value.Mean / max, (value.Min / max, value.Max / max)),
            }));
    }

    private static Markup FeatureHeads((string Title, ValueRange[] Values)[] weights, string[] channels)
    {
        (string Title, ValueRange[] Values)[] maps =
        [
            .. weights.Take(MaxHeads).Select(found => (found.Title, ValueRange.ByName(
                found.Values.Select(feature => (Layout.ElectrodeOf(feature.Name, channels) ?? feature.Name, feature.Mean))))),
        ];
        double largest = Largest(maps.SelectMany(map => map.Values));
        return Html.Gallery(maps.Select(map => Html.Figure(
            Html.Short(map.Title, 60),
            $"{Head.Map(map.Title, map.Values.Select(one => (one.Name, one.Mean)), largest)}"
            + $"{Html.Paragraph(Heaviest(map.Values), "caption")}")));

        static string Heaviest(ValueRange[] values) =>
            $"Heaviest: {string.Join(", ", values.OrderByDescending(one => one.Mean).Take(3)
                .Select(one => $"{Html.Short(one.Name)} {one.Mean:0.00}"))}.";
    }

    private static Markup Progress(SearchTrace[] traces)
    {
        // A search that has ended keeps its last value.
        IReadOnlyList<double>[] runs = [.. traces.Select(trace => trace.Values).Where(values => values.Count > 0)];
        IEnumerable<double> median = Enumerable.Range(0, runs.Max(run => run.Count))
            .Select(step => runs.Select(run => run[Math.Min(step, run.Count - 1)]).Median());
        string measure = traces[0].Measure;
        return new Chart(Chart.Counting("Step"), Chart.Linear(char.ToUpperInvariant(measure[0]) + measure[1..]))
            .Faint("single fits", runs.Length > 1 ? runs.Evenly(MaxFaintLines).Select(Numbered) : [])
            .Line(runs.Length > 1 ? "their median" : "the fit", Numbered(median))
            .Figure(Html.Short(traces[0].Title, 60));

        static IEnumerable<(double, double)> Numbered(IEnumerable<double> values) => values.Select((value, step) => (step + 1.0, value));
    }
}
