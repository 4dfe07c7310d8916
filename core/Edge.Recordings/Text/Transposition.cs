using System.Text;
using Edge.Core;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Turns a table with a channel on each line into one with a sample on each line.</summary>
internal static class Transposition
{
    private const int MaxCharacters = 128 << 20;

    public static bool IsNeeded(ReadContext context, TableShape shape)
    {
        if (context.Options.ChannelsInRows is bool stated)
        {
            return stated;
        }

        string[] starts = shape.Column(0);
        bool linesAreNamed = 2 * starts.Count(cell => ChannelKinds.Of(cell) is not null && !Numbers.TryParse(cell, out _)) > starts.Length
            && starts.Distinct().Count() == starts.Length;
        if (shape.Width > Limits.Channels || linesAreNamed)
        {
            return true;
        }

        // Many boards' tables are wide, and a few rows of one still end in its Unix time.
        bool endsInTime = shape.Rows[^1].TakeLast(2).Any(cell => Numbers.TryParse(cell, out double time) && time is > 1e9 and < 5e9)
            && shape.Values(0) is [< 1e9, ..];
        if (shape.Header is null && shape.IsWhole && shape.Width > shape.Rows.Count && !endsInTime)
        {
            throw context.Error(
                $"has {shape.Rows.Count} rows of {shape.Width} numbers, and either could be the channels",
                "Say which with --channels-in rows or --channels-in columns.",
                new NeededOption("--channels-in", "rows", "columns"));
        }

        return false;
    }

    /// <summary>The table as text with tabs between cells.</summary>
    public static string Apply(ReadContext context, LineReader reader, TableShape shape)
    {
        List<string> lines = [];
        long characters = 0;
        for (int seen = 0; reader.Next(out ReadOnlySpan<char> line); seen++)
        {
            // A line of times or markers above the channels looks like a header, but is as long as they are.
            bool isTitle = seen < shape.Skipped && Cells.Split(line, shape.Delimiter).Length < shape.Width;
            if (!isTitle && !Cells.IsComment(line) && !Cells.IsBlank(line))
            {
                lines.Add(line.ToString());
                context.CheckSize(lines.Count, 0);
                characters += line.Length;
                if (characters > MaxCharacters)
                {
                    throw context.Error("has channels in rows and over 128 million characters", "Export it with one sample a line.");
                }
            }
        }

        var text = new StringBuilder();
        int[] read = new int[lines.Count];
        bool hasMore = true;
        while (hasMore)
        {
            hasMore = false;
            for (int i = 0; i < lines.Count; i++)
            {
                var cells = new Cells(lines[i].AsSpan(read[i]), shape.Delimiter);
                cells.MoveNext();
                read[i] = cells.Rest.IsEmpty ? lines[i].Length : read[i] + Offset(lines[i].AsSpan(read[i]), cells.Rest);
                hasMore |= read[i] < lines[i].Length;
                text.Append(cells.Current).Append(i + 1 < lines.Count ? '\t' : '\n');
            }

            if (text.Length > 2 * MaxCharacters || text.Length > (4 * characters) + 1024)
            {
                throw context.Error("has rows of very different lengths", "Give every channel the same number of samples.");
            }
        }

        return text.ToString();
    }

    private static int Offset(ReadOnlySpan<char> whole, ReadOnlySpan<char> part) =>
        whole.Overlaps(part, out int offset) ? offset : whole.Length;
}
