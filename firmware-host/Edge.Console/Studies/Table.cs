using System.Globalization;
using System.Text;
using Edge.Recordings.Tables;

namespace Edge.Console.Studies;

/// <summary>Writes CSV or TSV. Text is escaped so that a spreadsheet never runs it.</summary>
internal sealed class Table(char delimiter, string missing)
{
    private readonly StringBuilder _text = new();

    public static Table Csv(params string[] columns) => new Table(',', "").Add(columns);

    /// <summary>A table as BIDS wants it.</summary>
    public static Table Tsv(params string[] columns) => new Table('\t', "n/a").Add(columns);

    /// <summary>Adds a row of texts, numbers and nulls.</summary>
    public Table Add(params IEnumerable<object?> cells)
    {
        _text.AppendJoin(delimiter, cells.Select(Format)).Append('\n');
        return this;
    }

    public override string ToString() => _text.ToString();

    private string Format(object? cell) => cell switch
    {
        null or "" => missing,
        string text => Cells.Escape(text, delimiter),
        double number => number.ToString("0.####", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };
}
