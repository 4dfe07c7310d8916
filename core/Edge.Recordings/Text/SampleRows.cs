using Edge.Core;
using Edge.Recordings.Clocks;
using Edge.Recordings.Markers;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Parses the rows of a table of samples whose columns are known.</summary>
internal sealed class SampleRows
{
    private readonly ReadContext _context;
    private readonly Column[] _columns;
    private readonly MarkerColumn?[] _markers;
    private readonly JoinedEvents? _joined;
    private readonly TimeColumn? _time;
    private readonly List<double>? _counter;
    private readonly int _signals;
    private readonly int _needed;
    private readonly int _lastMarker;
    private float[] _values = [];
    private int _rows;
    private char _decimalMark;

    public SampleRows(ReadContext context, Column[] columns)
    {
        _context = context;
        _columns = columns;
        _markers = [.. columns.Select((column, i) => column.Role == Role.Marker ? new MarkerColumn(context, column, i + 1) : null)];
        _joined = columns.Any(column => column.Role == Role.JoinedEvents) ? new JoinedEvents(context, columns) : null;
        _time = Array.Find(columns, column => column.Role == Role.Time) is { } time ? new TimeColumn(context, time) : null;
        _counter = columns.Any(column => column.Role == Role.Counter) ? [] : null;
        _signals = columns.Count(column => column.Role == Role.Signal);
        _needed = Array.FindLastIndex(columns, column => column.Role is Role.Signal or Role.Time or Role.Counter) + 1;
        _lastMarker = Array.FindLastIndex(columns, column => column.Role is Role.Marker or Role.JoinedEvents);
        if (_signals == 0)
        {
            throw context.Error("has no column of samples", "If it is a log of events, give it to --events-file with its recording.");
        }

        context.CheckSize(_signals, 0);
    }

    /// <summary>Whether rows may have cells beyond the known columns.</summary>
    public bool AllowsMoreCells { get; init; }

    private string TooManyCells =>
        $"has more than the {_columns.Count(column => !column.IsBeyondHeader)} cells of the header" +
        (_decimalMark == '.' ? "" : " (decimal commas need ';' between cells)");

    /// <summary>Reads every line after those skipped. Only the first and last may be broken, as a capture may cut them.</summary>
    public void Read(LineReader lines, char delimiter, int skip)
    {
        string? problem = null, firstProblem = null, header = null;
        int rowsSeen = 0;
        for (int skipped = 0; skipped < skip && lines.Next(out ReadOnlySpan<char> title); skipped++)
        {
            header = title.ToString();
        }

        while (lines.Next(out ReadOnlySpan<char> line))
        {
            if (Cells.IsComment(line) || Cells.IsBlank(line) || line.SequenceEqual(header))
            {
                continue;
            }

            if (problem is not null && rowsSeen > 1)
            {
                throw Broken(firstProblem is not null && _rows == 0 ? firstProblem : problem);
            }

            firstProblem = rowsSeen++ == 1 ? problem : firstProblem;

            problem = ReadRow(lines.CompleteRow(line, delimiter), delimiter) is { } cause ? $"line {lines.Number} {cause}" : null;
        }

        if (firstProblem is not null)
        {
            _context.Warn(_rows > 0 ? $"The first row was left out: {firstProblem}." : throw Broken(firstProblem));
        }

        if (problem is not null)
        {
            _context.Warn($"The last row was left out: {problem}.");
        }
    }

    /// <summary>The recording. A rail holds only if no value lies beyond it.</summary>
    public Recording ToRecording(string format, double? statedRate, double rail = double.PositiveInfinity)
    {
        StoredChannel[] channels = [.. _columns.Where(column => column.Role == Role.Signal).Select(ToChannel)];
        var matrix = new SampleMatrix(channels, _values, _rows);
        if (double.IsFinite(rail) && matrix.Peak() <= rail * 1.00001)
        {
            matrix = matrix with { Channels = Array.ConvertAll(channels, channel => channel with { Rail = rail }) };
        }

        double[]? times = _time?.ToSeconds(statedRate ?? _context.Options.Rate);
        RowClock clock = ClockRecovery.Recover(_context, statedRate, times, _counter?.ToArray());
        MarkerSource?[] sources = [_joined?.ToSource(clock), .. _markers.Select(markers => markers?.ToSource(clock))];
        return (matrix with { Sources = [.. sources.OfType<MarkerSource>()] }).ToRecording(_context, format, clock);
    }

