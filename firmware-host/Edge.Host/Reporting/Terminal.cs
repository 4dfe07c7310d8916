using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Edge.Hardware.Linux;

namespace Edge.Host.Reporting;

internal static class ExitCode
{
    public const int Success = 0, Failed = 1, BadInput = 2;
}

/// <summary>One-off output. It goes straight to the descriptors, since System.Console would start a thread and take over signals.</summary>
internal static partial class Terminal
{
    private const int Output = 1, Error = 2;

    public static bool IsInteractive => IsTerminal(Output) == 1;

    public static void Print(string line) => Write(Output, Encoding.UTF8.GetBytes(Printable(line) + "\n"));

    public static void Warn(string message) => Write(Error, Encoding.UTF8.GetBytes($"edge-host: {Printable(message)}\n"));

    public static int Fail(string message, int exitCode)
    {
        Warn(message);
        return exitCode;
    }

    /// <summary>Prints one object, whose properties the caller writes.</summary>
    public static void PrintJson(Action<Utf8JsonWriter> properties)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            properties(json);
            json.WriteEndObject();
        }

        bytes.Write("\n"u8);
        Write(Output, bytes.WrittenSpan);
    }

    /// <summary>A user's text must not be able to steer the terminal.</summary>
    public static char Printable(char letter) => char.IsControl(letter) ? ' ' : letter;

    private static string Printable(string text) => string.Concat(text.Select(Printable));

    private static void Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty && Libc.Write(descriptor, bytes) is int written and > 0)
        {
            bytes = bytes[written..];
        }
    }

    [LibraryImport("libc", EntryPoint = "isatty")]
    private static partial int IsTerminal(int descriptor);
}
