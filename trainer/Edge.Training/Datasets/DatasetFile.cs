using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Arrays;
using Edge.Recordings.Formats;
using Edge.Recordings.Matlab;
using Edge.Recordings.Reading;

namespace Edge.Training.Datasets;

/// <summary>Opens whatever a user names as a dataset.</summary>
internal static class DatasetFile
{
    // A larger workbook holds samples, and is not unpacked a second time to look for a list of files.
    private const int MaxManifestWorkbook = 256 << 10;

    /// <param name="path">A manifest or its folder, a BIDS folder, Keirn and Aunon's file, or one recording.</param>
    /// <param name="options">Applies to every recording, unless its row of the manifest says otherwise.</param>
    public static Dataset Open(string path, ReadOptions? options = null) =>
        TryOpen(path, options ?? new ReadOptions())
        ?? RequiringEeg(new Dataset(path, [new DatasetEntry(path, "1", "1", "1", null, () => RecordingFile.Open(path, options))]));

    /// <summary>The dataset; null if the path is a single recording.</summary>
    public static Dataset? TryOpen(string path, ReadOptions options)
    {
        try
        {
            Dataset? dataset = Directory.Exists(path) ? OpenFolder(path, options) : OpenFile(new ReadContext(path, options));
            return dataset is null ? null : RequiringEeg(dataset);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read ({failure.Message})", "Check the disk and the permissions.", failure);
        }
    }

    private static Dataset RequiringEeg(Dataset dataset) =>
        dataset with { Entries = [.. dataset.Entries.Select(entry => entry with { Open = () => OpenEeg(entry) })] };

    private static Recording OpenEeg(DatasetEntry entry)
    {
        Recording recording = entry.Open();
        if (SignalCheck.TooSlow(recording) is not { } cause)
        {
            return recording;
        }

        recording.Dispose();
        throw new InputException(
            entry.Name,
            cause,
            $"Record every sample: at least {Limits.MinEegRate} Hz, and 256 Hz on a Muse. If the rate was misread, give --rate.");
    }

    private static Dataset OpenFolder(string folder, ReadOptions options)
    {
        if (LoosePath.Find(folder, Manifest.FileName) is { } manifest)
        {
            return Manifest.Read(manifest, options);
        }

        return Bids.Matches(folder) ? Bids.Read(folder, options) : throw new InputException(
            folder, $"has no {Manifest.FileName} and is not a BIDS folder", "Draft one with edge-trainer manifest FOLDER.");
    }

    private static Dataset? OpenFile(ReadContext context) => FileFormats.Detect(context) switch
    {
        FileFormat.Matlab => OpenMatlab(context, MatFile.Read(context)),
        FileFormat.Text =>
            KeirnAunon.TryReadText(context) ?? (Manifest.Matches(context.Path) ? Manifest.Read(context.Path, context.Options) : null),
        FileFormat.Workbook when new FileInfo(context.Path).Length < MaxManifestWorkbook && Manifest.Matches(context.Path) =>
            Manifest.Read(context.Path, context.Options),
        _ => null,
    };

    private static Dataset? OpenMatlab(ReadContext context, StoredArray file)
    {
        if (KeirnAunon.TryReadMatlab(context, file) is { } trials)
        {
            return trials;
        }

        string path = context.Path;
        string[] runs = context.Options.EventsFile is null ? RecordingFile.RunsIn(context, file) : [];
        Recording Open(string variable) => RecordingFile.Open(path, context.Options with { Variable = variable });
        DatasetEntry Entry(string variable, int index) => new($"{path} ({variable})", "1", "1", $"{index + 1}", null, () => Open(variable));
        return runs.Length > 0 ? new Dataset(path, [.. runs.Select(Entry)]) : null;
    }
}
