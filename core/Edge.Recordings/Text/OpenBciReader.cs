using Edge.Core;
using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Reads the text files of every OpenBCI GUI since 2014: a counter, the channels in microvolts, then columns that vary.</summary>
internal static class OpenBciReader
{
    private const int AccelerometerAxes = 3;

    public static bool Matches(TableShape shape) => shape.Titles.Any(
        title => title.StartsWith("%OpenBCI", StringComparison.OrdinalIgnoreCase)
            || title.StartsWith("%OBCI", StringComparison.OrdinalIgnoreCase));

    public static Recording Read(ReadContext context, LineReader lines, TableShape shape)
    {
        string[] header = shape.Header ?? [], row = shape.Rows[shape.Rows.Count / 2];
        row = shape.Rows.Find(other => row.Length < shape.Width && other.Length >= shape.Width) ?? row;
        int channels = CountChannels(context, shape, row);
        int time = Array.FindLastIndex(row, cell => Numbers.TryParse(cell, out double value) && value > 1e9);
        time = time > channels ? time : Array.FindLastIndex(row, cell => Numbers.TryParseClock(cell, out _));
        var columns = new Column[Math.Max(row.Length, channels + 1)];
        for (int i = 0; i < columns.Length; i++)
        {
            string heading = i < header.Length ? header[i] : "";
            columns[i] = true switch
            {
                _ when i == 0 => new Column(Role.Counter),
                _ when i <= channels => Column.Electrode(),
                _ when MarkerChoice.Takes(context, heading, i + 1, Headings.RoleOf(heading) == Role.Marker) =>
                    new Column(Role.Marker, heading),
                _ => new Column(i == time ? Role.Time : Role.Ignored),
            };
        }

        // Version 5 may start with a row of zeros, which no amplifier measured.
        bool startsWithZeros = shape.Rows[0].Take(channels + 1).All(cell => Numbers.TryParse(cell, out double value) && value == 0);
        var rows = new SampleRows(context, columns) { AllowsMoreCells = true };
        rows.Read(lines, shape.Delimiter, shape.Skipped + (startsWithZeros ? 1 : 0));
        return rows.ToRecording(
            "OpenBCI text", shape.Stated("samplerate"), channels >= 8 ? Ads1299Codes.CytonRail(context) : double.PositiveInfinity);
    }

    private static int CountChannels(ReadContext context, TableShape shape, string[] row)
    {
        int named = shape.Header?.Count(name => TextTable.Key(name).TrimEnd("0123456789".ToCharArray()) is "exgchannel" or "eegchannel")
            ?? 0;
        if ((named > 0 ? named : shape.Stated("numberofchannels")) is double stated)
        {
            context.CheckSize(stated, 0);
            return (int)stated;
        }

        // The oldest files leave it to the width of a row, whose time columns must not be counted.
        int values = row.Count(cell => Numbers.TryParse(cell, out double value) && value < 1e9) - 1;
        return values switch
        {
            4 or 8 or 16 => values,
            _ when values - AccelerometerAxes is 4 or 8 or 16 => values - AccelerometerAxes,
            _ => context.Options.ChannelNames?.Count ?? throw context.Error(
                "does not state how many of its columns are EEG",
                "Name those channels with --channel-names.",
                new NeededOption("--channel-names")),
        };
    }
}
