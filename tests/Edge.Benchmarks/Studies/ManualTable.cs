namespace Edge.Benchmarks.Studies;

/// <summary>
/// A table of docs/accuracy.md, printed as its rows come. With EDGE_UPDATE_MANUAL=1 each row also replaces the one with the same first
/// cell in the table that follows the page's comment "table: NAME".
/// </summary>
internal sealed class ManualTable(string name, params string[] headings)
{
    private static readonly bool Updates = Environment.GetEnvironmentVariable("EDGE_UPDATE_MANUAL") == "1";
    private readonly TimeSpan _start = Environment.CpuUsage.TotalTime;
    private bool _hasRows;

    public void Add(params string[] cells)
    {
        if (!_hasRows)
        {
            Console.WriteLine($"\n{Marker}\n{Line(headings)}\n{Rule}");
            _hasRows = true;
        }

        Console.WriteLine(Line(cells));
        if (Updates)
        {
            Update(cells);
        }
    }

    /// <summary>Says what the table cost, Python aside.</summary>
    public void End()
    {
        if (_hasRows)
        {
            Console.WriteLine($"\n({(Environment.CpuUsage.TotalTime - _start).TotalSeconds:0} s of processor time)");
        }
    }

    private string Marker => $"<!-- table: {name} -->";

    private string Rule => $"|{string.Concat(headings.Select(_ => "---|"))}";

    private static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |";

    private void Update(string[] cells)
    {
        string path = Repository.PathOf("docs/accuracy.md");
        List<string> lines = [.. File.ReadAllLines(path)];
        int marker = lines.IndexOf(Marker);
        if (marker < 0)
        {
            return;
        }

        int first = marker + 1;
        List<string> rows = [.. lines.Skip(first).TakeWhile(line => line.StartsWith('|'))];
        lines.RemoveRange(first, rows.Count);
        rows = [Line(headings), Rule, .. rows.Skip(2)];
        int old = rows.FindIndex(2, row => row.StartsWith($"| {cells[0]} |", StringComparison.Ordinal));
        lines.InsertRange(first, old < 0 ? [.. rows, Line(cells)] : [.. rows[..old], Line(cells), .. rows[(old + 1)..]]);
        File.WriteAllLines(path, lines);
    }
}
