using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

internal enum Role
{
    Ignored,
    Signal,
    Time,
    Counter,
    Marker,
}

/// <summary>What one column of a table of samples is for.</summary>
internal sealed record Column(Role Role, string Name = "", string Unit = "", ChannelKind? Kind = null);

/// <summary>Gives each column of a general table its role, by its name and its first values.</summary>
internal static class Columns
{
    private static readonly string[] TimeKeys =
        "t time times timestamp timestamps seconds sec secs ms millis elapsed elapsedtime datetime lsltimestamp unixtime zeit".Split(' ');

    private static readonly string[] CounterKeys =
        "index idx sample samples sampleindex samplenumber samplenum sampleno counter eegcounter packagenum unnamed0 n".Split(' ');

    private static readonly string[] MarkerKeys =
        ("marker markers markerchannel markervalue markervalueint event events eventid eventcode trigger triggers trig stim stimulus " +
        "sti status annotation annotations elements").Split(' ');

    private static readonly string[] ClassKeys = "label labels class condition state task target eyedetection".Split(' ');

    private static readonly string[] BookkeepingKeys = "epoch trial subject session run id block eventdate eventduration date".Split(' ');

    /// <summary>Whether the column labels every row with its class, so that 0 is a class and not the lack of a marker.</summary>
    public static bool HoldsClasses(string name) => ClassKeys.Contains(TextTable.Key(name));

    /// <summary>Whether a line that starts with this cell is a header, unless each line starts with a name.</summary>
    public static bool IsKnownName(string cell, bool linesAreNamed) => !linesAreNamed && RoleOf(cell) is Role.Time or Role.Counter;

    public static Column[] Describe(ReadContext context, TableShape shape)
    {
        string[] header = shape.Header ?? [];

        // R writes row names under no heading at all.
        bool hasRowNames = header.Length > 0 && shape.Width == header.Length + 1 && Counts(shape.Column(0));
        header = hasRowNames ? ["index", .. header] : header;
        var columns = new Column[header.Length > 0 ? header.Length : shape.Width];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Describe(context, shape, i, i < header.Length ? header[i] : "");
        }

        CheckMarkerColumn(context, columns, header);
        KeepFirst(columns, Role.Time);
        KeepFirst(columns, Role.Counter);

