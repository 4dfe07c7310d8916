using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Edge.Recordings.Arrays;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;
using Edge.Recordings.Text;

namespace Edge.Recordings.NumPy;

/// <summary>Reads a NumPy array (.npy) with the labels that lie beside it, or an archive of arrays (.npz).</summary>
internal static partial class NumPyReader
{
    private const string Extension = ".npy";

    public static bool IsArchive(IReadOnlyList<ZipArchiveEntry> entries) => entries.Count > 0 && entries.All(IsArray);

    public static Recording ReadArray(ReadContext context)
    {
        StoredArray array = NpyFile.Read(context);
        if (context.Options.Axes is null && BoardTable(context, array) is { } table)
        {
            context.Use(ReadFlag.ChannelsIn);
            return TableReader.ReadRows(context, () => new LineReader(context, new JoinedLines(table)), "NumPy");
        }

        string? beside = context.Options.EventsFile ?? LabelsBeside(context.Path);
        if (beside is null || !beside.EndsWith(Extension, StringComparison.OrdinalIgnoreCase))
        {
            return ArrayReader.Read(context, StoredArray.OfFields(["samples"], [array]), ArrayFormat.NumPy);
        }

        // Labels that --events-file names are read again later, but here they show which dimension the trials are.
        context.Warn($"The labels were taken from {Path.GetFileName(beside)}.");
        StoredArray labels = NpyFile.Read(new ReadContext(beside, new ReadOptions()));
        return ArrayReader.Read(context, StoredArray.OfFields(["samples", "labels"], [array, labels]), ArrayFormat.NumPy);
    }

    public static Recording ReadArchive(ReadContext context) =>
        ArrayReader.Read(context, ZipFiles.Read(context, entries => Unpack(context, entries)), ArrayFormat.NumPy);

    /// <summary>For X_train.npy, y_train.npy; for s1_data.npy, s1_labels.npy. Null if there is no such file.</summary>
    public static string? LabelsBeside(string path)
    {
        string name = Path.GetFileName(path), folder = Path.GetDirectoryName(path) ?? "";
        string[] words = name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) ? ["y", "labels", "label"] : [];
        return words.SelectMany(word => (string[])[SamplesWord().Replace(name, word, 1), $"{name[..^Extension.Length]}_{word}{Extension}"])
            .Where(labels => labels != name)
            .Select(labels => LoosePath.Find(folder, labels))
            .FirstOrDefault(labels => labels is not null);
    }

    /// <summary>The events in an array of their own: a label for each trial or each sample, or MNE's rows of sample and code.</summary>
    public static Marker[] ReadEvents(ReadContext context, Recording recording)
    {
        StoredArray stored = NpyFile.Read(context);
        bool isMnes = stored.Dimensions is [_, 3] && stored.Format is not null && stored.At(stored.Dimensions[0] - 1, 0) > 1;
        Variable[] lists = CodeTables.Lists(new Variable(isMnes ? "events" : "labels", stored));
        StoredArray labels = lists[^1].Value;
        var clock = new RowClock(recording.Rate);
        foreach (Segment segment in recording.Segments.Skip(1))
        {
            clock.AddGap((int)segment.Start, (segment.Onset - clock.Onset(segment.Start)) * recording.Rate);
        }

        IEnumerable<Marker> At(Func<int, double> onsetOf) =>
            Enumerable.Range(0, labels.Length).Select(i => new Marker(onsetOf(i), 0, labels.Label(i)));
        IEnumerable<Marker> markers = true switch
        {
            _ when labels.Length == recording.Segments.Count => At(i => recording.Segments[i].Onset),
            _ when lists.Length == 2 => At(i => clock.Onset(lists[0].Value.At(i) - recording.FirstSample)),
            _ when labels.Length == recording.Samples => MarkerVariables.PerSample(context, "", labels, clock, 0, areClasses: true).Events,
            _ => throw context.Error(
                $"has {labels.Length:N0} labels for {recording.Segments.Count:N0} trials and {recording.Samples:N0} samples",
                "Save a label for each trial or each sample, or give a table of events."),
        };
        var events = new EventList(context);
        foreach (Marker marker in markers)
        {
            events.Add(marker.Onset, marker.Duration, marker.Label);
        }

        return events.Sorted();
    }

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(Extension, StringComparison.Ordinal);

    private static StoredArray Unpack(ReadContext context, IReadOnlyList<ZipArchiveEntry> entries)
    {
        List<string> names = [], unread = [];
        List<StoredArray> arrays = [];
        foreach (ZipArchiveEntry entry in entries)
        {
            ZipFiles.Verify(entry);
            string name = ReadContext.Printable(entry.FullName.AsSpan()[..^Extension.Length]);
            using Stream content = entry.Open();
            StoredArray? array = NpyFile.TryRead(context, content, entry.Length, out string kind);
            names.Add(name);
            arrays.Add(array ?? StoredArray.Empty);
            unread.AddRange(array is null ? [$"{name} ({kind})"] : []);
        }

        if (unread.Count > 0 && !arrays.Exists(array => array is { Format: not null, Count: >= SampleArrays.MinSamples }))
        {
            throw context.Error($"holds {ReadContext.Some(unread)}, which Edge does not read", "Save plain arrays of numbers and text.");
        }

        if (unread.Count > 0)
        {
            context.Warn($"Not read: {ReadContext.Some(unread)}. Save them as plain arrays of numbers or text.");
        }

        return StoredArray.OfFields([.. names], [.. arrays]);
    }

    // What BrainFlow's get_board_data returns, or any other matrix with a row of Unix times, is a table like those in text files.
    private static IEnumerable<string>? BoardTable(ReadContext context, StoredArray array)
    {
        if (array is not { IsMatrix: true, Dimensions: [int rows, int columns], Format.Type: NumberType.Double })
        {
            return null;
        }

        string[] axes = context.Options.ChannelsInRows ?? rows < columns
            ? [ArrayAxes.Channels, ArrayAxes.Samples]
            : [ArrayAxes.Samples, ArrayAxes.Channels];
        StoredTrial table = StoredTrial.Of(context, array, axes, 0)[0];
        bool IsTime(int channel) => TimeColumn.UnixScale(table.At(table.Samples / 2, channel)) is not null
            && table.At(table.Samples - 1, channel) > table.At(table.Samples / 2, channel);
        return table.Channels <= Limits.Channels && Enumerable.Range(0, table.Channels).Count(IsTime) == 1
            ? Enumerable.Range(0, table.Samples).Select(Line)
            : null;

        string Line(int sample) =>
            string.Join('\t', Enumerable.Range(0, table.Channels).Select(c => table.At(sample, c).ToString(CultureInfo.InvariantCulture)));
    }

    [GeneratedRegex("(?<![a-z])(x|data|eeg|epochs|signals?|trials)(?![a-z])", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex SamplesWord();
}
