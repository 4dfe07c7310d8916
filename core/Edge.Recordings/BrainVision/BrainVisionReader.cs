using System.Globalization;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.BrainVision;

/// <summary>Reads a BrainVision recording from its .vhdr header: binary or text, multiplexed or vectorized, with its markers.</summary>
internal static class BrainVisionReader
{
    private const string NewSegment = "New Segment";

    public static bool Matches(string start) => start.Split('\n')[0] is { } title && title.Contains("Vision", StringComparison.Ordinal)
        && title.Contains("Header File", StringComparison.Ordinal);

    public static Recording Read(ReadContext context)
    {
        var header = new IniFile(context, context.Path);
        if (header["Common Infos/DataType"] != "" && !header.Is("Common Infos/DataType", "TIMEDOMAIN"))
        {
            throw context.Error("holds spectra, not samples", "Export the data in the time domain.");
        }

        double count = header.Number("Common Infos/NumberOfChannels"), claimed = header.Number("Common Infos/DataPoints", 0);
        context.CheckSize(count, claimed);
        var clock = new RowClock(context.Rate(Math.Round(1e6 / header.Number("Common Infos/SamplingInterval"), 6)));
        var channels = new StoredChannel[(int)count];
        double[] resolutions = new double[channels.Length];
        for (int c = 0; c < channels.Length; c++)
        {
            // By the specification, a unit left out is the microvolt and a resolution left out is 1.
            string[] fields = IniFile.Fields(header[$"Channel Infos/Ch{c + 1}"]);
            channels[c] = new StoredChannel(fields[0], fields[3] == "" ? Units.Microvolts : fields[3]);
            if (!Numbers.TryParse(fields[2] == "" ? "1" : fields[2], out resolutions[c]))
            {
                throw context.Damaged($"its header has {ReadContext.Quote(fields[2])} as the resolution of channel {c + 1}");
            }
        }

        string data = Companion.Find(context, header["Common Infos/DataFile"], ".eeg", ".dat")
            ?? throw Companion.Missing(context, header["Common Infos/DataFile"]);
        bool isVectorized = header.Is("Common Infos/DataOrientation", "VECTORIZED");
        float[] values = header.Is("Common Infos/DataFormat", "ASCII")
            ? ReadText(new ReadContext(data, context.Options), header, channels.Length, isVectorized)
            : ReadBinary(context, header, data, channels.Length, isVectorized);
        int rows = values.Length / channels.Length;
        if (claimed > 0 && claimed != rows)
        {
            string cause = $"header counts {claimed:N0} samples but {Path.GetFileName(data)} holds {rows:N0}";
            context.Warn(isVectorized ? throw context.Damaged($"its {cause}") : $"The {cause}, which were read.");
        }

        values = isVectorized ? SampleMatrix.Interleave(values, channels.Length) : values;
        for (int i = 0; i < rows * channels.Length; i++)
        {
            values[i] = (float)(values[i] * resolutions[i % channels.Length]);
        }

        return new SampleMatrix(channels, values, rows)
            .ToRecording(context, "BrainVision", clock, ReadMarkers(context, header, clock, rows));
    }

    // The V-Amp's .ahdr files store one channel more than they list, after the others. The size of the data has to agree.
    private static float[] ReadBinary(ReadContext context, IniFile header, string data, int channels, bool isVectorized)
    {
        NumberFormat format = Format(context, header);
        long offset = (long)header.Number("Binary Infos/DataOffset", 0), bytes = new FileInfo(data).Length - offset;
        bool isAhdr = context.Path.EndsWith(".ahdr", StringComparison.OrdinalIgnoreCase)
            || header["Common Infos/MarkerFile"].EndsWith(".amrk", StringComparison.OrdinalIgnoreCase);
        bool Suits(int width) => bytes % (width * format.Size) == 0;
        if (!isAhdr || (Suits(channels) && !Suits(channels + 1)))
        {
            return Companion.ReadValues(context, data, format, channels, offset);
        }

        float[] stored = Companion.ReadValues(context, data, format, channels + 1, offset);
        int rows = stored.Length / (channels + 1);
        for (int row = 1; row < rows && !isVectorized; row++)
        {
            Array.Copy(stored, row * (channels + 1), stored, row * channels, channels);
        }

        return stored[..(rows * channels)];
    }

