using System.CommandLine;
using Edge.Core;
using Edge.Core.Files;
using Edge.Recordings;
using Edge.Recordings.CommandLine;
using Edge.Recordings.Export;
using Edge.Recordings.Formats;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Recordings;

/// <summary><c>edge-trainer convert</c>.</summary>
internal static class ConvertCommand
{
    public static Command Create()
    {
        var source = new Argument<string>("RECORDING") { Description = "A recording in any format that Edge reads" };
        var target = new Argument<string>("OUT") { Description = "A new file, ending in .csv or .bdf" };
        Option<bool> json = Flag.Json();
        var command = new Command("convert", "Write a recording as CSV or BDF+") { source, target, json };
        var read = new ReadFlags();
        read.AddTo(command);
        command.SetAction(
            result => Run(result.GetRequiredValue(source), result.GetRequiredValue(target), read.From(result), result.GetValue(json)));
        return command.WithExample("edge-trainer convert OpenBCI-RAW.txt alpha.bdf --channel-names Fp1,Fp2,C3,C4,P7,P8,O1,O2");
    }

    /// <summary>A program that asked for JSON is told which options the file needs, besides the error.</summary>
    private static Recording Open(string source, ReadOptions options, bool json)
    {
        try
        {
            return RecordingFile.Open(source, options);
        }
        catch (InputException failure) when (json && failure.Needs.Length > 0)
        {
            Screen.Json(new { Needs = failure.Needs.Select(need => new { need.Flag, need.Choices }) });
            throw;
        }
    }

    private static void Run(string source, string target, ReadOptions options, bool json)
    {
        Func<Recording, string, List<string>> write = Path.GetExtension(target).ToLowerInvariant() switch
        {
            ".csv" => CsvExport.Write,
            ".bdf" => BdfExport.Write,
            _ => throw new InputException(target, "names no format that Edge writes", "End it in .csv or .bdf."),
        };
        AtomicFile.CheckWritable(target, overwrite: false);
        using Recording recording = Open(source, options, json);
        string[] warnings = [.. recording.Warnings, .. write(recording, target)];
        if (json)
        {
            Screen.Json(new
            {
                File = target,
                recording.Rate,
                Channels = recording.Channels.Select(channel => channel.Name),
                recording.Samples,
                Segments = recording.Segments.Count,
                Events = recording.Events.Count,
                Warnings = warnings,
            });
            return;
        }

        Screen.Notes(warnings);
        Screen.Line(
            $"Wrote {target}: {Wording.Count(recording.Channels.Count, "channel")} at {recording.Rate:0.###} Hz, " +
            $"{Wording.Count(recording.Samples, "sample")}, {Wording.Count(recording.Events.Count, "event")}.");
    }
}
