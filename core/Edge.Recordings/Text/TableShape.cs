using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>What the first lines of a table of samples show: its delimiter, titles, header and first rows.</summary>
internal sealed class TableShape
{
    private const int LinesSeen = 200;
    private const int CharactersSeen = 1 << 20;

    // Titles lie at the top, so the last of the lines seen show what a row of data is like. An odd number has a median.
    private const int TypicalLines = 21;

    // A row's first cells show its delimiter as well as all would.
    private const int TypicalCells = 64;

    // A later delimiter must make numbers of this much more of the cells, so that one stray cell does not decide.
    private const double DelimiterMargin = 0.02;

    // Fewer values than this rise or count by chance.
    private const int MinStepValues = 4;

    // One row in this many may be odd, such as zeros before a device starts, without changing what a column is taken for.
    private const int RowsPerOddOne = 20;

    // A longer line is a row of data or a block of settings, and no title that states a rate.
    private const int MaxTitleLength = 1000;

    // A line with more values than this and a word before them is a channel with its name, and not a header.
    private const int MinValuesInNamedLine = 33;

    // Shorter runs such as "0,1" are as likely to be data as the numbers of columns.
    private const int MinNumberedColumns = 3;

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
        foreach (string title in Titles.Where(title => title.Length < MaxTitleLength))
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

        return values.Length >= MinStepValues && passed >= share * (values.Length - 1);
    }

    /// <summary>Whether a column has values, and all but the odd one pass a test.</summary>
    public bool Holds(int index, Predicate<double> test) =>
        Values(index) is [_, ..] values && AreFew(Array.FindAll(values, value => !test(value)).Length, values.Length);

    /// <summary>Whether all of a column's steps pass a test, but for those around the odd row.</summary>
    public bool AlwaysSteps(int index, Predicate<double> test) => Steps(index, 1 - (1.0 / RowsPerOddOne), test);

    private static bool AreFew(int odd, int rows) => odd * RowsPerOddOne <= rows;

    // The delimiter that makes numbers of the largest share of cells. With decimal commas, a comma makes numbers of only some.
    private static char FindDelimiter(List<string> lines)
    {
        char best = ';';
        double bestShare = 0;
        string[] typical = [.. lines.Where(line => !Cells.IsComment(line)).TakeLast(TypicalLines)];
        foreach (char delimiter in "\t;,| ")
        {
            string[][] rows = [.. typical.Select(line => Cells.Split(line, delimiter, TypicalCells))];
            string[] cells = [.. rows.Where(row => row.Length > 1).SelectMany(row => row).Where(cell => cell != "")];
            double share = cells.Count(IsValue) / (cells.Length + 1.0);
            if (2 * rows.Count(row => row.Length > 1) >= rows.Length && share > bestShare + DelimiterMargin)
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
        int[] counts = [.. rows.TakeLast(TypicalLines).Select(measure)];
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
            ReadTitle(lines[Skipped], cells[Skipped], Median(numeric, row => row.Length));
        }

        Header ??= Titles.Select(NamesInTitle).FirstOrDefault(names => names is not null);

        if (Header is null && Skipped < lines.Count && NumberedHeader(cells[Skipped]) is { } numbered)
        {
            Header = Array.Exists(numbered, heading => heading != "") ? numbered : null;
            Skipped++;
        }

        Rows.AddRange(cells.Where((row, i) => i >= Skipped && !Cells.IsComment(lines[i]) && !Cells.IsBlank(lines[i])));

        // A row of zeros among Unix times is a buffer that was saved before it was filled.
        if (Rows is [string[] first, _, ..] && first == cells[Skipped]
            && first.All(cell => Numbers.TryParse(cell, out double value) && value == 0)
            && Rows[^1].Any(cell => Numbers.TryParse(cell, out double time) && TimeColumn.UnixScale(time) is not null))
        {
            Rows.RemoveAt(0);
            Skipped++;
        }
    }

    // A title or a header may hold a number or two; data has about as many as the rows below, or begins with one.
    private int FindFirstRow(List<string> lines, List<string[]> cells, List<string[]> numeric)
    {
        static int CountWords(string[] row) => row.Count(cell => !IsValue(cell));
        int values = Median(numeric, CountValues), words = Median(numeric, CountWords);
        bool linesAreNamed = values >= MinValuesInNamedLine && words > 0;
        bool IsFull(string[] row) => row.Length >= Width && CountWords(row) == 0;
        bool IsData(string[] row) => NumberedHeader(row) is not null || (CountValues(row) > 0
            && (linesAreNamed || Headings.RoleOf(row[0]) is not (Role.Time or Role.Counter))
            && ((2 * CountValues(row) > values && CountWords(row) <= words + 1) || IsFull(row)));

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

    // pandas numbers the columns of a bare matrix, and names those that are added to it. The numbers say nothing, so they are left empty.
    private string[]? NumberedHeader(string[] row)
    {
        row = row[..Filled(row)];
        int index = row.TakeWhile(cell => cell == "" || Headings.IsRowNumber(cell)).Count();
        int numbers = row.Skip(index).TakeWhile((cell, i) => cell == $"{i}").Count();
        string[] added = row[(index + numbers)..];
        if (numbers < MinNumberedColumns || Array.Exists(added, IsValue))
        {
            return null;
        }

        // Between spaces, the empty heading of its row numbers does not show.
        index = Math.Max(index, Width == row.Length + 1 ? 1 : 0);
        return [.. Enumerable.Repeat("index", index), .. Enumerable.Repeat("", numbers), .. added];
    }
}