    private static StoredChannel ToChannel(Column column) =>
        new(column.Name, column.Unit, column.Kind) { IsAmplifierInput = column.IsAmplifierInput };

    private InputException Broken(string problem) => _context.Error(problem, "Correct or delete that line, or export the file again.");

    // Returns what is wrong with the row, or null once it is stored.
    private string? ReadRow(ReadOnlySpan<char> line, char delimiter)
    {
        Span<float> frame = NextFrame();
        double time = double.NaN, count = double.NaN;
        int index = 0, signal = 0, empty = 0;
        bool hasMarker = false, lacksCount = false;
        for (var cells = new Cells(line, delimiter); cells.MoveNext(); index++)
        {
            ReadOnlySpan<char> cell = cells.Current;
            switch (index < _columns.Length ? _columns[index].Role : Role.Ignored)
            {
                case Role.Signal when ReadValue(cell, index, out frame[signal++]) is { } problem:
                    return problem;
                case Role.Signal:
                    empty += cell.IsEmpty ? 1 : 0;
                    break;
                case Role.Counter when Numbers.IsMissing(cell):
                    lacksCount = true;
                    break;
                case Role.Time when !_time!.TryParse(cell, out time):
                case Role.Counter when !Numbers.TryParse(cell, out count):
                    return $"has {ReadContext.Quote(cell)} in column {Title(index)}, which is not a time or a number";
                case Role.Marker when _columns[index].IsBeyondHeader && Numbers.TryParse(cell, out double code) && !double.IsInteger(code):
                case Role.Ignored when index >= _columns.Length && !cell.IsEmpty && !AllowsMoreCells:
                    return TooManyCells;
                case Role.Marker or Role.JoinedEvents:
                    hasMarker |= !cell.IsEmpty && cell is not "0";
                    break;
            }
        }

        if (index < _needed)
        {
            return $"has {index} cells where {_needed} are needed";
        }

        // The counts on either side show the place of a row that has neither a count nor values.
        if (lacksCount)
        {
            return frame.ContainsAnyExcept(float.NaN) ? "has values, but no sample number" : null;
        }

        StoreMarkers(line, delimiter, Math.Min(_lastMarker, index - 1));

        // Mind Monitor gives each event a row of its own, which is no sample.
        if (empty < _signals || !hasMarker)
        {
            _time?.Add(time);
            _counter?.Add(count);
            _rows++;
        }

        return null;
    }

    private string? ReadValue(ReadOnlySpan<char> cell, int index, out float value)
    {
        bool isNumber = Numbers.TryParse(cell, out double number, out char mark);
        value = isNumber ? (float)number : float.NaN;
        if (!isNumber && _columns[index].MayHoldText && !Numbers.IsMissing(cell))
        {
            Columns.WarnOfText(_context, _columns[index].Name);
            return null;
        }

        if (!isNumber)
        {
            return Numbers.IsMissing(cell) ? null : $"has {ReadContext.Quote(cell)} in column {Title(index)}, which is not a number";
        }

        _decimalMark = _decimalMark == '\0' ? mark : _decimalMark;
        return mark == '\0' || mark == _decimalMark
            ? null
            : $"has {ReadContext.Quote(cell)}, but earlier numbers have '{_decimalMark}' as their decimal mark";
    }

    private void StoreMarkers(ReadOnlySpan<char> line, char delimiter, int last)
    {
        // Most tables have no cell beyond their header, and are spared a second pass.
        if (last < _lastMarker && _columns[_lastMarker].IsBeyondHeader)
        {
            return;
        }

        var cells = new Cells(line, delimiter);
        for (int index = 0; index <= last && cells.MoveNext(); index++)
        {
            _markers[index]?.Add(_rows, cells.Current);
            if (_columns[index].Role == Role.JoinedEvents && !Numbers.IsMissing(cells.Current))
            {
                _joined!.Add(_rows, line, delimiter);
            }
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
