using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>What the first lines of a table of samples show: its delimiter, titles, header and first rows.</summary>
internal sealed class TableShape
{
    private const int LinesSeen = 200;
    private const int CharactersSeen = 1 << 20;

    private TableShape()
    {
    }

    public char Delimiter { get; private init; }

    /// <summary>The first lines that are not blank.</summary>
    public List<string> Lines { get; private init; } = [];

    /// <summary>The lines above the data.</summary>
    public List<string> Titles { get; } = [];

    public string[]? Header { get; private set; }

    /// <summary>A row of units under the header, if there is one.</summary>
    public string[] UnitRow { get; private set; } = [];

    /// <summary>The first rows of data.</summary>
    public List<string[]> Rows { get; } = [];

    /// <summary>How many lines that are not blank come before the data.</summary>
    public int Skipped { get; private set; }

    /// <summary>The usual number of cells in a row, without empty ones at its end.</summary>
    public int Width { get; private set; }

    /// <summary>Whether <see cref="Rows"/> is all that the file has.</summary>
    public bool IsWhole { get; private init; }

    public static TableShape Detect(LineReader reader)
    {
        List<string> lines = [];
        long characters = 0;
        bool more;
        while ((more = reader.Next(out ReadOnlySpan<char> line)) && lines.Count < LinesSeen && characters < CharactersSeen)
        {
            lines.Add(line.ToString());
            characters += line.Length;
        }

        var shape = new TableShape { Lines = lines, Delimiter = FindDelimiter(lines), IsWhole = !more };
        shape.Divide(lines);
        return shape;
    }

    /// <summary>The number in a title such as "%Sample Rate = 250 Hz", under any of these keys.</summary>
    public double? Stated(params string[] keys)
    {
        foreach (string title in Titles.Where(title => title.Length < 1000))
        {
            foreach (string clause in (string[])[title, .. title.Split(',', ';')])
            {
                int digit = clause.AsSpan().IndexOfAnyInRange('0', '9');
                if (digit > 0 && keys.Contains(TextTable.Key(clause[..digit])))
                {
                    ReadOnlySpan<char> rest = clause.AsSpan(digit), after = rest.TrimStart("0123456789.,");
                    if (Numbers.TryParse(rest[..^after.Length].TrimEnd(".,"), out double value))
                    {
                        return after.TrimStart().StartsWith("kHz", StringComparison.OrdinalIgnoreCase) ? 1000 * value : value;
                    }
                }
            }
        }

        return null;
    }

    /// <summary>The cells of a column in the first rows, without the missing ones.</summary>
    public string[] Column(int index) =>
        [.. Rows.Where(row => index < row.Length && !Numbers.IsMissing(row[index])).Select(row => row[index])];

    // The delimiter that makes numbers of the largest share of cells. With decimal commas, a comma makes numbers of only some.
    private static char FindDelimiter(List<string> lines)
    {
        (char best, double bestShare) = (';', 0);
        foreach (char delimiter in "\t;,| ")
        {
            string[][] rows =
                [.. lines.Where(line => !Cells.IsComment(line)).TakeLast(20).Select(line => Cells.Split(line, delimiter, 64))];
            string[] cells = [.. rows.Where(row => row.Length > 1).SelectMany(row => row).Where(cell => cell != "")];
            double share = cells.Count(IsValue) / (cells.Length + 1.0);
            if (2 * rows.Count(row => row.Length > 1) >= rows.Length && share > bestShare + 0.02)
            {
                (best, bestShare) = (delimiter, share);
                if (delimiter is '\t' or ';')
                {
                    break;
                }
            }
        }

        return best;
    }

    private static bool IsValue(string cell) =>
        Numbers.TryParse(cell, out _) || Numbers.IsMissing(cell) || Numbers.TryParseClock(cell, out _);

    private static int Filled(string[] cells) => Array.FindLastIndex(cells, cell => cell != "") + 1;

    private static int Values(string[] cells) => cells.Count(cell => cell != "" && IsValue(cell));

    private static int Median(List<string[]> rows, Func<string[], int> measure)
    {
        int[] counts = [.. rows.TakeLast(21).Select(measure)];
        Array.Sort(counts);
        return counts[counts.Length / 2];
    }

    private void Divide(List<string> lines)
    {
        List<string[]> cells = [.. lines.Select(line => Cells.Split(line.AsSpan().TrimStart("%#"), Delimiter))];
        List<string[]> numeric = [.. cells.Where((row, i) => !Cells.IsComment(lines[i]) && row.Any(cell => Numbers.TryParse(cell, out _)))];
        if (numeric.Count == 0)
        {
            Titles.AddRange(lines);
            return;
        }

        // A title or a header may hold a number or two; data has about as many as the rows below, or begins with one.
        Width = Median(numeric, Filled);
        int values = Median(numeric, Values), words = Median(numeric, row => row.Count(cell => !IsValue(cell)));
        bool IsData(string[] row) => Values(row) > 0 && !Columns.IsKnownName(row[0], values > 32 && words > 0)
            && ((2 * Values(row) > values && row.Count(cell => !IsValue(cell)) <= words + 1) || (row.Length >= Width && row.All(IsValue)));
        while (Skipped < lines.Count && (Cells.IsComment(lines[Skipped]) || !IsData(cells[Skipped])))
        {
            string[] row = cells[Skipped];
            bool isUnits = Header is not null && row.Any(cell => Units.InMicrovolts(cell) is not null);
            bool isRemark = Cells.IsComment(lines[Skipped])
                && (Header is not null || row.Length != numeric[^1].Length || row.Any(cell => cell.Contains('=')));
            if (isUnits)
            {
                UnitRow = row;
            }
            else if (!isRemark && 2 * Filled(row) > Width && row.Any(cell => cell.Any(char.IsLetter)))
            {
                Header = row[..Filled(row)];
            }

            Titles.Add(lines[Skipped++]);
        }

        // pandas numbers the columns of a bare matrix.
        if (Header is null && Width > 2 && Skipped < lines.Count && IsNumbering(cells[Skipped]))
        {
            Header = cells[Skipped][0] == "" ? ["index", .. Enumerable.Repeat("", Width - 1)] : null;
            Skipped++;
        }

        Rows.AddRange(cells.Where((row, i) => i >= Skipped && !Cells.IsComment(lines[i]) && !Cells.IsBlank(lines[i])));
    }

    private static bool IsNumbering(string[] row) =>
        row.SkipWhile(cell => cell == "").Select((cell, i) => cell == $"{i}" ? null : cell).All(cell => cell is null);
}
