using Edge.Core.Files;
using Edge.Recordings.BrainVision;
using Edge.Recordings.Edf;
using Edge.Recordings.Fif;
using Edge.Recordings.Gdf;
using Edge.Recordings.Matlab;
using Edge.Recordings.Reading;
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
            _ when BrainVisionReader.Matches(text) => FileFormat.BrainVision,
            _ when Ads1299Codes.IsFrameList(text) => FileFormat.FrameList,
            _ when Ads1299Codes.IsFrameDump(start) => FileFormat.FrameDump,
            _ when IsBinary(text) => FileFormat.Unknown,
            _ => FileFormat.Text,
        };
        bool needsSeeking = format is FileFormat.Edf or FileFormat.Gdf or FileFormat.Xdf or FileFormat.Matlab or FileFormat.BrainVision;
        if (file is InflatingStream && needsSeeking)
        {
            throw context.Error("is compressed with gzip, which Edge unpacks only around text and FIF", "Unpack it with gunzip first.");
        }

        return Foreign(start) is var (what, fix) ? throw context.Error($"is {what}", fix) : format;
    }

    private static bool IsBinary(string text) =>
        50 * text.TrimEnd('\0').Count(letter => letter is < '\t' or (> '\r' and < '\u001A')) > text.Length;

    private static (string What, string Fix)? Foreign(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => ("a zip archive or a spreadsheet", "Unpack it, or save the sheet as CSV."),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("an Excel 97 workbook", "Save the sheet as CSV."),
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => ("an HDF5 file that MATLAB did not write", "Export the samples as EDF or CSV."),
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => ("a NumPy array", "Save it with numpy.savetxt or scipy.io.savemat."),
        _ when start.StartsWith("version https://git-lfs"u8) || start.StartsWith("/annex/objects/"u8) =>
            ("a pointer to a file that was never fetched", "Run git lfs pull, or datalad get."),
        _ => null,
    };
}
