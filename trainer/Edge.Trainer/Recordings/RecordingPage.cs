using System.Net;
using System.Text;
using Edge.Recordings;

namespace Edge.Trainer.Recordings;

/// <summary>Puts a recording's plots into one self-contained file.</summary>
internal static class RecordingPage
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #111827; background: white; max-width: 1100px; margin: 2rem auto; padding: 0 1rem; }
        h1 { font-size: 1.4rem; margin-bottom: 0; overflow-wrap: anywhere; }
        figure { margin: 1.5rem 0; overflow-x: auto; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: .2rem .8rem; border-bottom: 1px solid #e5e7eb; text-align: left; }
        .number { text-align: right; }
        .warning { background: #fff7ed; border-left: 3px solid #c2410c; padding: .3rem .8rem; }
        """;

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

    public static string Html(Recording recording, RecordingSummary summary, string traces, string spectra)
    {
        var page = new StringBuilder();
        void Element(string tag, string text, string style = "") =>
            page.Append('<').Append(tag).Append(style == "" ? "" : $" class=\"{style}\"").Append('>')
                .Append(WebUtility.HtmlEncode(text)).Append("</").Append(tag).Append('>');

        page.Append("<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">");
        Element("title", Path.GetFileName(recording.Source));
        page.Append("<style>").Append(Style).Append("</style>\n");
        Element("h1", Path.GetFileName(recording.Source));
        Element("p", summary.Headline);
        foreach (string warning in recording.Warnings)
        {
            Element("p", warning, "warning");
        }

        page.Append("\n<figure>").Append(traces).Append("</figure>\n<figure>").Append(spectra).Append("</figure>\n");
        foreach ((string[] headings, IEnumerable<string[]> rows, int textColumns) in summary.Tables())
        {
            page.Append("<figure><table>");
            foreach (string[] row in rows.Prepend(headings))
            {
                page.Append("\n<tr>");
                foreach ((int column, string cell) in row.Index())
                {
                    Element(row == headings ? "th" : "td", cell, column >= textColumns ? "number" : "");
                }
            }

            page.Append("</table></figure>\n");
        }

        return page.Append("</html>\n").ToString();
    }
}
