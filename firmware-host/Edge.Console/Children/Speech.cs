using System.Buffers.Binary;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Edge.Console.Input;
using Edge.Core;

namespace Edge.Console.Children;

/// <summary>
/// A voice for browsers that have none without the internet, from eSpeak NG. The words are private, so they go through pipes: never
/// into an argument, a file or the log.
/// </summary>
internal static class Speech
{
    private const string Program = "espeak-ng";
    private const int MaxTextLength = 1000, HeaderBytes = 44;

    /// <summary>A WAV file of the text.</summary>
    /// <param name="text">What to say.</param>
    /// <param name="languageTag">As in BCP 47.</param>
    public static async Task<byte[]> RenderAsync(string? text, string languageTag)
    {
        if (string.IsNullOrWhiteSpace(text) || text.Length > MaxTextLength)
        {
            throw new InputException("The text to speak", "is empty or too long", $"Give 1 to {MaxTextLength} characters.");
        }

        string voice = languageTag.Split('-')[0].ToLowerInvariant();
        using Process process = Start(voice);
        using var sound = new MemoryStream();
        Task reading = Task.WhenAll(process.StandardOutput.BaseStream.CopyToAsync(sound), process.StandardError.ReadToEndAsync());
        try
        {
            await using Stream input = process.StandardInput.BaseStream;
            await input.WriteAsync(Encoding.UTF8.GetBytes(text + '\n'));
        }
        catch (IOException)
        {
            // It has gone, and made no sound.
        }

        await Task.WhenAll(reading, process.WaitForExitAsync());
        return sound.Length >= HeaderBytes
            ? WithLengths(sound.ToArray())
            : throw RefusalException.Conflict($"Neither this browser nor {Program} has an offline voice for '{voice}'. Install one.");
    }

    private static Process Start(string voice)
    {
        var start = new ProcessStartInfo(Program, ["--stdin", "--stdout", "-b", "1", "-v", voice])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw RefusalException.Conflict($"This browser has no offline voice. On the device, run: sudo apt install {Program}");
        }
    }

    /// <summary>A header that is written to a pipe cannot state the lengths of the file and of its samples.</summary>
    private static byte[] WithLengths(byte[] wave)
    {
        BinaryPrimitives.WriteInt32LittleEndian(wave.AsSpan(4), wave.Length - 8);
        BinaryPrimitives.WriteInt32LittleEndian(wave.AsSpan(HeaderBytes - 4), wave.Length - HeaderBytes);
        return wave;
    }
}
