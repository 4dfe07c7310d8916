using System.Text;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

/// <summary>The known signal in a table whose titles, counter, clock, bursts, extra columns and markers are drawn from a seed.</summary>
internal sealed class RandomLayout
{
    private const int Channels = 3;

    private readonly Random _random;
    private readonly List<Field> _fields = [];
    private readonly List<string> _titles = [];
    private readonly bool _hasHeader;

    public RandomLayout(int seed)
    {
        _random = new Random(seed);
        Rate = Any(125, 128, 250, 256, 500);
        _hasHeader = _random.Next(4) > 0;
        int burst = Any(1, 1, 12, 40, 120), cycle = Any(0, 0, 25, 200, 256, 1 << 20);
        bool hasClock = _random.Next(4) > 0, statesRate = _random.Next(2) == 0;

        // A loss has to leave a trace: in a counter, or in stamps that are exact.
        int count = _random.Next(1400, 2400), lossAt = _random.Next(600, 800);
        int lost = cycle > 0 || (hasClock && burst == 1) ? Any(0, 1, 7, 20) : 0;
        Rows = [.. Enumerable.Range(0, count).Where(row => row < lossAt || row >= lossAt + lost)];
        Segments = lost == 0 ? $"{count}@0" : $"{lossAt}@0 {count - lossAt - lost}@{(double)(lossAt + lost) / Rate:0.####}";
        HasRate = hasClock || statesRate;

        string[] names = Any<string[]>(["C3", "C4", "Cz"], ["EEG 1", "EEG 2", "EEG 3"], ["left", "right", "top"]);
        _fields.AddRange(names.Select((name, c) => new Field(name, row => $"{Value(c, row)}")));
        AddIf(cycle > 0, Any("counter", "Sample Index", "packet"), row => $"{row % Math.Max(cycle, 1)}");
        AddIf(hasClock, Any("timestamp", "Time", "host clock"), Clock(burst));
        AddHousekeeping();
        AddMarkers();
        AddTitles(statesRate);
        Text = Write(Any(",", ", ", "\t", ";"));
    }

    public int Rate { get; }

    /// <summary>Whether anything in the file tells its rate.</summary>
    public bool HasRate { get; }

    /// <summary>The samples that were not lost.</summary>
    public int[] Rows { get; }

    public float[] Signal => Frames(Channels, Rows);

    public string Segments { get; }

    public string Events { get; private set; } = "";

    public string Text { get; }

    private T Any<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    // Before or after the EEG.
    private void AddIf(bool wanted, string name, Func<int, string> cell)
    {
        if (wanted)
        {
            _fields.Insert(Any(0, _fields.Count), new Field(name, cell));
        }
    }

    // A burst is stamped when its last sample has arrived, a little late, and its rows follow each other at once.
    private Func<int, string> Clock(int burst)
    {
        double within = Any(0, 2e-6, 5e-5), perSecond = Any(1, 1000), jitter = burst == 1 ? 0 : Any(0, 0.004);
        double[] delays = [.. Enumerable.Range(0, 3000).Select(_ => jitter * _random.NextDouble())];
        double Arrival(int row) => (((row / burst) + 1.0) * burst / Rate) + delays[row / burst] + (row % burst * within);
        return row => $"{(1.7e9 + Arrival(row)) * perSecond:0.######}";
    }

    private void AddHousekeeping()
    {
        AddIf(_random.Next(3) == 0, "Validation Indicator", _ => "1");
        AddIf(_random.Next(3) == 0, "Focus", row => $"{40 + (row / Rate * 7 % 30)}");
        AddIf(_random.Next(3) == 0, "contact", row => $"{row * row % 5}");
        AddIf(_hasHeader && _random.Next(3) == 0, "Accel X", row => $"{Math.Sin(row):0.000}");
        AddIf(_hasHeader && _random.Next(3) == 0, "wearer", _ => "anna");
    }

    private void AddMarkers()
    {
        int first = _random.Next(100, 500), second = _random.Next(900, 1300), width = Any(1, 4);
        string none = Any("0", "0.0", "");
        string Cell(int row) => (row - first, row - second) switch
        {
            ( >= 0 and int into, _) when into < width => "3",
            (_, >= 0 and int into) when into < width => "-1",
            _ => none,
        };
        if (_hasHeader && _random.Next(3) > 0)
        {
            AddIf(true, Any("marker", "Trigger", "Marker0", "Event Id"), Cell);
            AddIf(_random.Next(4) == 0, "stim", Cell);
            Events = $"{(double)first / Rate:0.####} 3; {(double)second / Rate:0.####} -1";
        }
    }

    private void AddTitles(bool statesRate)
    {
        string[] titles = ["filename....= demo run", "# made by a logger", "Subject,7", "Date,2024,3,1", "device: AB-1, firmware: 2.1"];
        _titles.AddRange(titles.Where(title => _random.Next(4) == 0 && (_hasHeader || title[0] is '#' or 'f')));
        if (statesRate)
        {
            _titles.Add(Any($"samplerate..= {Rate}.000", $"% Sampling rate: {Rate} Hz", $"# fs={Rate}"));
        }
    }

    private string Write(string delimiter)
    {
        var text = new StringBuilder();
        _titles.ForEach(title => text.Append(title).Append('\n'));
        if (_hasHeader)
        {
            text.AppendJoin(delimiter, _fields.Select(field => field.Name)).Append('\n');
        }

        Array.ForEach(Rows, row => text.AppendJoin(delimiter, _fields.Select(field => field.Cell(row))).Append('\n'));
        return text.ToString();
    }

    private sealed record Field(string Name, Func<int, string> Cell);
}
