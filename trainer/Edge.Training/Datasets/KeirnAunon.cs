using Edge.Recordings;
using Edge.Recordings.Arrays;
using Edge.Recordings.Formats;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>Reads Keirn and Aunon's (1990) mental-task trials, from the MATLAB or the text file in which they are distributed.</summary>
internal sealed class KeirnAunon(ReadContext context)
{
    private const double Rate = 250;
    private const int TrialsPerSession = 5;

    private static readonly StoredChannel[] Channels =
        [.. "C3 C4 P3 P4 O1 O2 EOG".Split(' ').Select(name => new StoredChannel(name, Units.Microvolts))];

    private readonly List<DatasetEntry> _entries = [];
    private long _values;

    /// <summary>A cell array of {'subject 1', 'baseline', 'trial 1', 7×2500}; null for any other MATLAB file.</summary>
    public static Dataset? TryReadMatlab(ReadContext context, StoredArray file)
    {
        static Title? TitleOf(StoredArray cell) =>
            cell.Items is [var subject, var task, var trial, _] ? Title.Parse([subject.Text, task.Text, trial.Text]) : null;
        StoredArray? data = Array.Find(file.Items, value => value.Items is [StoredArray first, ..] && TitleOf(first) is not null);
        if (data is null || context.Options.Variable is not null)
        {
            return null;
        }

        var set = new KeirnAunon(context);
        foreach ((int index, StoredArray cell) in data.Items.Index())
        {
            set.Add(
                TitleOf(cell) is { } title && cell.Items[3] is { Dimensions: [7, _], Format: not null } ? title : throw context.Damaged(
                    $"cell {index + 1} is not a subject, a task, a trial and a matrix of 7 rows"),
                cell.Items[3].ToFloats());
        }

        return set.ToDataset();
    }

    /// <summary>Lines "subject 1, baseline, trial 1", each followed by seven rows; null for any other text.</summary>
    public static Dataset? TryReadText(ReadContext context)
    {
        using var lines = LineReader.Open(context);
        var set = new KeirnAunon(context);
        while (lines.Next(out ReadOnlySpan<char> line))
        {
            if (Title.Parse(Cells.Split(line, ',', 4)) is { } title)
            {
                set.Add(title, ReadRows(context, lines, title));
            }
            else
            {
                return set._values == 0
                    ? null
                    : throw context.Damaged($"line {lines.Number} should be like 'subject 1, baseline, trial 1'");
            }
        }

        return set._values == 0 ? null : set.ToDataset();
    }

    private static float[] ReadRows(ReadContext context, LineReader lines, Title title)
    {
        List<float> values = [];
        for (int row = 1, length = 0; row <= Channels.Length; row++)
        {
            if (!lines.Next(out ReadOnlySpan<char> line))
            {
                throw context.Damaged($"ends inside {title}");
            }

            foreach (ReadOnlySpan<char> cell in new Cells(line.TrimEnd(", "), line.Contains(',') ? ',' : ' '))
            {
                values.Add(Numbers.TryParseSample(cell, out float sample)
                    ? sample
                    : throw context.Damaged($"line {lines.Number} has {ReadContext.Quote(cell)} where row {row} of {title} should be"));
            }

            length = row == 1 ? values.Count : length;
            if (values.Count != row * length)
            {
                throw context.Damaged($"line {lines.Number} does not have the {length} values of the rows above it");
            }
        }

        return SampleMatrix.Interleave([.. values], Channels.Length);
    }

    private void Add(Title title, float[] frames)
    {
        _values += frames.Length;
        context.CheckSize(1, _values);
        if (!frames.Any(float.IsFinite))
        {
            context.Warn($"{title} is all NaN and was left out.");
            return;
        }

        string name = $"{context.Path} ({title})";
        _entries.Add(
            new DatasetEntry(name, title.Subject, $"{((title.Trial - 1) / TrialsPerSession) + 1}", $"{title.Trial}", title.Task, Open));

        Recording Open()
        {
            var own = new ReadContext(name, context.Options);
            var matrix = new SampleMatrix(Channels, [.. frames], frames.Length / Channels.Length);
            Recording recording = matrix.ToRecording(own, "Keirn and Aunon", new RowClock(own.Rate(Rate)));
            UnusedFlags.Check(own, "Keirn and Aunon's file");
            return recording;
        }
    }

    private Dataset ToDataset()
    {
        if ((context.Options.EventsFile ?? context.Options.LabelColumn) is not null)
        {
            throw context.Error("labels its own trials", "Leave out --events-file and --label-column.");
        }

        return _entries.Count > 0
            ? new Dataset(context.Path, _entries) { Warnings = context.Warnings }
            : throw context.Damaged("has no trial with samples");
    }

    private sealed record Title(string Subject, string Task, int Trial)
    {
        public static Title? Parse(string[] parts) =>
            parts is [var subject, { Length: > 0 } task, var trial]
            && After("subject", subject) is { Length: > 0 } id && int.TryParse(After("trial", trial), out int number) && number > 0
                ? new Title(id, task, number)
                : null;

        public override string ToString() => $"subject {Subject}, {Task}, trial {Trial}";

        private static string? After(string word, string text) =>
            text.StartsWith(word, StringComparison.OrdinalIgnoreCase) ? text[word.Length..].Trim() : null;
    }
}