        // Where most channels go without a unit, one that names something other than a voltage is another sensor.
        bool unitsAreRare = columns.Sum(column => column.Role != Role.Signal ? 0 : column.Unit == "" ? 1 : -1) > 0;
        bool IsOtherSensor(Column column) => unitsAreRare && column.Unit != "" && Units.InMicrovolts(column.Unit) is null;
        return Array.ConvertAll(columns, column => IsOtherSensor(column) ? column with { Kind = ChannelKind.Other } : column);
    }

    public static void CheckMarkerColumn(ReadContext context, Column[] columns, string[] header)
    {
        if (context.Options.MarkerColumn is { } wanted && !columns.Any(column => column.Role == Role.Marker))
        {
            string names = header.Length > 0 ? $", or one of {ReadContext.Some(header)}" : "";
            throw context.Error($"has no column {ReadContext.Quote(wanted)}", $"Give --marker-column a number from 1{names}.");
        }
    }

    private static Column Describe(ReadContext context, TableShape shape, int index, string heading)
    {
        (string name, string unit) = SplitUnit(heading);
        unit = unit == "" && index < shape.UnitRow.Length ? shape.UnitRow[index].Trim('[', ']', '(', ')') : unit;
        string[] cells = shape.Column(index);
        bool isNumeric = 2 * cells.Count(cell => Numbers.TryParse(cell, out _)) >= cells.Length;
        bool isClock = cells.Length > 0 && 2 * cells.Count(cell => Numbers.TryParseClock(cell, out _)) >= cells.Length;
        Role role = RoleOf(heading);
        if (context.Options.MarkerColumn is { } wanted)
        {
            bool isWanted = wanted.Equals(heading, StringComparison.OrdinalIgnoreCase) || wanted == $"{index + 1}";
            role = isWanted ? Role.Marker : role == Role.Marker ? Role.Ignored : role;
        }

        if (role == Role.Signal && heading == "" && index == 0 && shape.Width > 1 && (Counts(cells) || Ticks(cells)))
        {
            role = Counts(cells) ? Role.Counter : Role.Time;
            if (shape.Header is null)
            {
                context.Warn($"The first column rises steadily, and was taken for the {(role == Role.Time ? "time" : "sample number")}.");
            }
        }

        if (role is Role.Signal or Role.Ignored && isClock)
        {
            role = Role.Time;
        }
        else if (role is not (Role.Marker or Role.Ignored) && !isNumeric && !isClock && !ChannelKinds.IsElectrode(name))
        {
            context.Warn($"Column {ReadContext.Quote(heading)} holds text and was left out. For events, give it to --marker-column.");
            role = Role.Ignored;
        }
        else if (role == Role.Signal && heading == "" && cells.Length == 0)
        {
            role = Role.Ignored;
        }

        // Mind Monitor and Emotiv prefix the electrode.
        bool prefixed = name.Length > 4 && name[..4].ToUpperInvariant() is "RAW_" or "EEG." && ChannelKinds.IsElectrode(name[4..]);
        return new Column(role, prefixed ? name[4..] : name, unit);
    }

    private static Role RoleOf(string heading)
    {
        string key = TextTable.Key(SplitUnit(heading).Name), stem = key.TrimEnd("0123456789".ToCharArray());

        // OpenViBE writes "Time:256Hz".
        bool isTimeWithRate = key.StartsWith("time", StringComparison.Ordinal) && key.EndsWith("hz", StringComparison.Ordinal);
        return TimeKeys.Contains(key) || isTimeWithRate ? Role.Time
            : CounterKeys.Contains(key) ? Role.Counter
            : MarkerKeys.Contains(stem) || ClassKeys.Contains(key) ? Role.Marker
            : BookkeepingKeys.Contains(key) ? Role.Ignored
            : Role.Signal;
    }

    // "C3 (uV)", "C3 [mV]", "C3_uV", "time/ms".
    private static (string Name, string Unit) SplitUnit(string heading)
    {
        int open = heading.AsSpan().LastIndexOfAny('(', '[');
        if (open > 0 && heading[^1] is ')' or ']')
        {
            return (heading[..open].TrimEnd(' ', '_'), heading[(open + 1)..^1].Trim());
        }

        int split = heading.AsSpan().LastIndexOfAny('_', ' ', '/');
        string tail = heading[(split + 1)..];
        bool isUnit = Units.InMicrovolts(tail) is not null || TimeColumn.SecondsPer(tail) is not null;
        return split > 0 && isUnit ? (heading[..split].TrimEnd(), tail) : (heading, "");
    }

    private static void KeepFirst(Column[] columns, Role role)
    {
        int first = Array.FindIndex(columns, column => column.Role == role);
        for (int i = first + 1; i < columns.Length; i++)
        {
            columns[i] = columns[i].Role == role ? columns[i] with { Role = Role.Ignored } : columns[i];
        }
    }

    private static bool Counts(string[] cells) => Steps(cells, 0.9, step => step == 1);

    private static bool Ticks(string[] cells) =>
        cells.Length >= 16 && Steps(cells, 1, step => step >= 0) && Steps(cells, 0.5, step => step > 0);

    // Whether at least that share of the steps from cell to cell pass the test.
    private static bool Steps(string[] cells, double share, Predicate<double> test)
    {
        double[] values = Array.ConvertAll(cells, cell => Numbers.TryParse(cell, out double value) ? value : double.NaN);
        int passed = 0;
        for (int i = 1; i < values.Length; i++)
        {
            passed += test(values[i] - values[i - 1]) ? 1 : 0;
        }

        return values.Length > 3 && passed >= share * (values.Length - 1);
    }
}
