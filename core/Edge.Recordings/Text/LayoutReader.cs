using Edge.Core;
using Edge.Recordings.Clocks;
using Edge.Recordings.Headsets;
using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Reads a table with no header whose columns are those of a known board. The values must bear the layout out.</summary>
internal static class LayoutReader
{
    private const int RowsTimed = 4096;
    private const double PaceTolerance = 0.15;

    // A dead electrode rests at zero, or beyond this many microvolts at its rail.
    private const double MinRail = 500;

    /// <summary>The table's layout; null if it has none of the boards'.</summary>
    public static BoardLayout? Find(ReadContext context, TableShape shape, Func<LineReader> open)
    {
        if (shape.Header is not null || shape.Width > Limits.Channels)
        {
            return null;
        }

        if (context.Options.BrainFlowBoard is { } wanted && (!context.Options.ToleratesUnused || FindTime(shape, 1) > 0))
        {
            context.Use(ReadFlag.BrainFlowBoard);
            return Named(context, shape, wanted);
        }

        int? channels = context.Options.ChannelNames?.Count;
        BoardLayout[] fitting = Array.FindAll(
            BoardLayout.Known, board => board.Channels == (channels ?? board.Channels) && Fits(shape, board) && HasLiveEeg(shape, board));
        if (fitting is [{ Ids: "" } exported])
        {
            context.Warn($"The file has no header, and was read by the columns of a {exported.Format}, which it fits.");
            return exported;
        }

        int time = FindTime(shape, 1);
        if (time < 0 || shape.Width <= 4)
        {
            return null;
        }

        double pace = context.Options.Rate ?? Pace(shape, open, time);
        BoardLayout[] likely = Array.FindAll(fitting, board => Math.Abs((pace / board.Rate ?? 0) - 1) < PaceTolerance);
        if (likely.Length > 0)
        {
            return Guessed(context, WithAllTheEeg(shape, likely));
        }

        if (!Counts(shape, 0))
        {
            return null;
        }

        return channels < time
            ? new BoardLayout("unnamed board", "", null, channels.Value, time)
            : throw NeedsBoard(context, "looks like a BrainFlow file, which does not name its board", fitting);
    }

    public static Recording Read(ReadContext context, LineReader lines, TableShape shape, BoardLayout board)
    {
        string[] electrodes = board.Electrodes.Split(' ');
        var columns = new Column[shape.Width];
        for (int i = 0; i < columns.Length; i++)
        {
            int channel = i - board.FirstChannel;
            columns[i] = true switch
            {
                _ when MarkerChoice.Takes(context, "", i + 1, i == board.Marker) => new Column(Role.Marker),
                _ when i == board.Counter => new Column(Role.Counter),
                _ when i == board.Time => new Column(Role.Time),
                _ when channel >= 0 && channel < board.Channels => Column.Electrode(channel < electrodes.Length ? electrodes[channel] : ""),
                _ => new Column(Role.Ignored),
            };
        }

        if (board.Caution is not null)
        {
            context.Warn(board.Caution);
        }

        var rows = new SampleRows(context, columns);
        rows.Read(lines, shape.Delimiter, shape.Skipped);
        double rail = board.HasCytonRail ? Ads1299Codes.CytonRail(context) : double.PositiveInfinity;

        // A board's rate is only its default.
        return rows.ToRecording(board.Format, context.Options.Rate ?? board.Rate, rail);
    }

    private static BoardLayout Named(ReadContext context, TableShape shape, string wanted)
    {
        bool IsWanted(BoardLayout board) => board.Ids.Split(' ').Contains(wanted) || TextTable.Key(board.Name) == TextTable.Key(wanted);
        BoardLayout[] fitting = Array.FindAll(BoardLayout.Known, board => Fits(shape, board));
        BoardLayout named = Array.Find(BoardLayout.Known, IsWanted)
            ?? throw NeedsBoard(context, $"the board {ReadContext.Quote(wanted)} is unknown", fitting);
        if (FindTime(shape, named.SecondsPerTick) != named.Time || shape.Width < named.Width)
        {
            throw NeedsBoard(context, $"has {shape.Width} columns or times in other places, which no {named.Name} file has", fitting);
        }

        return Counts(shape, named.Counter)
            ? named
            : throw NeedsBoard(context, $"column {named.Counter + 1} is no sample counter, as it is in a {named.Name} file", fitting);
    }

