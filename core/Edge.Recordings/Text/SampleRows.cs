using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Parses the rows of a table of samples whose columns are known.</summary>
internal sealed class SampleRows
{
    private readonly ReadContext _context;
    private readonly Column[] _columns;
    private readonly MarkerColumn?[] _markers;
    private readonly TimeColumn? _time;
    private readonly List<double>? _counter;
    private readonly int _signals;
    private readonly int _needed;
    private float[] _values = [];
    private int _rows;
    private char _decimalMark;

    public SampleRows(ReadContext context, Column[] columns)
    {
        (_context, _columns) = (context, columns);
        _markers = Array.ConvertAll(columns, column => column.Role == Role.Marker ? new MarkerColumn(context, column) : null);
        _time = Array.Find(columns, column => column.Role == Role.Time) is { } time ? new TimeColumn(context, time) : null;
        _counter = columns.Any(column => column.Role == Role.Counter) ? [] : null;
        _signals = columns.Count(column => column.Role == Role.Signal);
        _needed = Array.FindLastIndex(columns, column => column.Role is Role.Signal or Role.Time or Role.Counter) + 1;
        context.CheckSize(_signals, 0);
    }

    /// <summary>Whether rows may have cells beyond the known columns.</summary>
    public bool AllowsMoreCells { get; init; }

    /// <summary>Reads every line after those skipped. Only the last may be broken, as when a recording stops abruptly.</summary>
    public void Read(LineReader lines, char delimiter, int skip)
    {
        string? problem = null, header = null;
        while (lines.Next(out ReadOnlySpan<char> line))
        {
            if (skip-- > 0)
            {
                header = skip == 0 ? line.ToString() : null;
            }
            else if (!Cells.IsComment(line) && !Cells.IsBlank(line) && !line.SequenceEqual(header))
            {
                if (problem is not null)
                {
                    throw _context.Error(problem, "Correct or delete that line, or export the file again.");
                }

                problem = ReadRow(lines.CompleteRow(line, delimiter), delimiter) is { } cause ? $"line {lines.Number} {cause}" : null;
            }
        }

        if (problem is not null)
        {
            _context.Warn($"The last row was left out: {problem}.");
        }
    }

    /// <summary>The recording. A rail holds only if no value lies beyond it.</summary>
    public Recording ToRecording(string format, double? statedRate, double rail = double.PositiveInfinity)
    {
        StoredChannel[] channels = [.. _columns.Where(c => c.Role == Role.Signal).Select(c => new StoredChannel(c.Name, c.Unit, c.Kind))];
        var matrix = new SampleMatrix(channels, _values, _rows);
        if (double.IsFinite(rail) && matrix.Peak() <= rail * 1.00001)
        {
            matrix = matrix with { Channels = Array.ConvertAll(channels, channel => channel with { Rail = rail }) };
        }

        RowClock clock = ClockRecovery.Recover(
            _context, statedRate, _time?.ToSeconds(statedRate ?? _context.Options.Rate), _counter?.ToArray());
        var events = new EventList(_context);
        foreach (MarkerColumn? markers in _markers)
        {
            markers?.AddTo(events, clock);
        }

        return matrix.ToRecording(_context, format, clock, events);
    }

    // Returns what is wrong with the row, or null once it is stored.
    private string? ReadRow(ReadOnlySpan<char> line, char delimiter)
    {
        Span<float> frame = NextFrame();
        double time = double.NaN, count = double.NaN;
        int index = 0, signal = 0, empty = 0;
        bool hasMarker = false;
        foreach (ReadOnlySpan<char> cell in new Cells(line, delimiter))
        {
            if (index >= _columns.Length)
            {
                if (!cell.IsEmpty && !AllowsMoreCells)
                {
                    return $"has more than the {_columns.Length} cells of the header (decimal commas need ';' between cells)";
                }

                continue;
            }

            Column column = _columns[index++];
            hasMarker |= column.Role == Role.Marker && !cell.IsEmpty && cell is not "0";
            if (column.Role == Role.Signal)
            {
                bool isNumber = Numbers.TryParse(cell, out double value, out char mark);
                if (!isNumber && !Numbers.IsMissing(cell))
                {
                    return $"has {ReadContext.Quote(cell)} in column {Title(index - 1)}, which is not a number";
                }

                if (isNumber && mark != '\0' && mark != (_decimalMark = _decimalMark == '\0' ? mark : _decimalMark))
                {
                    return $"has {ReadContext.Quote(cell)}, but earlier numbers have '{_decimalMark}' as their decimal mark";
                }

                frame[signal++] = isNumber ? (float)value : float.NaN;
                empty += cell.IsEmpty ? 1 : 0;
            }
            else if ((column.Role == Role.Time && !_time!.TryParse(cell, out time))
                || (column.Role == Role.Counter && !Numbers.TryParse(cell, out count)))
            {
                return $"has {ReadContext.Quote(cell)} in column {Title(index - 1)}, which is not a time or a number";
            }
        }

        if (index < _needed)
        {
            return $"has {index} cells where {_needed} are needed";
        }

        StoreMarkers(line, delimiter);

        // Mind Monitor gives each event a row of its own, which is no sample.
        if (empty < _signals || !hasMarker)
        {
            _time?.Add(time);
            _counter?.Add(count);
            _rows++;
        }

        return null;
    }

    private void StoreMarkers(ReadOnlySpan<char> line, char delimiter)
    {
        int last = Array.FindLastIndex(_markers, markers => markers is not null);
        var cells = new Cells(line, delimiter);
        for (int index = 0; index <= last && cells.MoveNext(); index++)
        {
            _markers[index]?.Add(_rows, cells.Current);
        }
    }

    private Span<float> NextFrame()
    {
        if ((_rows + 1L) * _signals > _values.Length)
        {
            _context.CheckSize(_signals, _rows + 1);
            Array.Resize(ref _values, (int)Math.Min(Limits.Values, Math.Max(2L * _values.Length, 256L * _signals)));
        }

        return _values.AsSpan(_rows * _signals, _signals);
    }

    private string Title(int index) => _columns[index].Name == "" ? $"{index + 1}" : ReadContext.Quote(_columns[index].Name);
}
