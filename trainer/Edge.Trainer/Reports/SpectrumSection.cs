using Edge.Core.Languages;
using Edge.Core.Models;
using Edge.Trainer.Pages;
using Edge.Trainer.Recordings;

namespace Edge.Trainer.Reports;

/// <summary>A screened person's spectrum, alpha peak and band powers, beside the two groups' where the model has them.</summary>
internal static class SpectrumSection
{
    public static Markup Of(RestSpectrum? person, Model model, Language language)
    {
        if (person is null)
        {
            return Markup.None;
        }

        Quartiles[][] groups = model.Rule.Cohort?.Spectra?.Groups ?? [];
        string[] names = [.. groups.Select((_, k) => Html.Short(language.Translate(model.Classes[k]), 24))];
        string self = language.Say("sheet.this-session");
        var chart = new Chart(Chart.Linear(language.Say("sheet.frequency"), 0, 40.5), Chart.Linear(language.Say("sheet.power")));
        chart.Line(self, person.Decibels.Select((level, k) => (RestSpectrum.Hertz(k), level)));
        foreach ((string name, Quartiles[] group) in names.Zip(groups))
        {
            Quartiles[] bins = group[..CohortSpectra.Bins];
            chart.Line(name, bins.Select((bin, k) => (RestSpectrum.Hertz(k), (double)bin.Median)))
                .Shade(bins.Select((bin, k) => (RestSpectrum.Hertz(k), (double)bin.Lower, (double)bin.Upper)));
        }

        string[] bands =
        [
            language.Say("sheet.delta"), language.Say("sheet.theta"), language.Say("sheet.alpha"), language.Say("sheet.beta"),
            language.Say("sheet.gamma"),
        ];
        object[] peak =
        [
            language.Say("sheet.alpha-peak"),
            person.AlphaPeak is { } hertz ? $"{hertz:0.0}" : "–",
            .. groups.Select(group => group[^1].Median > 0 ? Spread(group[^1], 1, "0.0") : $"–"),
        ];
        IEnumerable<object[]> shares = RestSpectrum.Bands.Select((band, b) => (object[])
        [
            language.Say("sheet.band", ("band", bands[b]), ("low", band.Low), ("high", band.High)),
            $"{100 * person.Shares[b]:0}",
            .. groups.Select(group => Spread(group[CohortSpectra.Bins + b], 100, "0")),
        ]);
        return Html.Section(
            language.Say("sheet.spectrum"),
            groups.Length > 0 ? language.Say("sheet.spectrum-lead") : language.Say("sheet.no-cohort-spectra"),
            Html.Columns(
                chart.Figure(language.Say("sheet.mean-spectrum")),
                Html.Figure(
                    language.Say("sheet.rhythms"),
                    Html.Table([language.Say("sheet.measure"), $" {self}", .. names.Select(name => $" {name}")], [peak, .. shares]),
                    language.Say("sheet.rhythms-caption"))));
    }

    private static Markup Spread(Quartiles values, double scale, string format)
    {
        return $"<span dir=\"ltr\">{Text(values.Median)} <small>({Text(values.Lower)}–{Text(values.Upper)})</small></span>";

        string Text(float value) => (scale * value).ToString(format, System.Globalization.CultureInfo.InvariantCulture);
    }
}
