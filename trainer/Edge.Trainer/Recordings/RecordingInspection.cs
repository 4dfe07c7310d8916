using System.CommandLine;
using Edge.Core;
using Edge.Core.Files;
using Edge.Recordings;
using Edge.Recordings.CommandLine;
using Edge.Recordings.Formats;
using Edge.Trainer.Terminal;
using Edge.Training.Datasets;
using Edge.Training.Maths;

namespace Edge.Trainer.Recordings;

/// <summary>The side of <c>inspect</c> that describes a recording or a dataset.</summary>
internal sealed class RecordingInspection
{
    private readonly ReadFlags _read = new();
    private readonly Option<string> _plot = Flag.Text("--plot", "FILE", "Draw a recording's traces and spectra, as .html or .svg");
    private readonly Option<double?> _from = Flag.Number("--from", "S", "Where the traces start [default: 0]", 0, 1e7);
    private readonly Option<double?> _seconds = Flag.Number("--seconds", "S", "How long the traces are [default: 10]", 0.001, 1e7);
    private readonly Option<bool> _raw = Flag.Switch("--raw", "Draw the traces with their drift and mains hum");

    /// <summary>Adds the options for plots, and those that supply what a file does not state.</summary>
    public void AddTo(Command command)
    {
        command.Options.Add(_plot);
        command.Options.Add(_from);
        command.Options.Add(_seconds);
        command.Options.Add(_raw);
        _read.AddToDatasetCommand(command);
    }

    public void Run(string path, ParseResult result, bool json)
    {
        ReadOptions options = _read.From(result);
        string? plot = CheckedPlotPath(result);
        if (DatasetFile.TryOpen(path, options) is { } dataset)
        {
            Describe(
                plot is null ? dataset : throw new InputException("--plot", "draws one recording", "Name one file of the dataset."), json);
            return;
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
            Screen.Json(summary.ToJson());
            return;
        }

        Screen.Line($"{path}: {summary.Headline}");
        foreach ((string[] headings, IEnumerable<string[]> rows, int textColumns) in summary.Tables())
        {
            Screen.Table(headings, rows, textColumns);
        }

        Screen.Notes(plot is null ? recording.Warnings : [.. recording.Warnings, $"The plots are in {plot}."]);
    }

    private static void Describe(Dataset dataset, bool json)
    {
        var summary = new DatasetSummary(dataset);
        if (json)
        {
            Screen.Json(summary.ToJson());
            return;
        }

        summary.Print();
        Screen.Notes(summary.Warnings);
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
        double from = result.GetValue(_from) ?? 0, seconds = result.GetValue(_seconds) ?? 10;
        if (from >= recording.Seconds)
        {
            throw new InputException("--from", "is past the end of the recording", $"Stay below {recording.Seconds:0.###} s.");
        }

        string traces = SignalPlots.Traces(
            recording, new Excerpt(from, Math.Clamp(recording.Seconds - from, 0.001, seconds), result.GetValue(_raw)));
        string spectra = SignalPlots.Spectra(recording, spectrum);
        AtomicFile.WriteText(
            path, IsSvg(path) ? RecordingPage.Svg(recording, traces, spectra) : RecordingPage.Html(recording, summary, traces, spectra));
    }
}
