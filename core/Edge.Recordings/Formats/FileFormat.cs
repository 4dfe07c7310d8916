using Edge.Core.Files;
using Edge.Recordings.Bci2000;
using Edge.Recordings.BrainVision;
using Edge.Recordings.Edf;
using Edge.Recordings.Fif;
using Edge.Recordings.Gdf;
using Edge.Recordings.Matlab;
using Edge.Recordings.NumPy;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;
using Edge.Recordings.Text;
using Edge.Recordings.Xdf;

namespace Edge.Recordings.Formats;

internal enum FileFormat
{
    Text,
    Edf,
    BrainVision,
    Fif,
    Gdf,
    Matlab,
    Xdf,
    Bci2000,
    NumPyArray,
    NumPyArchive,
    Workbook,
    FrameList,
    FrameDump,
    Unknown,
}

/// <summary>Tells a file's format from its first bytes.</summary>
internal static class FileFormats
{
    public static FileFormat Detect(ReadContext context)
    {
        Span<byte> start = stackalloc byte[1024];
        using Stream file = InflatingStream.Open(context);
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        string text = TextFile.Decode(start, out _);
        FileFormat format = true switch
        {
            _ when GdfHeader.Matches(start) => FileFormat.Gdf,
            _ when FifTags.Matches(start) => FileFormat.Fif,
            _ when EdfHeader.Matches(start) => FileFormat.Edf,
            _ when XdfReader.Matches(start) => FileFormat.Xdf,
            _ when MatFile.Matches(start) => FileFormat.Matlab,
            _ when Bci2000Header.Matches(start) => FileFormat.Bci2000,
            _ when NpyFile.Matches(start) => FileFormat.NumPyArray,
            _ when ZipFiles.Matches(start) => file is InflatingStream ? FileFormat.Workbook : Zipped(context),
            _ when BrainVisionReader.Matches(text) => FileFormat.BrainVision,
            _ when Ads1299Codes.IsFrameList(text) => FileFormat.FrameList,
            _ when Ads1299Codes.IsFrameDump(start) => FileFormat.FrameDump,
            _ when IsBinary(text) => FileFormat.Unknown,
            _ => FileFormat.Text,
        };
        bool needsSeeking =
            format is not (FileFormat.Text or FileFormat.Fif or FileFormat.FrameList or FileFormat.FrameDump or FileFormat.Unknown);
        if (file is InflatingStream && needsSeeking)
        {
            throw context.Error("is compressed with gzip, which Edge unpacks only around text and FIF", "Unpack it with gunzip first.");
        }

        return Foreign(start) is var (what, fix) ? throw context.Error($"is {what}", fix) : format;
    }

    private static FileFormat Zipped(ReadContext context) => !HeavyReaders.AreIncluded
        ? throw HeavyReaders.Missing(context, "Excel, NumPy or zip")
        : ZipFiles.Read(context, entries => true switch
        {
            _ when Workbook.Matches(entries) => FileFormat.Workbook,
            _ when NumPyReader.IsArchive(entries) => FileFormat.NumPyArchive,
            _ => throw context.Error("is a zip archive, or a spreadsheet other than .xlsx", "Unpack it, or save the sheet as CSV."),
        });

    private static bool IsBinary(string text) =>
        50 * text.TrimEnd('\0').Count(letter => letter is < '\t' or (> '\r' and < '\u001A')) > text.Length;

    private static (string What, string Fix)? Foreign(ReadOnlySpan<byte> start) => start switch
    {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("an Excel 97 workbook, or one with a password", "Save it as a plain .xlsx, or as CSV."),
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => ("an HDF5 file that MATLAB did not write", "Export the samples as EDF or CSV."),
        [0x80, >= 2 and <= 5, 0x95 or (byte)'}' or (byte)']' or (byte)'c', ..] =>
            ("a Python pickle, which can run code and is never opened", "Save its arrays with numpy.savez."),
        _ when start.StartsWith("version https://git-lfs"u8) || start.StartsWith("/annex/objects/"u8) =>
            ("a pointer to a file that was never fetched", "Run git lfs pull, or datalad get."),
        _ => null,
    };
}