    // Of boards with tables equally wide, those whose EEG reaches as far as the columns that move.
    private static BoardLayout[] WithAllTheEeg(TableShape shape, BoardLayout[] boards)
    {
        bool EndsInSignal(BoardLayout board) => shape.Steps(board.FirstChannel + board.Channels - 1, 0.5, step => step != 0);
        int channels = Array.Exists(boards, EndsInSignal) ? 0 : boards[0].Channels;
        foreach (BoardLayout board in Array.FindAll(boards, EndsInSignal))
        {
            channels = Math.Max(channels, board.Channels);
        }

        return Array.FindAll(boards, board => board.Channels == channels);
    }

    // Boards with the same columns differ in their electrodes, and perhaps their rate.
    private static BoardLayout Guessed(ReadContext context, BoardLayout[] likely)
    {
        string names = string.Join(" or ", likely.Select(board => $"'{board.Name}'"));
        context.Warn($"BrainFlow files do not name their board; columns and pace fit {names}. Confirm it with --brainflow-board.");
        return likely.Length == 1 ? likely[0] : likely[0] with { Format = "BrainFlow (unnamed board)", Electrodes = "", Rate = null };
    }

    private static InputException NeedsBoard(ReadContext context, string cause, BoardLayout[] fitting)
    {
        string[] names = Array.ConvertAll(fitting.Length > 0 ? fitting : BoardLayout.Known, board => board.Name);
        return context.Error(
            cause,
            $"Give --brainflow-board one of {string.Join(", ", names)}; " +
            "for another board, name the EEG columns after the first with --channel-names.",
            new NeededOption("--brainflow-board", names));
    }

    private static bool Fits(TableShape shape, BoardLayout board) =>
        FindTime(shape, board.SecondsPerTick) == board.Time && Counts(shape, board.Counter)
        && ((board.Width is null && board.Marker > board.Time) || !Columns.IsAnalogue(shape, board.Marker))
        && (board.Width is null || (shape.Width - board.Width is 0 or 1 && shape.Steps(board.Counter, 0.85, step => step == 1)));

    // Unix time, in the last column or the one before.
    private static int FindTime(TableShape shape, double secondsPerTick)
    {
        bool IsTime(int column) => column > 0 && shape.Values(column) is [_, ..] times
            && Array.TrueForAll(times, time => time * secondsPerTick is > 1e9 and < 5e9);
        int last = shape.Width - 1;
        if (IsTime(last - 1))
        {
            return last - 1;
        }

        return IsTime(last) ? last : -1;
    }

    // Some boards number packets and not samples, and some leave the number at zero.
    private static bool Counts(TableShape shape, int column)
    {
        double[] values = shape.Values(column);
        bool rises = shape.Steps(column, 0.85, step => step is >= 0 and <= 2) && shape.Steps(column, 0.03, step => step is 1 or 2);
        return Array.TrueForAll(values, value => value == 0 || (rises && double.IsInteger(value)));
    }

    private static bool HasLiveEeg(TableShape shape, BoardLayout board)
    {
        for (int column = board.FirstChannel; column < board.FirstChannel + board.Channels; column++)
        {
            double[] values = shape.Values(column);
            bool isSetting = values is [not 0 and > -MinRail and < MinRail, ..] && shape.Steps(column, 1, step => step == 0);
            if (values.Length == 0 || isSetting || shape.Steps(column, 0.9, step => step == 1))
            {
                return false;
            }
        }

        return true;
    }

    private static double Pace(TableShape shape, Func<LineReader> open, int column)
    {
        List<double> times = [];
        using LineReader lines = open();
        for (int line = 0; line < RowsTimed && lines.Next(out ReadOnlySpan<char> text); line++)
        {
            string[] cells = Cells.Split(text, shape.Delimiter);
            if (line >= shape.Skipped && column < cells.Length && Numbers.TryParse(cells[column], out double time))
            {
                times.Add(time);
            }
        }

        return 1 / new Timestamps([.. times]).Period;
    }
}
