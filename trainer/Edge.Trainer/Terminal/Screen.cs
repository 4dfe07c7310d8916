using System.Text.Encodings.Web;
using System.Text.Json;
using Spectre.Console;

namespace Edge.Trainer.Terminal;

/// <summary>
/// Everything that the trainer prints. Text from files is never taken for markup, and its control characters never reach the terminal.
/// </summary>
internal static class Screen
{
    private const int PipeWidth = 160;
    private static readonly JsonSerializerOptions JsonStyle =
        new(JsonSerializerDefaults.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Plain(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static void Line(string text = "") => Console.WriteLine(Plain(text));

    public static void Error(string text) => Console.Error.WriteLine($"edge-trainer: {Plain(text)}");

    public static void Notes(IEnumerable<string> notes)
    {
        foreach (string note in notes)
        {
            Console.Error.WriteLine($"Note: {Plain(note)}");
        }
    }

    public static void Json(object value) => Console.WriteLine(JsonSerializer.Serialize(value, JsonStyle));

    /// <summary>A table whose first <paramref name="textColumns"/> columns are words and the rest figures.</summary>
    public static void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, int textColumns = 1)
    {
        var table = new Table { Border = TableBorder.SimpleHeavy };
        foreach ((int column, string heading) in headings.Index())
        {
            table.AddColumn(new TableColumn(new Text(Plain(heading))) { Alignment = column < textColumns ? Justify.Left : Justify.Right });
        }

        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Plain(cell))));
        }

        AnsiConsole.Profile.Width = Console.IsOutputRedirected ? PipeWidth : AnsiConsole.Profile.Width;
        AnsiConsole.Write(table);
    }
}
