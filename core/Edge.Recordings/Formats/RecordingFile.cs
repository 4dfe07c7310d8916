using Edge.Core;
using Edge.Recordings.BrainVision;
using Edge.Recordings.Edf;
using Edge.Recordings.Matlab;
using Edge.Recordings.Reading;
using Edge.Recordings.Text;
using Edge.Recordings.Xdf;

namespace Edge.Recordings.Formats;

/// <summary>Opens EEG files, whose format it tells by their content.</summary>
public static class RecordingFile
{
    /// <summary>Opens a recording. EDF and BDF are streamed; other formats are loaded whole.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What the file does not state.</param>
    /// <exception cref="InputException">The file cannot be read, or an option is needed. The message says which.</exception>
    public static Recording Open(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        var context = new ReadContext(HeaderOf(path) ?? path, options ?? new ReadOptions());
        Recording? recording = null;
        try
        {
            Sidecars.ReadChannels(context);
            recording = Read(context);
            AmplitudeCheck.Run(context, recording);
            return (context.Options.EventsFile ?? Sidecars.FindEvents(context)) is { } events
                ? new RelabelledRecording(recording, EventsFile.Read(context, events, recording))
                : recording;
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            recording?.Dispose();
            if (failure is InputException)
            {
                throw;
            }

            throw new InputException(path, $"cannot be read ({failure.Message})", "Check the disk and the permissions.", failure);
        }
    }

    /// <summary>The header that a file of bare samples or markers belongs to; null for any other file.</summary>
    internal static string? HeaderOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".eeg" or ".dat" or ".seg" or ".vmrk" when File.Exists(path) => Beside(path, ".vhdr"),
        ".fdt" when File.Exists(path) => Beside(path, ".set"),
        _ => null,
    };

    private static string? Beside(string path, string extension) =>
        LoosePath.Find(Path.GetDirectoryName(path) ?? "", Path.GetFileNameWithoutExtension(path) + extension);

    private static Recording Read(ReadContext context) => FileFormats.Detect(context) switch
    {
        FileFormat.Edf => EdfRecording.Open(context),
        FileFormat.BrainVision => BrainVisionReader.Read(context),
        FileFormat.Matlab => ReadMatlab(context, MatFile.Read(context)),
        FileFormat.Xdf => XdfReader.Read(context),
        FileFormat.FrameList => Ads1299Codes.ReadFrames(context, isText: true),
        FileFormat.FrameDump => Ads1299Codes.ReadFrames(context, isText: false),
        FileFormat.Text => TableReader.Read(context),
        _ => throw context.Error(
            "is in no format that Edge reads",
            "If a .vhdr or .set header belongs to it, open that; otherwise export it as EDF, BDF, BrainVision, XDF, MATLAB or CSV."),
    };

    private static Recording ReadMatlab(ReadContext context, MatArray file) =>
        context.Options.Variable is null && EeglabReader.Find(file) is { } eeg
            ? EeglabReader.Read(context, eeg)
            : MatrixReader.Read(context, file);
}
