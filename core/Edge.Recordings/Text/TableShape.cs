using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>What the first lines of a table of samples show: its delimiter, titles, header and first rows.</summary>
internal sealed class TableShape
{
    private const int LinesSeen = 200;
    private const int CharactersSeen = 1 << 20;

    private static readonly string[] NameTitles = "labels channellabels channels channelnames columns electrodes".Split(' ');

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

    public static TableShape Detect(Func<LineReader> open)
    {
        using LineReader reader = open();
        List<string> lines = [];
        long characters = 0;
        while (lines.Count < LinesSeen && characters < CharactersSeen && reader.Next(out ReadOnlySpan<char> line))
        {
            lines.Add(line.ToString());
            characters += line.Length;
        }

        var shape = new TableShape { Lines = lines, Delimiter = FindDelimiter(lines), IsWhole = !reader.Next(out _) };
        shape.Divide(lines);
        return shape;
    }

    /// <summary>The number in a title such as "%Sample Rate = 250 Hz", under any of these keys.</summary>
    public double? Stated(params string[] keys)
    {
        foreach (string title in Titles.Where(title => title.Length < 1000))
        {
            foreach (string clause in (string[])[title, .. title.Split(',', ';', '\t')])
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

    /// <summary>The same cells as numbers; NaN for text.</summary>
    public double[] Values(int index) =>
        Array.ConvertAll(Column(index), cell => Numbers.TryParse(cell, out double value) ? value : double.NaN);

    /// <summary>Whether at least that share of a column's steps from row to row pass a test.</summary>
    public bool Steps(int index, double share, Predicate<double> test)
    {
        double[] values = Values(index);
        int passed = 0;
        for (int i = 1; i < values.Length; i++)
        {
            passed += test(values[i] - values[i - 1]) ? 1 : 0;
        }

        return values.Length > 3 && passed >= share * (values.Length - 1);
    }

    // The delimiter that makes numbers of the largest share of cells. With decimal commas, a comma makes numbers of only some.
    private static char FindDelimiter(List<string> lines)
    {
        char best = ';';
        double bestShare = 0;
        foreach (char delimiter in "\t;,| ")
        {
            string[][] rows =
                [.. lines.Where(line => !Cells.IsComment(line)).TakeLast(20).Select(line => Cells.Split(line, delimiter, 64))];
            string[] cells = [.. rows.Where(row => row.Length > 1).SelectMany(row => row).Where(cell => cell != "")];
            double share = cells.Count(IsValue) / (cells.Length + 1.0);
            if (2 * rows.Count(row => row.Length > 1) >= rows.Length && share > bestShare + 0.02)
            {
                best = delimiter;
                bestShare = share;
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

    private static int CountValues(string[] cells) => cells.Count(cell => cell != "" && IsValue(cell));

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

        Width = Median(numeric, Filled);
        int firstRow = FindFirstRow(lines, cells, numeric);
        for (; Skipped < firstRow; Skipped++)
        {
            ReadTitle(lines[Skipped], cells[Skipped], numeric[^1].Length);
        }

        Header ??= Titles.Select(NamesInTitle).FirstOrDefault(names => names is not null);

        // pandas numbers the columns of a bare matrix.
        if (Header is null && Width > 2 && Skipped < lines.Count && IsNumbering(cells[Skipped]))
        {
            Header = cells[Skipped][0] == "" ? ["index", .. Enumerable.Repeat("", Width - 1)] : null;
            Skipped++;
        }

        Rows.AddRange(cells.Where((row, i) => i >= Skipped && !Cells.IsComment(lines[i]) && !Cells.IsBlank(lines[i])));
    }

    // A title or a header may hold a number or two; data has about as many as the rows below, or begins with one.
    private int FindFirstRow(List<string> lines, List<string[]> cells, List<string[]> numeric)
    {
        static int CountWords(string[] row) => row.Count(cell => !IsValue(cell));
        int values = Median(numeric, CountValues), words = Median(numeric, CountWords);
        bool linesAreNamed = values > 32 && words > 0;
        bool IsFull(string[] row) => row.Length >= Width && CountWords(row) == 0;
        bool IsData(string[] row) => CountValues(row) > 0
            && (linesAreNamed || Headings.RoleOf(row[0]) is not (Role.Time or Role.Counter))
            && ((2 * CountValues(row) > values && CountWords(row) <= words + 1) || IsFull(row));

        int first = 0;
        while (first < lines.Count && (Cells.IsComment(lines[first]) || !IsData(cells[first])))
        {
            first++;
        }

        // A title full of numbers gives itself away by the header below it.
        for (int i = first; i < lines.Count / 2 && !(CountValues(cells[i]) >= values && CountWords(cells[i]) <= words); i++)
        {
            if (Width > 1 && CountWords(cells[i]) >= Width && !Cells.IsComment(lines[i]))
            {
                first = i + 1;
            }
        }

        return first;
    }

    private void ReadTitle(string line, string[] row, int rowLength)
    {
        Titles.Add(line);
        bool isSettings = 2 * row.Count(cell => cell.AsSpan().ContainsAny(':', '=')) > Filled(row) && Filled(row) != Width;
        bool isRemark = Cells.IsComment(line) && (Header is not null || row.Length != rowLength || row.Any(cell => cell.Contains('=')));
        if (Header is not null && row.Any(cell => Units.InMicrovolts(cell) is not null))
        {
            UnitRow = row;
        }
        else if (!isRemark && !isSettings && 2 * Filled(row) > Width && row.Any(cell => cell.Any(char.IsLetter)))
        {
            Header = NamesInTitle(line) ?? row[..Filled(row)];
        }
    }

    // "labels:COUNTER AF3 T7" among other settings, or "Channels = C3, C4" on a line of its own.
    private string[]? NamesInTitle(string title)
    {
        foreach (string clause in (string[])[.. title.Split(',', ';', '\t'), title])
        {
            if (clause.Split([':', '='], 2) is [string key, string list] && NameTitles.Contains(TextTable.Key(key)))
            {
                string[] names = list.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
                if (names.Length == Width && CountValues(names) == 0)
                {
                    return names;
                }
            }
        }

        return null;
    }

    private static bool IsNumbering(string[] row) =>
        row.SkipWhile(cell => cell == "").Select((cell, i) => cell == $"{i}" ? null : cell).All(cell => cell is null);
}
