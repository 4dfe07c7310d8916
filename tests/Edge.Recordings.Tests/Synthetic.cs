using System.Text;
using Edge.Core;
using Edge.Recordings.Formats;

namespace Edge.Recordings.Tests;

/// <summary>A known signal, and short ways to write it, read it back and compare.</summary>
internal static class Synthetic
{
    /// <summary>A sawtooth in half microvolts, which every format holds exactly.</summary>
    public static float Value(int channel, long row) => (((row * (7 + (4 * channel)) % 81) - 40) * 0.5f) + channel;

    public static float[] Frames(int channels, IEnumerable<int> rows) =>
        [.. rows.SelectMany(row => Enumerable.Range(0, channels).Select(channel => Value(channel, row)))];

    public static float[] Frames(int channels, int rows) => Frames(channels, Enumerable.Range(0, rows));

    public static string Row(int channels, int row, string separator = ",") =>
        string.Join(separator, Enumerable.Range(0, channels).Select(channel => Value(channel, row)));

    public static string Lines(int count, Func<int, string> line) => Lines(Enumerable.Range(0, count), line);

    public static string Lines(IEnumerable<int> rows, Func<int, string> line) => string.Concat(rows.Select(row => line(row) + "\n"));

    public static string Fixture(string name) => Repository.PathOf($"tests/Edge.Recordings.Tests/Files/{name}");

    public static float[] All(this Recording recording)
    {
        float[] frames = new float[recording.Samples * recording.Channels.Count];
        recording.Read(0, frames);
        return frames;
    }

    public static string[] Names(this Recording recording) => [.. recording.Channels.Select(channel => channel.Name)];

    public static string[] EegNames(this Recording recording) =>
        [.. recording.Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Name)];

    /// <summary>Such as "0.1 go; 2+1.5 rest".</summary>
    public static string EventText(this Recording recording) => string.Join(
        "; ", recording.Events.Select(
            marker => $"{marker.Onset:0.####}{(marker.Duration > 0 ? $"+{marker.Duration:0.####}" : "")} {marker.Label}"));

    /// <summary>Each segment's length and onset, such as "100@0 50@1.5".</summary>
    public static string SegmentText(this Recording recording) =>
        string.Join(' ', recording.Segments.Select(segment => $"{segment.Length}@{segment.Onset:0.####}"));

    public static string Write(this TempFolder folder, string name, byte[] bytes)
    {
        File.WriteAllBytes(folder.PathOf(name), bytes);
        return folder.PathOf(name);
    }

    public static Recording Open(this TempFolder folder, string text, ReadOptions? options = null) =>
        folder.Open(Encoding.UTF8.GetBytes(text), options);

    /// <summary>Opens the bytes under a name that says nothing of their format.</summary>
    public static Recording Open(this TempFolder folder, byte[] bytes, ReadOptions? options = null) =>
        RecordingFile.Open(folder.Write($"{Guid.NewGuid():N}", bytes), options);

    public static void AssertRefused(string expected, Func<Recording> open) =>
        Assert.Contains(expected, Assert.Throws<InputException>(open).Message, StringComparison.Ordinal);

    public static void AssertWarns(this Recording recording, string expected) =>
        Assert.Contains(recording.Warnings, warning => warning.Contains(expected, StringComparison.Ordinal));
}
