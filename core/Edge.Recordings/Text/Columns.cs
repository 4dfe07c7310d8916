using Edge.Recordings.Headsets;
using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Gives each column of a general table its role, by its name and its first values.</summary>
internal static class Columns
{
    public static Column[] Describe(ReadContext context, TableShape shape, Headset headset)
    {
        string[] header = HasRowNames(shape) ? ["index", .. shape.Header!] : shape.Header ?? [];
        var columns = new Column[header.Length > 0 ? header.Length : shape.Width];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Describe(context, shape, headset, i, i < header.Length ? header[i] : "");
        }

        FindByValues(context, shape, columns, Role.Counter, i => Counts(shape, i));
        FindByValues(context, shape, columns, Role.Time, i => IsUnixTime(shape, i) || (i == 0 && columns[0].Name == "" && Ticks(shape, i)));
        KeepOne(columns, Role.Time);
        KeepOne(columns, Role.Counter);
        MarkOtherSensors(columns);

        // muse-lsl starts a column of markers, and gives it no heading, when it first hears of one.
        bool lacksMarkers = !Array.Exists(columns, column => column.Role is Role.Marker or Role.JoinedEvents);
        bool mayHaveMore = header.Length > 0 && lacksMarkers && !context.HasUsed(ReadFlag.MarkerColumn)
            && (context.Options.MarkerColumn is null || shape.Width > columns.Length)
            && MarkerChoice.Takes(context, "", columns.Length + 1, isLikely: true);
        return mayHaveMore ? [.. columns, new Column(Role.Marker) { IsBeyondHeader = true }] : columns;
    }

    /// <summary>Whether the first rows of a column hold a measured signal, as opposed to event codes.</summary>
    public static bool IsAnalogue(TableShape shape, int column)
    {
        var runs = new MarkerRuns(new ReadContext("", new ReadOptions()));
        for (int row = 0; row < shape.Rows.Count; row++)
        {
            string[] cells = shape.Rows[row];
            runs.Add(row, column < cells.Length && Numbers.TryParse(cells[column], out double code) ? code : 0);
        }

        return runs.IsAnalogue;
    }

    public static void WarnOfText(ReadContext context, string heading) =>
        context.Warn($"Column {ReadContext.Quote(heading)} holds text and was left out. For events, give it to --marker-column.");

    // R writes row names under no heading at all.
    private static bool HasRowNames(TableShape shape) =>
        shape.Header is [string first, ..] && shape.Width == shape.Header.Length + 1 && Counts(shape, 0)
        && (IsAnalogue(shape, shape.Width - 1) || Headings.RoleOf(first) != Role.Counter)
        && (IsAnalogue(shape, shape.Width - 1) || shape.Rows.Count < 32 || Headings.RoleOf(shape.Header[^1]) != Role.Signal);

    private static Column Describe(ReadContext context, TableShape shape, Headset headset, int index, string heading)
    {
        (string name, string unit) = Headings.Split(heading);
        if (unit == "" && index < shape.UnitRow.Length)
        {
            unit = shape.UnitRow[index].Trim('[', ']', '(', ')');
        }

        if (unit == "" && (ChannelKinds.Of(name) == ChannelKind.Eeg || name.Contains("AUX", StringComparison.OrdinalIgnoreCase)))
        {
            unit = headset.Unit;
        }

        Role role = Headset.Find(headset.Ignored, heading) >= 0 ? Role.Ignored : Headings.RoleOf(heading);
        if (role == Role.Marker && context.Options.MarkerColumn is null && IsAnalogue(shape, index))
        {
            return new Column(Role.Signal, name, unit, ChannelKind.Other);
        }

        if (MarkerChoice.Takes(context, heading, index + 1, role == Role.Marker))
        {
            return new Column(Headset.Find(headset.JoinedEvents, heading) == 0 ? Role.JoinedEvents : Role.Marker, name);
        }

        if (Headset.Find(headset.JoinedEvents, heading) is > 0 and int part)
        {
            return new Column(Role.JoinedEvents + part, name);
        }

        string[] cells = shape.Column(index);
        return new Column(role == Role.Marker ? Role.Ignored : CheckedAgainstCells(context, role, heading, cells), name, unit)
        {
            MayHoldText = cells.Length == 0 && ChannelKinds.Of(name) != ChannelKind.Eeg,
        };
    }

    private static Role CheckedAgainstCells(ReadContext context, Role role, string heading, string[] cells)
    {
        bool isNumeric = 2 * cells.Count(cell => Numbers.TryParse(cell, out _)) >= cells.Length;
        bool isClock = cells.Length > 0 && 2 * cells.Count(cell => Numbers.TryParseClock(cell, out _)) >= cells.Length;
        if (role is Role.Signal or Role.Ignored && isClock)
        {
            return Role.Time;
        }

        if (role != Role.Ignored && !isNumeric && !isClock && !ChannelKinds.IsElectrode(Headings.Split(heading).Name))
        {
            WarnOfText(context, heading);
            return Role.Ignored;
        }

        bool isUnused = cells.Length == 0 && (role == Role.Counter || (role == Role.Signal && heading == ""));
        return isUnused ? Role.Ignored : role;
    }

    // Gives a role that no heading claims to the first column whose values suit it.
    private static void FindByValues(ReadContext context, TableShape shape, Column[] columns, Role role, Predicate<int> suits)
    {
        // A name for each column that is left says that they are all channels.
        bool isClaimed = Array.Exists(columns, column => column.Role == role);
        bool areNamed = context.Options.ChannelNames?.Count == columns.Count(column => column.Role == Role.Signal);
        for (int i = 0; i < columns.Length && columns.Count(column => column.Role == Role.Signal) > 1; i++)
        {
            // An unnamed first column is an index whatever else there is.
            bool isIndex = i == 0 && columns[i].Name == "";
            bool isOpen = columns[i].Role == Role.Signal && !ChannelKinds.IsElectrode(columns[i].Name);
            if (isOpen && (isIndex || !(isClaimed || areNamed)) && suits(i))
            {
                // pandas writes its row numbers there, which must not displace the device's own.
                columns[i] = columns[i] with { Role = isClaimed ? Role.Ignored : role };
                if (!isIndex || shape.Header is null)
                {
                    string title = columns[i].Name == "" ? $"{i + 1}" : ReadContext.Quote(columns[i].Name);
                    context.Warn($"Column {title} rises steadily, and was taken for the {(role == Role.Time ? "time" : "sample number")}.");
                }

                return;
            }
        }
    }

    private static void KeepOne(Column[] columns, Role role)
    {
        // A row number knows of no losses, so the device's own counter goes before it.
        int kept = Array.FindIndex(columns, column => column.Role == role && !Headings.IsRowNumber(column.Name));
        kept = kept >= 0 ? kept : Array.FindIndex(columns, column => column.Role == role);
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = columns[i].Role == role && i != kept ? columns[i] with { Role = Role.Ignored } : columns[i];
        }
    }

    // Where most channels go without a unit, one that names something other than a voltage is another sensor.
    private static void MarkOtherSensors(Column[] columns)
    {
        Column[] signals = Array.FindAll(columns, column => column.Role == Role.Signal);
        bool unitsAreRare = 2 * signals.Count(column => column.Unit == "") > signals.Length;
        for (int i = 0; i < columns.Length && unitsAreRare; i++)
        {
            if (columns[i].Unit != "" && Units.InMicrovolts(columns[i].Unit) is null)
            {
                columns[i] = columns[i] with { Kind = ChannelKind.Other };
            }
        }
    }

    private static bool Counts(TableShape shape, int column) => shape.Steps(column, 0.85, step => step == 1);

    private static bool Ticks(TableShape shape, int column) =>
        shape.Values(column).Length >= 16 && shape.AlwaysSteps(column, step => step >= 0)
        && shape.Steps(column, 0.5, step => step > 0);

    private static bool IsUnixTime(TableShape shape, int column) =>
        shape.Steps(column, 0.7, step => step >= 0) && shape.Holds(column, time => TimeColumn.UnixScale(time) is not null);
}
