using Edge.Recordings;
using Edge.Trainer.Pages;
using static Edge.Trainer.Pages.Html;

namespace Edge.Trainer.Recordings;

/// <summary>Puts a recording's plots into one self-contained file.</summary>
internal static class RecordingPage
{
    public static string Svg(Recording recording, string traces, string spectra)
    {
        int top = SignalPlots.TracesHeight(recording);
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{SignalPlots.Width}" height="{top + SignalPlots.SpectraHeight}">
            {traces}
            <g transform="translate(0 {top})">{spectra}</g>
            </svg>

            """;
    }

    public static string Html(Recording recording, RecordingSummary summary, string traces, string spectra) => Page.Write(
        "Recording",
        Path.GetFileName(recording.Source),
        [
            Paragraph(summary.Headline),
            .. recording.Warnings.Select(warning => Paragraph(warning, "warning")),
            Scrolling(Markup.Trusted(traces)),
            Scrolling(Markup.Trusted(spectra)),
            .. summary.Tables().Select(Tabulate),
        ]);

    private static Markup Tabulate((string[] Headings, IEnumerable<string[]> Rows, int TextColumns) table) =>
        $"<figure>{Table([.. table.Headings.Select((name, c) => c < table.TextColumns ? name : $" {name}")], table.Rows)}</figure>";
}
