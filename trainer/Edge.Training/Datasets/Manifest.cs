using Edge.Core;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>
/// Reads a table of recordings: <c>file,subject,session,run,label</c>, and a column for anything that the files do not state.
/// </summary>
internal static class Manifest
{
    public const string FileName = "recordings.csv";
    public const int MaxRecordings = 100_000;

    private static readonly string[] FormatKeys = "adcgain gain channelsin axes variable xdfstream brainflowboard".Split(' ');

    /// <summary>By its name, or by a column of files. A recording's title may say "filename" too, but then samples follow.</summary>
    public static bool Matches(string path)
    {
        bool IsPath(string cell) => (Path.GetExtension(cell) is ['.', char first, ..] && char.IsLetter(first))
            || LoosePath.Find(Path.GetDirectoryName(path) ?? "", cell) is not null;
        return Path.GetFileName(path).Equals(FileName, StringComparison.OrdinalIgnoreCase)
            || (TextTable.Peek(path, ManifestColumns.File) is { } cells && 4 * cells.Distinct().Count(IsPath) >= cells.Count);
    }

    public static Dataset Read(string path, ReadOptions options)
    {
        TextTable table = TextTable.Read(path, ManifestColumns.File)
            ?? throw new InputException(path, "has no column 'file'", "Start it with the line file,subject,session,run,label.");
        if (table.Rows.Count is 0 or > MaxRecordings)
        {
            throw new InputException(path, $"lists {table.Rows.Count:N0} recordings", $"List from 1 to {MaxRecordings:N0}, one a row.");
        }

        int file = table.Find(ManifestColumns.File);
        int label = options.LabelColumn is { } named ? table.Find(TextTable.Key(named)) : table.Find("label", "class");
        if (label < 0 && options.LabelColumn is not null)
        {
            throw new InputException(
                path, $"has no column '{options.LabelColumn}'", $"Give --label-column one of {ReadContext.Some(table.Columns)}.");
        }

        var context = new ReadContext(path, options);
        string[] recordings = [.. table.Rows.Select(row => Locate(path, table, row, row[file]))];
        string?[] subjects = Names(context, table, table.Find(ManifestColumns.Subject));
        string?[] labels = Names(context, table, label, allowsHoles: true);
        string?[] sessions = Names(context, table, table.Find("session")), runs = Names(context, table, table.Find("run"));
        string?[] conditions = Names(context, table, table.Find("condition"), allowsHoles: true);
        options = options with { ToleratesUnused = AreOfSeveralFormats(recordings) };

        // On Windows and macOS, two spellings of a path are one file.
        Dictionary<string, int> lines = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : NameComparer.Instance);
        Dictionary<(string?, string?, string?), int> repeats = [];
        List<DatasetEntry> entries = [];
        foreach ((int i, TextRow row) in table.Rows.Index())
        {
            string recording = recordings[i];
            ReadOptions own = OptionsOf(path, table, row, options);
            string identity = $"{Path.GetFullPath(RecordingFile.HeaderOf(recording) ?? recording)}\n{own.Variable}\n{own.XdfStream}";
            if (!lines.TryAdd(identity, row.Line))
            {
                throw new InputException(
                    path,
                    $"lines {lines[identity]} and {row.Line} both list {row[file]}",
                    "Remove one: a recording that is both trained and tested on inflates the score.");
            }

            // With no run column, the first recording of each class is run 1, the second run 2.
            (string?, string?, string?) group = (subjects[i], sessions[i], labels[i]);
            int repeat = repeats[group] = repeats.GetValueOrDefault(group) + 1;
            Recording Open() => RecordingFile.Open(recording, own);
            entries.Add(new DatasetEntry(recording, subjects[i] ?? "1", sessions[i] ?? "1", runs[i] ?? $"{repeat}", labels[i], Open)
            {
                StatesRun = runs[i] is not null,
                Condition = conditions[i],
                Background = Background.Read(context, table, row),
            });
        }

        if (subjects[0] is null && entries.Count > 1)
        {
            context.Warn("The manifest has no column 'subject', so all recordings count as one person's.");
        }

        if (table.AssumedCodePage)
        {
            context.WarnOfCodePage();
        }

        return new Dataset(path, entries) { Warnings = context.Warnings };
    }

    /// <summary>Whether a flag for the whole dataset may suit only some of these files.</summary>
    public static bool AreOfSeveralFormats(IEnumerable<string> files) =>
        files.Select(Path.GetExtension).Distinct(StringComparer.OrdinalIgnoreCase).Count() > 1;

    // A column may be absent or empty, but a hole in it would put a recording in a group of its own.
    private static string?[] Names(ReadContext context, TextTable table, int column, bool allowsHoles = false)
    {
        var spellings = new Spellings();
        string?[] names =
            [.. table.Rows.Select(row => row[column] is "" or "n/a" or "N/A" or "NA" or "NaN" ? null : spellings.Unify(row[column]))];
        return !allowsHoles && Array.IndexOf(names, null) is >= 0 and int hole && names.Any(name => name is not null)
            ? throw context.Error(
                $"line {table.Rows[hole].Line} has no {table.Columns[column]}", "Fill in that column on every row, or on none.")
            : names;
    }

    private static ReadOptions OptionsOf(string path, TextTable table, TextRow row, ReadOptions options)
    {
        string? Text(params string[] keys) => row[table.Find(keys)] is { Length: > 0 } text ? text : null;
        InputException Bad(string text, string fix) => new(path, $"line {row.Line} has {ReadContext.Quote(text)}", fix);
        double? Number(params string[] keys) => Text(keys) switch
        {
            null => null,
            string text when Numbers.TryParse(text.AsSpan().TrimEnd("Hhz "), out double value) && value > 0 => value,
            string text => throw Bad(text, $"Put a positive number in the column '{keys[0]}'."),
        };

        return new ReadOptions
        {
            // A drafted manifest repeats each flag in every row, whatever the row's format.
            ToleratesUnused = options.ToleratesUnused || FormatKeys.Any(key => Text(key) is not null),
            Rate = Number(ReadContext.RateKeys) ?? options.Rate,
            ChannelNames = Text("channelnames", "channels") is { } names
                ? NameList.Parse(names, Path.GetDirectoryName(path))
                : options.ChannelNames,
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
            Axes = Text("axes") is { } axes ? NameList.Parse(axes) : options.Axes,
            MarkerColumn = Text("markercolumn") ?? options.MarkerColumn,
            Variable = Text("variable") ?? options.Variable,
            XdfStream = Text("xdfstream") ?? options.XdfStream,
            BrainFlowBoard = Text("brainflowboard") ?? options.BrainFlowBoard,
        };
    }

    private static string Locate(string manifest, TextTable table, TextRow row, string written)
    {
        string encoding = table.AssumedCodePage && !System.Text.Ascii.IsValid(written)
            ? " The manifest is not UTF-8; save it as UTF-8."
            : "";
        return LoosePath.Find(Path.GetDirectoryName(manifest) ?? "", written) ?? throw new InputException(
            manifest,
            written == "" ? $"line {row.Line} names no file" : $"line {row.Line} names {written}, which does not exist",
            $"Give each path relative to the manifest's folder.{encoding}");
    }
}
