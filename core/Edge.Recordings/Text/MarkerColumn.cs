using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Turns a column of markers into events. A value held for a second or more is a block; a shorter one is an instant.</summary>
internal sealed class MarkerColumn(ReadContext context, Column column)
{
    /// <summary>Joins the labels of events that fall on one sample.</summary>
    public const string Separator = " | ";

    private readonly bool _holdsClasses = Columns.HoldsClasses(column.Name);
    private readonly List<Run> _runs = [];
    private string _lastCell = "";
    private string _lastLabel = "";

    public void Add(int row, ReadOnlySpan<char> cell)
    {
        if (!cell.SequenceEqual(_lastCell))
        {
            _lastCell = cell.ToString();
            _lastLabel = Numbers.TryParse(cell, out double code) ? EventList.Code(code + 0.0)
                : Numbers.IsMissing(cell) ? ""
                : Cells.Text(cell);
        }

        if (_lastLabel == "" || (_lastLabel == "0" && !_holdsClasses))
        {
            return;
        }

        if (_runs.Count > 0 && _runs[^1].End == row && _runs[^1].Label == _lastLabel)
        {
            _runs[^1].End++;
        }
        else
        {
            context.CheckEventCount(_runs.Count + 1);
            _runs.Add(new Run(row, _lastLabel));
        }
    }

    public void AddTo(EventList events, RowClock clock)
    {
        // Between brief markers, a class column's zeros are only filling.
        bool zeroIsClass = _runs.Any(run => run.Label != "0" && run.End - run.Start >= clock.Rate) || _runs.Count == 1;
        foreach (Run run in _runs.Where(run => zeroIsClass || run.Label != "0"))
        {
            double onset = clock.Onset(run.Start);
            bool isBlock = run.End - run.Start >= Math.Max(2, _holdsClasses && zeroIsClass ? 0 : clock.Rate);
            foreach (string label in run.Label.Split(Separator))
            {
                events.Add(onset, isBlock ? clock.Onset(run.End - 1) + (1 / clock.Rate) - onset : 0, label);
            }
        }
    }

    private sealed class Run(int start, string label)
    {
        public int Start { get; } = start;

        public int End { get; set; } = start + 1;

        public string Label => label;
    }
}
