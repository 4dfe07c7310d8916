using Edge.Core.Files;
using Edge.Recordings.BrainVision;
using Edge.Recordings.Edf;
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
        FileFormat format = EdfHeader.Matches(start) ? FileFormat.Edf
            : XdfReader.Matches(start) ? FileFormat.Xdf
            : MatFile.Matches(start) ? FileFormat.Matlab
            : BrainVisionReader.Matches(text) ? FileFormat.BrainVision
            : Ads1299Codes.IsFrameList(text) ? FileFormat.FrameList
            : Ads1299Codes.IsFrameDump(start) ? FileFormat.FrameDump
            : 50 * text.TrimEnd('\0').Count(letter => letter is < '\t' or (> '\r' and < '\u001A')) > text.Length ? FileFormat.Unknown
            : FileFormat.Text;
        if (file is InflatingStream && format is FileFormat.Edf or FileFormat.Xdf or FileFormat.Matlab or FileFormat.BrainVision)
        {
            throw context.Error("is compressed with gzip, which Edge unpacks only around text", "Unpack it with gunzip first.");
        }

        return Foreign(start) is var (what, fix) ? throw context.Error($"is {what}", fix) : format;
    }

    private static (string What, string Fix)? Foreign(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => ("a zip archive or a spreadsheet", "Unpack it, or save the sheet as CSV."),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("an Excel 97 workbook", "Save the sheet as CSV."),
        [0, 0, 0, 100, 0, 0, 0, 31, ..] => ("an MNE FIF file", "Export it from MNE as EDF or BrainVision."),
        [(byte)'G', (byte)'D', (byte)'F', (byte)' ', ..] => ("a GDF file", "Convert it with BioSig: save2gdf -f=BDF."),
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => ("a NumPy array", "Save it with numpy.savetxt or scipy.io.savemat."),
        _ when start.StartsWith("version https://git-lfs"u8) || start.StartsWith("/annex/objects/"u8) =>
            ("a pointer to a file that was never fetched", "Run git lfs pull, or datalad get."),
        _ => null,
    };
}
