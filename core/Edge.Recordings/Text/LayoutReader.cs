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

    // People add a class, a trial number or a person to a board's table, but not many such columns.
    private const int MaxAdded = 4;

    /// <summary>The table's layout; null if it has none of the boards'.</summary>
    public static BoardLayout? Find(ReadContext context, TableShape shape, Func<LineReader> open)
    {
        if (shape.Width > Limits.Channels)
        {
            return null;
        }

        int leading = Leading(shape), time = FindTime(shape);
        string[] headings = shape.Header ?? [];
        if (headings.Skip(leading).SkipLast(MaxAdded).Any(heading => heading != "") || (time > 0 && HeadingOf(shape, time) != "")
            || (headings.Length > 0 && HeadingOf(shape, leading) != ""))
        {
            return null;
        }

        BoardLayout[] boards = Array.ConvertAll(BoardLayout.Known, board => board.After(leading));
        if (context.Options.BrainFlowBoard is { } wanted && (!context.Options.ToleratesUnused || time > 0))
        {
            context.Use(ReadFlag.BrainFlowBoard);
            return Named(context, shape, boards, wanted);
        }

        int? channels = context.Options.ChannelNames?.Count;
        BoardLayout[] fitting = Array.FindAll(
            boards, board => board.Channels == (channels ?? board.Channels) && Fits(shape, board) && HasLiveEeg(shape, board));
        if (fitting is [{ Ids: "" } exported])
        {
            context.Warn($"The file has no header, and was read by the columns of a {exported.Format}, which it fits.");
            return exported;
        }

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

        // With columns after its markers, a table that fits no board is as likely anyone's own.
        if (!Counts(shape, leading) || time < shape.Width - 2)
        {
            return null;
        }

        return channels < time - leading
            ? new BoardLayout("unnamed board", "", null, channels.Value, time - leading).After(leading)
            : throw NeedsBoard(context, "looks like a BrainFlow file, which does not name its board", fitting);
    }

    public static Recording Read(ReadContext context, LineReader lines, TableShape shape, BoardLayout board)
    {
        string[] electrodes = board.Electrodes.Split(' ');
        var columns = new Column[Math.Max(shape.Width, shape.Header?.Length ?? 0)];
        bool IsAdded(int column) =>
            column > Math.Max(board.Marker, board.Time) || (column == board.Marker && HeadingOf(shape, column) != "");

        bool HoldsClasses(int column) => IsAdded(column) && !MarkerChoice.IsMarkerName(HeadingOf(shape, column));

        // One added column with no name holds the classes. Among several, only a name can tell.
        bool IsMarkers(int column) => HeadingOf(shape, column) is [_, ..] heading
            ? Headings.RoleOf(heading) == Role.Marker
            : column == board.Marker || (IsAdded(column) && !IsAdded(column - 1) && column == shape.Width - 1);
        for (int i = 0; i < columns.Length; i++)
        {
            int channel = i - board.FirstChannel;
            columns[i] = true switch
            {
                _ when MarkerChoice.Takes(context, HeadingOf(shape, i), i + 1, IsMarkers(i)) =>
                    new Column(Role.Marker, HeadingOf(shape, i)) { HoldsClasses = HoldsClasses(i) },
                _ when i == board.Counter => new Column(Role.Counter),
                _ when i == board.Time => new Column(Role.Time),
                _ when channel >= 0 && channel < board.Channels => Column.Electrode(channel < electrodes.Length ? electrodes[channel] : ""),
                _ => new Column(Role.Ignored),
            };
        }

        foreach (int added in Enumerable.Range(0, columns.Length).Where(i => IsAdded(i) && context.Options.MarkerColumn is null))
        {
            context.Warn(columns[added].Role == Role.Marker
                ? $"Column {added + 1} is not the board's own, and was taken for the classes."
                : $"Column {added + 1} is not the board's own, and was left out. For events, give it to --marker-column.");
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

    private static BoardLayout Named(ReadContext context, TableShape shape, BoardLayout[] boards, string wanted)
    {
        bool IsWanted(BoardLayout board) => board.Ids.Split(' ').Contains(wanted) || TextTable.Key(board.Name) == TextTable.Key(wanted);
        BoardLayout[] fitting = Array.FindAll(boards, board => Fits(shape, board));
        BoardLayout named = Array.Find(boards, IsWanted)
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
        && (board.Width is null || (shape.Width - board.Width is 0 or 1 or 2 && shape.Steps(board.Counter, 0.85, step => step == 1)));

    private static string HeadingOf(TableShape shape, int column) => shape.Header?.ElementAtOrDefault(column) ?? "";

    // The columns of row numbers before the board's own. With no heading, only a counter after it gives one away.
    private static int Leading(TableShape shape) => shape.Header is { } header
        ? header.TakeWhile(Headings.IsRowNumber).Count()
        : shape.AlwaysSteps(0, step => step == 1) && shape.Steps(1, 0.85, step => step is 1 or 2) ? 1 : 0;

    // The first column of Unix time among the last few: the markers follow it, and then any that were added.
    private static int FindTime(TableShape shape, double secondsPerTick = 1)
    {
        for (int column = Math.Max(shape.Width - 2 - MaxAdded, 1); column < shape.Width; column++)
        {
            if (shape.Holds(column, time => time * secondsPerTick is > 1e9 and < 5e9))
            {
                return column;
            }
        }

        return -1;
    }

    // Some boards number packets and not samples, and some leave the number at zero.
    private static bool Counts(TableShape shape, int column)
    {
        bool rises = shape.Steps(column, 0.85, step => step is >= 0 and <= 2) && shape.Steps(column, 0.03, step => step is 1 or 2);
        return shape.Values(column) is [] || shape.Holds(column, value => value == 0 || (rises && double.IsInteger(value)));
    }

    private static bool HasLiveEeg(TableShape shape, BoardLayout board)
    {
        for (int column = board.FirstChannel; column < board.FirstChannel + board.Channels; column++)
        {
            double[] values = shape.Values(column);
            bool isSetting = values is [.., not 0 and > -MinRail and < MinRail] && shape.AlwaysSteps(column, step => step == 0);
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

        double[] mended = [.. times];
        ClockRepair.MendStrayTimes(mended);
        return 1 / new Timestamps(mended).Period;
    }
}
