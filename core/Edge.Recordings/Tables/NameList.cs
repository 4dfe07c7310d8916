using Edge.Core.Files;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Tables;

/// <summary>Reads channel names as a user gives them: "C3,C4", "C3 C4", or a file with one on each line, such as EEGLAB's .locs.</summary>
internal static class NameList
{
    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    public static string[] Parse(string text, string? folder = null)
    {
        if (!text.Contains('.', StringComparison.Ordinal) || LoosePath.Find(folder ?? "", text) is not { } path)
        {
            return Split(text);
        }

        string[] lines = TextFile.ReadAll(path, 1 << 20).Split(['\r', '\n'], Tidy);
        return lines.Length == 1 ? Split(lines[0]) : Array.ConvertAll(lines, line => string.Join(' ', Words(line)));
    }

    private static string[] Split(string text) => text.Split(text.AsSpan().ContainsAny(",;|") ? [',', ';', '|'] : [' ', '\t'], Tidy);

    // Electrode positions stand beside the name as numbers.
    private static string[] Words(string line) =>
        Array.FindAll(line.Split([' ', '\t', ',', ';'], Tidy), word => !Numbers.TryParse(word, out _));
}
