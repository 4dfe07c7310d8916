using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>
/// Reads BrainFlow's files, which have no header: a counter, the EEG, other sensors, Unix time and, since 2021, a marker.
/// </summary>
internal static class BrainFlowReader
{
    private static readonly Board[] Boards =
    [
        new("synthetic", "-1", Rate: 250, Channels: 16, TimeColumn: 30),
        new("cyton", "0", Rate: 250, Channels: 8, TimeColumn: 22),
        new("ganglion", "1", Rate: 200, Channels: 4, TimeColumn: 13),
        new("cyton-daisy", "2", Rate: 125, Channels: 16, TimeColumn: 30),
        new("pieeg", "56", Rate: 250, Channels: 8, TimeColumn: 9),
    ];

    public static bool Matches(TableShape shape) =>
        shape.Header is null && shape.Width is > 4 and <= Limits.Channels && FindTime(shape) > 0;

    public static Recording Read(ReadContext context, LineReader lines, TableShape shape)
    {
        int time = FindTime(shape);
        Board board = Choose(context, shape, time);
        var columns = new Column[shape.Width];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = i == 0 ? new Column(Role.Counter)
                : i <= board.Channels ? new Column(Role.Signal, Unit: Units.Microvolts)
                : new Column(i == time ? Role.Time : i > time ? Role.Marker : Role.Ignored);
        }

        if (board.Name == "pieeg")
        {
            context.Warn("BrainFlow's PiEEG driver is known to misread negative codes. Look at the traces before trusting this file.");
        }

        var rows = new SampleRows(context, columns);
        rows.Read(lines, shape.Delimiter, shape.Skipped);
        double rail = board.Name is "cyton" or "cyton-daisy" ? Ads1299Codes.CytonRail(context) : double.PositiveInfinity;

        // A board's rate is only its default.
        return rows.ToRecording($"BrainFlow ({board.Name})", context.Options.Rate ?? board.Rate, rail);
    }

    private static int FindTime(TableShape shape)
    {
        bool IsUnixTime(int column) =>
            shape.Column(column) is { Length: > 0 } cells
                && cells.All(cell => Numbers.TryParse(cell, out double time) && time is > 1e9 and < 5e9);
        return IsUnixTime(shape.Width - 2) ? shape.Width - 2 : IsUnixTime(shape.Width - 1) ? shape.Width - 1 : -1;
    }

    private static Board Choose(ReadContext context, TableShape shape, int time)
    {
        string fix = $"Give --brainflow-board one of {string.Join(", ", Boards.Select(board => board.Name))}; " +
            "for another board, name the EEG columns after the first with --channel-names.";
        if (context.Options.BrainFlowBoard is { } wanted)
        {
            Board named = Array.Find(Boards, board => board.Id == wanted || TextTable.Key(board.Name) == TextTable.Key(wanted))
                ?? throw context.Error($"the board {ReadContext.Quote(wanted)} is unknown", fix);
            return named.TimeColumn == time
                ? named
                : throw context.Error($"has {shape.Width} columns, which no {named.Name} file has", fix);
        }

        // The width alone fits several boards, so the pace of the timestamps has to agree too.
        string[] stamps = shape.Column(time);
        double seconds = Numbers.TryParse(stamps[0], out double first) && Numbers.TryParse(stamps[^1], out double last) ? last - first : 0;
        double pace = context.Options.Rate ?? (stamps.Length - 1) / seconds;
        int? channels = context.Options.ChannelNames?.Count;
        if (Array.FindAll(Boards, board => board.TimeColumn == time && Math.Abs((pace / board.Rate!.Value) - 1) < 0.15
            && board.Channels == (channels ?? board.Channels)) is [Board likely])
        {
            context.Warn(
                $"BrainFlow files do not name their board; columns and pace fit '{likely.Name}'. Confirm it with --brainflow-board.");
            return likely;
        }

        return channels < time
            ? new Board("unnamed board", "", null, channels.Value, time)
            : throw context.Error("looks like a BrainFlow file, which does not name its board", fix);
    }

    private sealed record Board(string Name, string Id, double? Rate, int Channels, int TimeColumn);
}
