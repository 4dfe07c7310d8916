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
        var context = new ReadContext(path, new ReadOptions());
        using var lines = LineReader.Open(context);
        while (lines.Next(out ReadOnlySpan<char> line) && lines.Number <= TitleLines)
        {
            foreach (char delimiter in "\t;,| ")
            {
                string[] header = Cells.Split(line, delimiter);
                bool isWhole = header.Length > 1 || !line.ContainsAny("\t;,|");
                bool isProse = delimiter == ' ' && !keys.Contains(Key(header[0]));
                if (isWhole && !isProse && header.Any(name => keys.Contains(Key(name))))
                {
                    return new TextTable(header, ReadRows(path, lines, header, delimiter), lines.AssumedCodePage);
                }
            }
        }

        return null;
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

    private static List<TextRow> ReadRows(string path, LineReader lines, string[] header, char delimiter)
    {
        List<TextRow> rows = [];
        for (long size = 0; lines.Next(out ReadOnlySpan<char> start);)
        {
            if ((size += start.Length) > Limits.TableBytes || rows.Count >= Limits.Events)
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