    private static NumberFormat Format(ReadContext context, IniFile header) => new(
        header["Binary Infos/BinaryFormat"].ToUpperInvariant() switch
        {
            "INT_16" or "" => NumberType.Int16,
            "UINT_16" => NumberType.UInt16,
            "INT_32" => NumberType.Int32,
            "IEEE_FLOAT_32" => NumberType.Single,
            string other =>
                throw context.Error($"has the binary format {ReadContext.Quote(other)}", "Export it as INT_16 or IEEE_FLOAT_32."),
        },
        header.Is("Binary Infos/UseBigEndianOrder", "YES"));

    private static float[] ReadText(ReadContext data, IniFile header, int channels, bool isVectorized)
    {
        double skipLines = header.Number("ASCII Infos/SkipLines", 0), skipColumns = header.Number("ASCII Infos/SkipColumns", 0);
        List<float> values = [];
        using var lines = LineReader.Open(data);
        int width = isVectorized ? 0 : channels;
        while (lines.Next(out ReadOnlySpan<char> line))
        {
            if (lines.Number <= skipLines)
            {
                continue;
            }

            int column = 0, before = values.Count;
            foreach (ReadOnlySpan<char> cell in new Cells(line, ' '))
            {
                if (column++ >= skipColumns)
                {
                    values.Add(Numbers.TryParseSample(cell, out float sample)
                        ? sample
                        : throw data.Damaged($"line {lines.Number} has {ReadContext.Quote(cell)}, which is not a number"));
                }
            }

            data.CheckSize(1, values.Count);
            width = width == 0 ? values.Count - before : width;
            if (values.Count - before != width)
            {
                throw data.Damaged($"line {lines.Number} has {values.Count - before} values where {width} are expected");
            }
        }

        return values.Count % channels == 0 ? [.. values] : throw data.Damaged($"does not hold {channels} channels");
    }

    // "Type,description,position from 1,length,channel,date".
    private static EventList ReadMarkers(ReadContext context, IniFile header, RowClock clock, int rows)
    {
        var events = new EventList(context);
        string named = header["Common Infos/MarkerFile"];
        if (named == "" || Companion.Find(context, named, ".vmrk", ".amrk") is not { } path)
        {
            if (named != "")
            {
                context.Warn($"The marker file {ReadContext.Quote(named)} is missing, so there are no events.");
            }

            return events;
        }

        string[][] markers = [.. new IniFile(context, path).Markers.Select(IniFile.Fields)];
        double lastRow = 0, lastTime = double.NaN;
        foreach (string[] marker in markers.Where(marker => marker[0] == NewSegment && Row(marker) < rows))
        {
            // The recorder was paused. Its clock says for how long, unless the file was cut into epochs.
            double row = Row(marker), time = Seconds(marker[5]), missing = Math.Round(((time - lastTime) * clock.Rate) - (row - lastRow));
            bool isKnown = missing >= -1 && missing < 86_400 * clock.Rate;
            clock.AddGap((int)row, isKnown ? missing : Math.Ceiling(clock.Rate));
            lastRow = row;
            lastTime = time;
        }

        foreach (string[] marker in markers)
        {
            // One point is the length of an instant.
            double length = Numbers.TryParse(marker[3], out double points) && points > 1 ? points / clock.Rate : 0;
            string label = marker switch
            {
                ["Bad Interval", string description, ..] => $"BAD_interval {description}",
                [string type, "", ..] => type,
                _ => marker[1],
            };
            events.Add(clock.Onset(Row(marker)), length, label);
        }

        return events;
    }

    private static double Row(string[] marker) => Numbers.TryParse(marker[2], out double position) ? position - 1 : double.NaN;

    // YYYYMMDDhhmmssuuuuuu.
    private static double Seconds(string date) =>
        date.Length == 20 && Numbers.TryParseClock(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{date[..4]}-{date[4..6]}-{date[6..8]} {date[8..10]}:{date[10..12]}:{date[12..14]}.{date[14..]}"),
            out double seconds) ? seconds : double.NaN;
}
