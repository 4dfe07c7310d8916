using System.CommandLine;
using Edge.Core;
using Edge.Core.Files;
using Edge.Recordings;
using Edge.Recordings.CommandLine;
using Edge.Recordings.Formats;
using Edge.Recordings.Reading;
using Edge.Training.Datasets;

namespace Edge.Trainer.Recordings;

/// <summary>The side of <c>inspect</c> that describes a recording or a dataset.</summary>
internal sealed class RecordingInspection
{
    private readonly ReadFlags _read = new();
    private readonly Option<string> _plot = new("--plot") { HelpName = "FILE.html|FILE.svg", Description = "Draw a recording's traces and spectra" };
    private readonly Option<double> _from = new("--from") { HelpName = "S", Description = "Where the traces start" };
    private readonly Option<double> _seconds = new("--seconds") { HelpName = "S", Description = "How long the traces are", DefaultValueFactory = _ => 10 };

    /// <summary>Adds the options for plots, and those that supply what a file does not state.</summary>
    public void AddTo(Command command)
    {
        command.Options.Add(_plot);
        command.Options.Add(_from);
        command.Options.Add(_seconds);
        _read.AddToDatasetCommand(command);
    }

    public int Run(string path, ParseResult result, bool json)
    {
        ReadOptions options = _read.From(result);
        (TextWriter output, TextWriter error) = (result.InvocationConfiguration.Output, result.InvocationConfiguration.Error);
        string? plot = CheckedPlotPath(result);
        if (DatasetFile.TryOpen(path, options) is { } dataset)
        {
            Describe(plot is null ? dataset : throw new InputException("--plot", "draws one recording, not a dataset", "Name one of its files."), output, error, json);
            return 0;
        }

        using Recording recording = RecordingFile.Open(path, options);
        var spectrum = Spectrum.Of(recording);
        var summary = new RecordingSummary(recording, ChannelQuality.Measure(recording, spectrum));
        if (plot is not null)
        {
            Draw(plot, recording, summary, spectrum, result);
        }

        if (json)
        {
            output.WriteJson(summary.ToJson());
            return 0;
        }

        output.WriteLine($"{ReadContext.Printable(path)}: {summary.Headline}");
        foreach ((string[] headings, IEnumerable<string[]> rows) in summary.Tables())
        {
            output.WriteTable(headings, rows);
        }

        output.Write(plot is null ? "" : $"\nPlots: {plot}\n");
        error.WriteWarnings(recording.Warnings);
        return 0;
    }

    private static void Describe(Dataset dataset, TextWriter output, TextWriter error, bool json)
    {
        var summary = new DatasetSummary(dataset);
        if (json)
        {
            output.WriteJson(summary.ToJson());
            return;
        }

        summary.Write(output);
        error.WriteWarnings(summary.Warnings);
    }

    private static bool IsSvg(string path) => path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);

    private string? CheckedPlotPath(ParseResult result)
    {
        if (result.GetValue(_plot) is not { } path)
        {
            return null;
        }

        AtomicFile.CheckWritable(path);
        return IsSvg(path) || path.EndsWith(".html", StringComparison.OrdinalIgnoreCase)
            ? path
            : throw new InputException(path, "is not a name for a plot", "End it in .html or .svg.");
    }

    private void Draw(string path, Recording recording, RecordingSummary summary, Spectrum spectrum, ParseResult result)
    {
        double from = result.GetValue(_from), seconds = result.GetValue(_seconds);
        if (!(from >= 0 && from < recording.Seconds && seconds >= 0.001))
        {
            throw new InputException("--from and --seconds", "select no part of the recording", $"Stay between 0 and {recording.Seconds:0.###} s.");
        }

        string traces = SignalPlots.Traces(recording, from, Math.Clamp(recording.Seconds - from, 0.001, seconds));
        string spectra = SignalPlots.Spectra(recording, spectrum);
        AtomicFile.WriteText(path, IsSvg(path) ? RecordingPage.Svg(recording, traces, spectra) : RecordingPage.Html(recording, summary, traces, spectra));
    }
}
