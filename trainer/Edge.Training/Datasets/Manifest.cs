using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>Reads a table of recordings: <c>file,subject,session,run,label</c>, and a column for anything that the files do not state.</summary>
internal static class Manifest
{
    public const string FileName = "recordings.csv";
    public const int MaxRecordings = 100_000;

    private static readonly string[] FileKeys = ["file", "filename", "path", "filepath", "recording"];

    public static Dataset Read(string path, ReadOptions options)
    {
        TextTable table = TextTable.Read(path, FileKeys)
            ?? throw new InputException(path, "has no column 'file'", "Start it with the line file,subject,session,run,label.");
        if (table.Rows.Count is 0 or > MaxRecordings)
        {
            throw new InputException(path, $"lists {table.Rows.Count:N0} recordings", $"List from 1 to {MaxRecordings:N0}, one a row.");
        }

        int file = table.Find(FileKeys), subject = table.Find("subject", "subjectid", "participant", "participantid");
        int session = table.Find("session"), run = table.Find("run"), label = table.Find("label", "class");
        var lines = new Dictionary<string, int>();
        List<DatasetEntry> entries = [];
        foreach (TextRow row in table.Rows)
        {
            string recording = Locate(path, table, row, row[file]);
            ReadOptions own = OptionsOf(path, table, row, options);
            string identity = $"{Path.GetFullPath(recording)}\n{own.Variable}\n{own.XdfStream}";
            if (!lines.TryAdd(identity, row.Line))
            {
                throw new InputException(
                    path,
                    $"lines {lines[identity]} and {row.Line} both list {row[file]}",
                    "Remove one: a recording that is both trained and tested on inflates the score.");
            }

            entries.Add(new DatasetEntry(
                recording,
                Required(path, table, row, subject) ?? "1",
                Required(path, table, row, session) ?? "1",
                Required(path, table, row, run) ?? $"{entries.Count + 1}",
                row[label] == "" ? null : row[label],
                () => RecordingFile.Open(recording, own)));
        }

        return new Dataset(path, entries);
    }

    // A column may be absent or empty, but a hole in it would put a recording in a group of its own.
    private static string? Required(string path, TextTable table, TextRow row, int column) =>
        row[column] != "" ? row[column]
        : column < 0 || table.Rows.All(other => other[column] == "") ? null
        : throw new InputException(path, $"line {row.Line} has no {table.Columns[column]}", "Fill in that column on every row, or on none.");

    private static ReadOptions OptionsOf(string path, TextTable table, TextRow row, ReadOptions options)
    {
        string? Text(params string[] keys) => row[table.Find(keys)] is { Length: > 0 } text ? text : null;
        InputException Bad(string text, string fix) => new(path, $"line {row.Line} has {ReadContext.Quote(text)}", fix);
        double? Number(params string[] keys) => Text(keys) is not { } text ? null
            : Numbers.TryParse(text.AsSpan().TrimEnd("Hhz "), out double value) && value > 0 ? value
            : throw Bad(text, $"Put a positive number in the column '{keys[0]}'.");

        return new ReadOptions
        {
            Rate = Number("rate", "ratehz", "samplerate", "samplingrate") ?? options.Rate,
            ChannelNames = Text("channelnames", "channels") is { } names ? NameList.Parse(names, Path.GetDirectoryName(path)) : options.ChannelNames,
            Unit = Text("unit", "units") ?? options.Unit,
            EventsFile = Text("eventsfile", "events") is { } events ? Locate(path, table, row, events) : options.EventsFile,
            Pick = Text("pick") is { } pick ? NameList.Parse(pick, Path.GetDirectoryName(path)) : options.Pick,
            AdcGain = Number("adcgain", "gain") ?? options.AdcGain,
            ChannelsInRows = Text("channelsin")?.ToLowerInvariant() switch
            {
                null => options.ChannelsInRows,
                "rows" => true,
                "columns" => false,
                string other => throw Bad(other, "Put 'rows' or 'columns' in the column 'channels_in'."),
            },
            MarkerColumn = Text("markercolumn") ?? options.MarkerColumn,
            Variable = Text("variable") ?? options.Variable,
            XdfStream = Text("xdfstream") ?? options.XdfStream,
            BrainFlowBoard = Text("brainflowboard") ?? options.BrainFlowBoard,
        };
    }

    private static string Locate(string manifest, TextTable table, TextRow row, string written)
    {
        string encoding = table.AssumedCodePage && !System.Text.Ascii.IsValid(written) ? " The manifest is not UTF-8; save it as UTF-8." : "";
        return LoosePath.Find(Path.GetDirectoryName(manifest) ?? "", written) ?? throw new InputException(
            manifest,
            written == "" ? $"line {row.Line} names no file" : $"line {row.Line} names {written}, which does not exist",
            $"Give each path relative to the manifest's folder.{encoding}");
    }
}
