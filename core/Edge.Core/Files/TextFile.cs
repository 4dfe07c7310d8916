using System.Text;
using System.Text.Unicode;

namespace Edge.Core.Files;

/// <summary>Decodes text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, marked or not, and Windows-1252.</summary>
internal static class TextFile
{
    /// <summary>
    /// The whole text, without its byte-order mark. A missing, unreadable or oversized file is an <see cref="InputException"/>.
    /// </summary>
    public static string ReadAll(string path, long maxBytes) => ReadAll(path, maxBytes, out _);

    /// <summary>Also tells whether bytes that are not UTF-8 were read as Windows-1252, which the file cannot confirm.</summary>
    public static string ReadAll(string path, long maxBytes, out bool assumedCodePage)
    {
        using var bytes = new MemoryStream();
        try
        {
            using FileStream file = OpenRead(path);
            byte[] block = new byte[4096];
            for (int count; (count = file.Read(block)) > 0;)
            {
                if (bytes.Length + count > maxBytes || (file.CanSeek && file.Length > maxBytes))
                {
                    throw new InputException(path, $"is larger than the limit of {maxBytes / 1024} KB", "Check that it is the right file.");
                }

                bytes.Write(block, 0, count);
            }
        }
        catch (IOException failure)
        {
            throw new InputException(path, $"cannot be read ({failure.Message})", "Check the disk, or copy the file again.", failure);
        }

        return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), out assumedCodePage);
    }

    /// <summary>Opens any file for reading, or says why not.</summary>
    public static FileStream OpenRead(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, "is a folder, not a file", "Name a file in it.");
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path.Length == 0 ? "''" : path, "does not exist", "Check the path.", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure is IOException ? failure.Message : "permission denied";
            throw new InputException(path, $"cannot be read ({cause})", "Check the path and its permissions.", failure);
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes, out bool assumedCodePage)
    {
        var fallback = new Windows1252Fallback();
        string text = Detect(bytes, fallback).GetString(bytes);
        assumedCodePage = fallback.WasUsed;
        return text.TrimStart('\uFEFF');
    }

    /// <summary>A text inside a binary file: UTF-8, or else Windows-1252.</summary>
    public static string DecodeField(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Utf8With(new Windows1252Fallback())).GetString(bytes);

    /// <summary>The encoding of a text that starts with these bytes. It decodes a byte-order mark as U+FEFF.</summary>
    public static Encoding Detect(ReadOnlySpan<byte> start, Windows1252Fallback fallback) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8With(fallback),
    };

    private static Encoding Utf8With(DecoderFallback fallback)
    {
        var encoding = (Encoding)Encoding.UTF8.Clone();
        encoding.DecoderFallback = fallback;
        return encoding;
    }
}
