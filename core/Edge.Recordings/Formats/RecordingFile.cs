using Edge.Core;
using Edge.Recordings.Arrays;
using Edge.Recordings.Bci2000;
using Edge.Recordings.BrainVision;
using Edge.Recordings.Edf;
using Edge.Recordings.Fif;
using Edge.Recordings.Gdf;
using Edge.Recordings.Matlab;
using Edge.Recordings.NumPy;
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
        var context = new ReadContext(HeaderOf(path) ?? path, WithoutLabelColumn(options ?? new ReadOptions()));
        Recording? recording = null;
        try
        {
            Sidecars.ReadChannels(context);
            recording = Read(context);
            SignalCheck.Run(context, recording);
            if ((context.Options.EventsFile ?? Sidecars.FindEvents(context)) is { } events)
            {
                recording = new RelabelledRecording(recording, EventsFile.Read(context, events, recording));
            }

            UnusedFlags.Check(context, recording.Format);
            return recording;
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
        ".eeg" or ".dat" or ".seg" or ".vmrk" or ".amrk" when File.Exists(path) => Beside(path, ".vhdr") ?? Beside(path, ".ahdr"),
        ".fdt" when File.Exists(path) => Beside(path, ".set"),
        _ => null,
    };

    /// <summary>What <c>--variable</c> calls each run of a MATLAB file that holds several; empty for any other.</summary>
    internal static string[] RunsIn(ReadContext context, StoredArray file) =>
        context.Options.Variable is null && EeglabReader.Find(file) is not null ? [] : SampleArrays.Runs(context, file);

    // One recording has no table of people, so its classes can only be in a column of its own.
    private static ReadOptions WithoutLabelColumn(ReadOptions options) => options switch
    {
        { LabelColumn: null } => options,
        { MarkerColumn: null } => options with { MarkerColumn = options.LabelColumn, LabelColumn = null },
        _ => throw new InputException("--label-column", "names a second column of classes in one recording", "Give only --marker-column."),
    };

    private static string? Beside(string path, string extension) =>
        LoosePath.Find(Path.GetDirectoryName(path) ?? "", Path.GetFileNameWithoutExtension(path) + extension);

    private static Recording Read(ReadContext context) => FileFormats.Detect(context) switch
    {
        FileFormat.Edf => EdfRecording.Open(context),
        FileFormat.BrainVision => BrainVisionReader.Read(context),
        FileFormat.Fif => HeavyReaders.AreIncluded ? FifReader.Read(context) : throw HeavyReaders.Missing(context, "FIF"),
        FileFormat.Gdf => HeavyReaders.AreIncluded ? GdfReader.Read(context) : throw HeavyReaders.Missing(context, "GDF"),
        FileFormat.Matlab => ReadMatlab(context, MatFile.Read(context)),
        FileFormat.Xdf => XdfReader.Read(context),
        FileFormat.Bci2000 => HeavyReaders.AreIncluded ? Bci2000Reader.Read(context) : throw HeavyReaders.Missing(context, "BCI2000"),
        FileFormat.NumPyArray => HeavyReaders.AreIncluded ? NumPyReader.ReadArray(context) : throw HeavyReaders.Missing(context, "NumPy"),
        FileFormat.NumPyArchive when HeavyReaders.AreIncluded => NumPyReader.ReadArchive(context),
        FileFormat.Workbook when HeavyReaders.AreIncluded => TableReader.ReadWorkbook(context),
        FileFormat.FrameList => Ads1299Codes.ReadFrames(context, isText: true),
        FileFormat.FrameDump => Ads1299Codes.ReadFrames(context, isText: false),
        FileFormat.Text => TableReader.ReadText(context),
        _ => throw context.Error(
            "is in no format that Edge reads",
            "If a .vhdr or .set header belongs to it, open that; otherwise export it as EDF, BDF, BrainVision, FIF, XDF, MATLAB or CSV."),
    };

    private static Recording ReadMatlab(ReadContext context, StoredArray file) =>
        context.Options.Variable is null && EeglabReader.Find(file) is { } eeg
            ? EeglabReader.Read(context, eeg)
            : ArrayReader.Read(context, file, ArrayFormat.Matlab);
}
