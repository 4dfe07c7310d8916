using System.Text;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

/// <summary>Files laid out as "Technical Reference: BCI2000 File Format" describes.</summary>
public sealed class Bci2000Tests : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <summary>Stimulus 5 at 0.1 s, and the attended stimulus 300 at 0.4 s. The code's bits straddle two bytes.</summary>
    public static byte[] Sample(string format = "int16")
    {
        string first = format == "" ? "HeaderLen= ##### SourceCh= 2 StatevectorLen= 2"
            : $"BCI2000V= 1.1 HeaderLen= ##### SourceCh= 2 StatevectorLen= 2 DataFormat= {format}";
        string header = $"""
            {first}
            [ State Vector Definition ]
            Running 1 1 0 0
            StimulusType 1 0 0 1
            StimulusCode 10 0 0 3
            [ Parameter Definition ]
            Source:Signal%20Properties int SamplingRate= 100Hz 256Hz 1 % // sample rate
            Source floatlist SourceChGain= 2 0.5muV 0.0005mV 0.003 % % // gain = µV per count
            Source floatlist SourceChOffset= [ a b ] 7 -3 0 % %
            Source list ChannelNames= 2 C3 Left%20EOG // names


            """.ReplaceLineEndings("\r\n");
        byte[] Stored(float count) => format switch
        {
            "int32" => BitConverter.GetBytes((int)count),
            "float32" => BitConverter.GetBytes(count),
            _ => BitConverter.GetBytes((short)count),
        };
        static ushort States(int row) => (ushort)(1 | (row / 10) switch { 1 => 5 << 3, 4 => (300 << 3) | 2, _ => 0 });
        IEnumerable<byte> Row(int row) =>
            [.. Stored((2 * Value(0, row)) + 7), .. Stored((2 * Value(1, row)) - 3), .. BitConverter.GetBytes(States(row))];
        return [.. Encoding.Latin1.GetBytes(header.Replace("#####", $"{header.Length,5}")), .. Enumerable.Range(0, 60).SelectMany(Row)];
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("int16")]
    [InlineData("int32")]
    [InlineData("float32")]
    public void EachVersionGivesItsMicrovoltsAndStimuli(string format)
    {
        using Recording recording = _folder.Open(Sample(format));

        Assert.Equal([new Channel("C3"), new Channel("Left EOG", ChannelKind.Eog)], recording.Channels);
        Assert.Equal((100, "0.1 5; 0.4 300"), (recording.Rate, recording.EventText()));
        Assert.Equal(Frames(2, 60), recording.All());
    }

    [Fact]
    public void TheStimulusTypeTellsTargetsFromTheRest()
    {
        using Recording recording = _folder.Open(Sample(), new() { MarkerColumn = "StimulusType" });

        Assert.Equal("0.1 nontarget; 0.4 target", recording.EventText());
        AssertRefused("one of Running, StimulusType, StimulusCode", () => _folder.Open(Sample(), new() { MarkerColumn = "Code" }));
    }
}
