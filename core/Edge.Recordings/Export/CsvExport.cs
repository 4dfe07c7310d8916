using System.Globalization;
using System.Text;
using Edge.Core.Files;
using Edge.Recordings.Formats;
using Edge.Recordings.Markers;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Export;

/// <summary>Writes a recording as CSV: time, the channels in microvolts, marker. A gap is a jump in the time.</summary>
internal static class CsvExport
{
    /// <summary>Writes a new file, and returns what the user should know about it.</summary>
    public static List<string> Write(Recording recording, string path)
    {
        // A marker column has no place for a duration, nor for an event where there is no sample.
        string sidecar = Sidecars.EventsPath(path);
        bool needsSidecar = !FitInColumn(recording);
        AtomicFile.CheckWritable(path, overwrite: false);
        AtomicFile.CheckWritable(sidecar, overwrite: false);
        AtomicFile.Write(path, stream => WriteSamples(recording, stream), overwrite: false);
        if (!needsSidecar)
        {
            return [];
        }

        AtomicFile.Write(sidecar, stream => WriteEvents(recording, stream), overwrite: false);
        return [$"The marker column cannot hold every event whole, so they are also in {sidecar}. Keep the two files together."];
    }

    private static long PositionOf(Marker marker, double rate) => (long)Math.Round(marker.Onset * rate);

    private static bool FitInColumn(Recording recording)
    {
        int segment = 0;
        Marker last = new(double.NegativeInfinity, 0, "");
        foreach (Marker marker in recording.Events)
        {
            long position = PositionOf(marker, recording.Rate);
            long Into(int index) => position - (long)Math.Round(recording.Segments[index].Onset * recording.Rate);
            while (segment + 1 < recording.Segments.Count && Into(segment + 1) >= 0)
            {
                segment++;
            }

            // The same label on neighbouring rows would read as one held marker, and some labels as none.
            bool isLost = (marker.Label == last.Label && position == PositionOf(last, recording.Rate) + 1)
                || marker.Label == "0" || Numbers.IsMissing(marker.Label)
                || marker.Label.Contains(MarkerRuns.Separator, StringComparison.Ordinal);
            if (isLost || marker.Duration > 0 || Into(segment) < 0 || Into(segment) >= recording.Segments[segment].Length)
            {
                return false;
            }

            last = marker;
        }

        return recording.Events.Count == 0 || recording.Segments[0].Onset == 0;
    }

    private static StreamWriter Open(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };

    private static void WriteSamples(Recording recording, Stream stream)
    {
        using StreamWriter text = Open(stream);
        IEnumerable<string> names = recording.Channels.Select(c => c.Unit is "uV" or "" ? c.Name : $"{c.Name} ({c.Unit})");
        text.WriteLine($"time,{string.Join(',', names.Select(name => Cells.Escape(name)))},marker");
        int width = recording.Channels.Count, next = 0;
        char[] line = new char[32 * (width + 1)];
        List<string> labels = [];
        recording.ReadBlocks((position, _, frames) =>
        {
            for (; !frames.IsEmpty; frames = frames[width..], position++)
            {
                Math.Round(position / recording.Rate, 9).TryFormat(line, out int length, "0.#########", CultureInfo.InvariantCulture);
                foreach (float value in frames[..width])
                {
                    line[length++] = ',';
                    value.TryFormat(line.AsSpan(length), out int written, provider: CultureInfo.InvariantCulture);
                    length += written;
                }

                labels.Clear();
                for (; next < recording.Events.Count && PositionOf(recording.Events[next], recording.Rate) <= position; next++)
                {
                    if (PositionOf(recording.Events[next], recording.Rate) == position)
                    {
                        labels.Add(recording.Events[next].Label);
                    }
                }

                line[length++] = ',';
                text.Write(line, 0, length);
                text.WriteLine(labels.Count == 0 ? "" : Cells.Escape(string.Join(MarkerRuns.Separator, labels)));
            }
        });
    }

    private static void WriteEvents(Recording recording, Stream stream)
    {
        using StreamWriter text = Open(stream);
        text.WriteLine("onset\tduration\ttrial_type");
        foreach (Marker marker in recording.Events)
        {
            // Onsets count from the first row.
            double onset = marker.Onset - recording.Segments[0].Onset;
            text.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{onset:0.#########}\t{marker.Duration:0.#########}\t{Cells.Escape(marker.Label, '\t')}"));
        }
    }
}
