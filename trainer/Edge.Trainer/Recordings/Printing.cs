using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Recordings.Reading;

namespace Edge.Trainer.Recordings;

/// <summary>Prints the results of the commands about recordings. Names from files stay plain text, whole, whatever the terminal's width.</summary>
internal static class Printing
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static void WriteJson(this TextWriter output, object value) => output.WriteLine(JsonSerializer.Serialize(value, Json));

    public static void WriteWarnings(this TextWriter error, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            error.WriteLine($"warning: {ReadContext.Printable(warning)}");
        }
    }

    /// <summary>Aligned columns under a blank line. A heading that starts with a space puts its column to the right.</summary>
    public static void WriteTable(this TextWriter output, string[] headings, IEnumerable<string[]> rows)
    {
        string[][] lines = [.. rows.Prepend(headings).Select(row => Array.ConvertAll(row, cell => ReadContext.Printable(cell)))];
        int[] widths = [.. headings.Select((_, i) => lines.Max(line => line[i].Length))];
        output.WriteLine();
        foreach (string[] line in lines)
        {
            output.WriteLine(string.Join("  ", line.Select((cell, i) => headings[i][0] == ' ' ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]))).TrimEnd());
        }
    }

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Duration(double seconds) =>
        seconds < 600 ? $"{seconds:0.##} s" : seconds < 7200 ? $"{seconds / 60:0.#} min" : $"{seconds / 3600:0.##} h";
}
