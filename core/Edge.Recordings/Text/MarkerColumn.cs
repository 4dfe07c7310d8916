using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Turns a column of markers into events.</summary>
/// <param name="context">The file.</param>
/// <param name="column">The column.</param>
/// <param name="number">Its number, from 1.</param>
internal sealed class MarkerColumn(ReadContext context, Column column, int number)
{
    private readonly bool _holdsClasses = column.HoldsClasses || MarkerChoice.IsClassName(column.Name);
    private readonly MarkerRuns _runs = new(context);
    private string _lastCell = "";
    private string _lastText = "";

    public void Add(int row, ReadOnlySpan<char> cell)
    {
        if (Numbers.TryParse(cell, out double code))
        {
            _runs.Add(row, code, _holdsClasses);
        }
        else
        {
            _runs.Add(row, TextOf(cell));
        }
    }

    public MarkerSource ToSource(RowClock clock)
    {
        if (column.IsBeyondHeader && _runs.IsAnalogue)
        {
            throw context.Error($"its rows have {number} cells, but its header names {number - 1}", "Give every column a heading.");
        }

        if (column.IsBeyondHeader && _runs.Runs.Count > 0)
        {
            context.Warn($"Column {number} has no heading, and was taken for the markers.");
        }

        return _runs.ToBlocks(column.Name == "" ? $"{number}" : column.Name, clock, _holdsClasses);
    }

    // A label is often held for thousands of rows.
    private string TextOf(ReadOnlySpan<char> cell)
    {
        if (!cell.SequenceEqual(_lastCell))
        {
            _lastCell = cell.ToString();
            _lastText = Numbers.IsMissing(cell) ? "" : Cells.Text(cell);
        }

        return _lastText;
    }
}
