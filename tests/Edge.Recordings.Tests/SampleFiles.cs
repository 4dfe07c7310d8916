using System.Text;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

/// <summary>Writes the synthetic signal in each format, from the formats' descriptions.</summary>
internal static class SampleFiles
{
    public const string OpenBciTitles = "%OpenBCI Raw EEG Data\n%Number of channels = 8\n%Sample Rate = 250.0 Hz\n";

    public const string Markers = """
        Brain Vision Data Exchange Marker File, Version 1.0
        [Marker Infos]
        Mk1=New Segment,,1,1,0,20240301120000000000
        Mk2=Stimulus,S  1,11,1,0
        Mk3=New Segment,,31,1,0,20240301120002300000
        Mk4=Comment,left\1 then right,41,10,0
        """;

    /// <summary>One-second records of half-unit steps. Each text of annotations, with | for 0x14, adds a record to an EDF+ file.</summary>
    public static byte[] Edf((string Name, string Unit, int Rate)[] signals, int records, string variant = "", params string[] annotations)
    {
        (string Name, string Unit, int Rate)[] all = annotations.Length > 0 ? [.. signals, ("EDF Annotations", "", 40)] : signals;
        string Each(Func<(string Name, string Unit, int Rate), object> field, int width) =>
            string.Concat(all.Select(s => $"{field(s)}".PadRight(width)));
        string header = $"{"0",-168}01.03.2412.00.00{256 * (all.Length + 1),-8}{variant,-44}{records,-8}{1,-8}{all.Length,-4}"
            + Each(s => s.Name, 16) + Each(_ => "", 80) + Each(s => s.Unit, 8) + Each(_ => -1000, 8) + Each(_ => 1000, 8)
            + Each(_ => -2000, 8) + Each(_ => 2000, 8) + Each(_ => "", 80) + Each(s => s.Rate, 8) + Each(_ => "", 32);
        List<byte> bytes = [.. Encoding.Latin1.GetBytes(header)];
        for (int record = 0; record < records; record++)
        {
            foreach ((int c, (_, _, int rate)) in signals.Index())
            {
                bytes.AddRange(Enumerable.Range(record * rate, rate).SelectMany(row => BitConverter.GetBytes((short)(2 * Value(c, row)))));
            }

            bytes.AddRange(
                annotations.Length > 0 ? Encoding.Latin1.GetBytes(annotations[record].Replace('|', '\u0014').PadRight(80, '\0')) : []);
        }

        return [.. bytes];
    }

    public static string Csv(int rows = 300) =>
        "time,C3,C4,marker\n" + Lines(rows, row => $"{row / 100.0},{Row(2, row)},{(row == 10 ? "café" : row == 250 ? "2" : "")}");

    public static string OpenBci(IEnumerable<int> rows) =>
        OpenBciTitles + Lines(
            rows, row => $"{row % 256}, {Row(8, row, ", ")}, 0.04, 0.42, 0.24, 12:00:53.329, {1557936053000 + (((row / 30) + 1) * 120)}");

    public static string BrainFlow(int channels, int timeColumn, double rate, bool hasMarker = true) => Lines(300, row =>
        $"{row % 256}.000000\t{Row(channels, row, "\t")}{string.Concat(Enumerable.Repeat("\t0.5", timeColumn - channels - 1))}" +
        $"\t{1.7e9 + (row / rate):F6}{(hasMarker ? row == 50 ? "\t3.000000" : "\t0.000000" : "")}");

    public static string SdLog() =>
        "%STOP AT\n00001234\n" + Lines(Enumerable.Range(0, 40).Where(row => row != 20), row =>
            $"{row:X2},7FFFFF,800000,FFFFFF,{row * 900:X6},000001,000002,000003,000004{(row % 10 == 0 ? ",0010,FFE0,2000" : "")}")
        + "%Total time mS:\n000493E0\n";

    public static byte[] Ads1299Frames() =>
    [
        .. Enumerable.Range(0, 30).SelectMany(row =>
            (byte[])[(byte)(row == 12 ? 0 : 0xC0), 0, 8, 0xFF, 0xFF, 0xFF, 0x80, 0, 0, 0, 0, (byte)(row * row), .. new byte[15]]),
    ];

    public static string FrameLists() => string.Concat(Ads1299Frames().Chunk(27).Select(frame => $"[{string.Join(", ", frame)}]"));

    public static string BrainVisionHeader(string format, string orientation) => $"""
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=run.eeg
        MarkerFile=run.vmrk
        DataFormat={format}
        DataOrientation={orientation}
        NumberOfChannels=2
        SamplingInterval=10000
        [Binary Infos]
        BinaryFormat=INT_16
        [Channel Infos]
        Ch1=C3,,0.5,µV
        Ch2=C4,,0.0005,mV
        """;

    /// <summary>
    /// EEG at 100 Hz from a sender whose clock is 1000 s behind the recorder's and runs 0.1 % slow, stamped once a chunk, with the
    /// second second lost; and markers from the recorder's own clock, at samples 50 and 250.
    /// </summary>
    public static byte[] Xdf(int eegStreams = 1)
    {
        List<byte> file = [.. "XDF:"u8];
        void Chunk(short tag, int stream, byte[] body) =>
            file.AddRange(
                [4, .. BitConverter.GetBytes(body.Length + 6), .. BitConverter.GetBytes(tag), .. BitConverter.GetBytes(stream), .. body]);
        void Header(int stream, string name, string type, int width, int rate, string format, string description) =>
            Chunk(2, stream, Encoding.UTF8.GetBytes(
            $"<?xml version=\"1.0\"?><info><name>{name}</name><type>{type}</type><channel_count>{width}</channel_count>" +
            $"<nominal_srate>{rate}</nominal_srate><channel_format>{format}</channel_format>{description}</info>"));
        static double Recorder(double sender) => 1000 + (1.001 * sender);
        static string Channel(string label, string type) =>
            $"<channel><label>{label}</label><unit>microvolts</unit><type>{type}</type></channel>";

        Header(9, "cues", "Markers", 1, 0, "string", "<desc/>");
        Chunk(
            3,
            9,
            [1, 2, 8, .. BitConverter.GetBytes(Recorder(5.5)), 1, 4, .. "left"u8, 8,
                .. BitConverter.GetBytes(Recorder(7.5)), 1, 5, .. "right"u8]);
        for (int stream = 1; stream <= eegStreams; stream++)
        {
            Header(
                stream,
                $"amp &amp; cap {stream}",
                "EEG",
                2,
                100,
                "float32",
                $"<desc><channels>{Channel("C3", "EEG")}{Channel("E1", "EOG")}</channels></desc>");
            foreach (int second in (int[])[0, 2, 3])
            {
                IEnumerable<byte> Sample(int row) =>
                    [.. row % 100 == 0 ? [8, .. BitConverter.GetBytes(5.0 + second)] : (byte[])[0],
                        .. Frames(2, [row]).SelectMany(BitConverter.GetBytes)];
                Chunk(3, stream, [1, 100, .. Enumerable.Range(100 * second, 100).SelectMany(Sample)]);
            }

            for (int time = 0; time <= 40; time += 5)
            {
                Chunk(
                    4,
                    stream,
                    [.. BitConverter.GetBytes((double)time), .. BitConverter.GetBytes(Recorder(time) - time + (time == 15 ? 0.3 : 0))]);
            }
        }

        return [.. file];
    }
}
