using System.Globalization;
using Edge.Core;
using Edge.Recordings.Clocks;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Reads the ADS1299's own 24-bit codes: OpenBCI's SD logs in hexadecimal, and dumps of 27-byte frames.</summary>
internal static class Ads1299Codes
{
    private const double ReferenceMicrovolts = 4_500_000;
    private const int CytonGain = 24;
    private const int FrameBytes = 27;
    private const int FrameChannels = 8;

    /// <summary>The rail at the given gain, or else at the Cyton's default, which is also the chip's highest.</summary>
    public static double CytonRail(ReadContext context)
    {
        context.Use(ReadFlag.AdcGain);
        return FullScale(context.Options.AdcGain ?? CytonGain);
    }

    public static bool IsSdLog(TableShape shape) =>
        2 * shape.Lines.Count(line => SdChannels(line) > 0) > shape.Lines.Count(line => line.Length > 30);

    /// <summary>Whether the text is lists of 27 bytes, as Python prints them.</summary>
    public static bool IsFrameList(string start) =>
        start.TrimStart() is ['[', ..] list && list.IndexOf(']', StringComparison.Ordinal) is > 0 and int end
            && list.AsSpan(0, end).Count(',') == FrameBytes - 1;

    public static bool IsFrameDump(ReadOnlySpan<byte> start)
    {
        int frames = start.Length / FrameBytes, valid = 0;
        for (int i = 0; i < frames; i++)
        {
            valid += HasStatus(start[(i * FrameBytes)..]) ? 1 : 0;
        }

        return frames >= 8 && valid >= 0.9 * frames;
    }

    public static Recording ReadSdLog(ReadContext context, LineReader lines, TableShape shape)
    {
        if (context.Options.AdcGain is null)
        {
            context.Warn($"The log does not state its gain, so the Cyton's default of {CytonGain} was used. Give another with --adc-gain.");
        }

        context.Rate(null);
        int channels = shape.Lines.Max(SdChannels);
        List<float> codes = [];
        List<double> counter = [];
        while (lines.Next(out ReadOnlySpan<char> line))
        {
            // Remarks, and the lone numbers after them, are the firmware's timing notes. The counter shows any row that is lost here.
            if (SdChannels(line) == channels)
            {
                context.CheckSize(channels, counter.Count + 1);
                counter.Add(Hex(line[..2]));
                for (int c = 0; c < channels; c++)
                {
                    codes.Add(Hex(line.Slice(3 + (7 * c), 6)) << 8 >> 8);
                }
            }
            else if (line.Contains(','))
            {
                context.Warn("Some rows are damaged or cut short and were left out.");
            }
        }

        return Build(
            context, "OpenBCI SD log", codes, channels, CytonRail(context), ClockRecovery.Recover(context, null, null, [.. counter]));
    }

    public static Recording ReadFrames(ReadContext context, bool isText)
    {
        if (context.Options is not { Rate: not null, AdcGain: double gain })
        {
            throw context.Error(
                "holds raw ADS1299 frames, which state neither sample rate nor gain",
                "Give both, with --rate and --adc-gain (PiEEG's own scripts set --rate 250 --adc-gain 1).",
                ReadContext.NeedsRate,
                new NeededOption("--adc-gain", "1", "2", "4", "6", "8", "12", "24"));
        }

        context.Use(ReadFlag.AdcGain);
        List<float> codes = [];
        Span<byte> frame = stackalloc byte[FrameBytes];
        using var file = new BufferedStream(InflatingStream.Open(context));
        while ((isText ? ReadList(file, frame) : file.ReadAtLeast(frame, FrameBytes, false)) is > 0 and int length)
        {
            context.CheckSize(FrameChannels, (codes.Count / FrameChannels) + 1);
            for (int at = 3; at < FrameBytes; at += 3)
            {
                codes.Add(
                    length == FrameBytes && HasStatus(frame) ? ((sbyte)frame[at] << 16) | (frame[at + 1] << 8) | frame[at + 2] : float.NaN);
            }
        }

        return Build(context, "ADS1299 frames", codes, FrameChannels, FullScale(gain), new RowClock(context.Rate(null)));
    }

    private static double FullScale(double gain) => gain is 1 or 2 or 4 or 6 or 8 or 12 or 24
        ? ReferenceMicrovolts / gain
        : throw new InputException("--adc-gain", $"the ADS1299 has no gain of {gain}", "Use 1, 2, 4, 6, 8, 12 or 24.");

    private static bool HasStatus(ReadOnlySpan<byte> frame) => frame[0] >> 4 == 0xC;

    private static Recording Build(ReadContext context, string format, List<float> codes, int channels, double fullScale, RowClock clock)
    {
        float[] values = [.. codes];
        foreach (ref float value in values.AsSpan())
        {
            value = (float)(value * fullScale / (1 << 23));
        }

        var input = new StoredChannel("", Units.Microvolts, Rail: fullScale) { IsAmplifierInput = true };
        StoredChannel[] stored = [.. Enumerable.Repeat(input, channels)];
        return new SampleMatrix(stored, values, values.Length / channels).ToRecording(context, format, clock);
    }

    // The bytes up to the next ']'. Returns how many there were, or too many if one is no byte; 0 at the end of the file.
    private static int ReadList(Stream file, Span<byte> frame)
    {
        int length = 0, value = -1;
        while (file.ReadByte() is >= 0 and int letter)
        {
            if (letter is >= '0' and <= '9')
            {
                value = Math.Min((Math.Max(value, 0) * 10) + (letter - '0'), 256);
            }
            else if (letter != 0 && value >= 0)
            {
                frame[Math.Min(length, FrameBytes - 1)] = (byte)value;
                length = value > byte.MaxValue ? FrameBytes + 1 : Math.Min(length + 1, FrameBytes + 1);
                value = -1;
            }

            if (letter == ']' && length > 0)
            {
                break;
            }
        }

        return length;
    }

    // "0A,FFE1A3,…": a counter, then 8 or 16 codes, then perhaps the accelerometer. 0 for any other line.
    private static int SdChannels(ReadOnlySpan<char> line)
    {
        int channels = -1;
        foreach (ReadOnlySpan<char> cell in new Cells(line, ','))
        {
            if (cell.Length != (channels < 0 ? 2 : 6) || Hex(cell) < 0 || line.Contains(' '))
            {
                break;
            }

            channels++;
        }

        return channels is 8 or 16 && !line.Contains('"') && !line.Contains('\t') ? channels : 0;
    }

    private static int SdChannels(string line) => SdChannels(line.AsSpan());

    private static int Hex(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int value) ? value : -1;
}
