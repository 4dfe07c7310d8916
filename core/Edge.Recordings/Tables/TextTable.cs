using System.Text;
using Edge.Core;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Tables;

/// <summary>A row of a <see cref="TextTable"/>. A column that is absent reads as empty.</summary>
internal sealed record TextRow(int Line, string[] Cells)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>A small table with named columns, as a person or a spreadsheet saved it: a manifest, a list of events.</summary>
internal sealed record TextTable(string[] Columns, IReadOnlyList<TextRow> Rows, bool AssumedCodePage)
{
    private const int TitleLines = 50;

    /// <summary>Reads the table whose header is the first line to have one of the key columns; null if no line has.</summary>
    public static TextTable? Read(string path, params string[] keys)
    {
        using var lines = LineReader.Open(new ReadContext(path, new ReadOptions()));
        return FindHeader(lines, keys, out char delimiter) is { } header
            ? new TextTable(header, ReadRows(path, lines, header, delimiter), lines.AssumedCodePage)
            : null;
    }

    /// <summary>The first cells under a key column, however untidy their rows; null if there is no such column.</summary>
    public static List<string>? Peek(string path, params string[] keys)
    {
        using var lines = LineReader.Open(new ReadContext(path, new ReadOptions()));
        if (FindHeader(lines, keys, out char delimiter) is not { } header)
        {
            return null;
        }

        int column = new TextTable(header, [], false).Find(keys);
        List<string> cells = [];
        while (cells.Count < 2 * TitleLines && lines.Next(out ReadOnlySpan<char> line))
        {
            if (line is not ['#', ..] && !Cells.IsBlank(line))
            {
                cells.Add(new TextRow(lines.Number, Cells.Split(line, delimiter))[column]);
            }
        }

        return cells;
    }

    /// <summary>A column's name in lower case, without spaces or punctuation: "Sample Rate (Hz)" gives "sampleratehz".</summary>
    public static string Key(string name)
    {
        var key = new StringBuilder();
        foreach (char letter in name)
        {
            key.Append(char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter).ToString() : "");
        }

        return key.ToString();
    }

    /// <summary>The column with the first of these keys that the table has, or −1.</summary>
    public int Find(params string[] keys)
    {
        string[] own = Array.ConvertAll(Columns, Key);
        return Array.Find(keys, own.Contains) is { } key ? Array.IndexOf(own, key) : -1;
    }

    private static string[]? FindHeader(LineReader lines, string[] keys, out char delimiter)
    {
        while (lines.Next(out ReadOnlySpan<char> line) && lines.Number <= TitleLines)
        {
            foreach (char candidate in "\t;,| ")
            {
                string[] header = Cells.Split(line, candidate);
                bool isWhole = header.Length > 1 || !line.ContainsAny("\t;,|");
                bool isProse = candidate == ' ' && !keys.Contains(Key(header[0]));
                if (isWhole && !isProse && !IsSetting(header) && header.Any(name => keys.Contains(Key(name))))
                {
                    delimiter = candidate;
                    return header;
                }
            }
        }

        delimiter = default;
        return null;
    }

    // A title such as "Start: 10:00", "filename = demo" or "Time,10:00" has a key for a first word too.
    private static bool IsSetting(string[] cells) => Array.FindAll(cells, cell => cell != "") switch
    {
        [[.., ':' or '='], _, ..] or [_, [':' or '=', ..], ..] => true,
        [_, string value] => Numbers.TryParse(value, out _) || Numbers.TryParseClock(value, out _),
        _ => false,
    };

    private static List<TextRow> ReadRows(string path, LineReader lines, string[] header, char delimiter)
    {
        List<TextRow> rows = [];
        long size = 0;
        while (lines.Next(out ReadOnlySpan<char> start))
        {
            size += start.Length;
            if (size > Limits.TableBytes || rows.Count >= Limits.Events)
            {
                throw new InputException(
                    path, $"is over 64 MB or {Limits.Events:N0} rows", "Check that it is the right file, or split it.");
            }

            int number = lines.Number;
            bool isFilling = start is ['#', ..] || Cells.IsBlank(start);
            string[] cells = isFilling ? [] : Cells.Split(lines.CompleteRow(start, delimiter), delimiter);
            if (isFilling || cells.SequenceEqual(header))
            {
                continue;
            }

            if (cells.Skip(header.Length).Any(cell => cell != ""))
            {
                throw new InputException(path, $"line {number} has more cells than the header", $"Quote cells that contain '{delimiter}'.");
            }

            rows.Add(new TextRow(number, cells));
        }

        return rows;
    }
}
