using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

public sealed class EdfTests : IDisposable
{
    private static readonly (string, string, int)[] Pair = [("EEG C3-A2", "uV", 100), ("C4..", "uV", 100)];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AnyStretchOfFramesIsReadWithoutAllocating()
    {
        using Recording recording = _folder.Open(SampleFiles.Edf(Pair, 3));
        float[] frames = new float[2 * 170];
        recording.Read(0, frames);

        long before = GC.GetAllocatedBytesForCurrentThread();
        recording.Read(95, frames);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(Frames(2, Enumerable.Range(95, 170)), frames);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void DiscontinuousFilesSplitAtTheirGaps()
    {
        using Recording recording = _folder.Open(
            SampleFiles.Edf(Pair, 3, "EDF+D", "+0.5||\0+0.75|a|b|", "+1.5||", "+10||\0+10.25\u00152|rest|"));

        Assert.Equal("200@0 100@9.5", recording.SegmentText());
        Assert.Equal("0.25 a; 0.25 b; 9.75+2 rest", recording.EventText());
        Assert.Equal(Frames(2, 300), recording.All());
    }

    [Fact]
    public void ALastRecordCutShortIsLeftOutWithAWarning()
    {
        using Recording recording = _folder.Open(SampleFiles.Edf(Pair, 3)[..^7]);

        Assert.Equal(Frames(2, 200), recording.All());
        recording.AssertWarns("counts 3 records but the file holds 2");
    }

    [Fact]
    public void OnlyTheChosenChannelsNeedOneRate()
    {
        byte[] file = SampleFiles.Edf([.. Pair, ("ECG", "mV", 200), ("Resp", "", 10)], 2);
        using Recording usual = _folder.Open(file), picked = _folder.Open(file, new() { Pick = ["ecg"] });

        Assert.Equal(["EEG C3-A2", "C4.."], usual.Names());
        usual.AssertWarns("ECG (200 Hz)");
        Assert.Equal((200, ChannelKind.Ecg, 1000 * Value(2, 1)), (picked.Rate, picked.Channels[0].Kind, picked.All()[1]));
        AssertRefused("--pick", () => _folder.Open(file, new() { Pick = ["c3", "ECG"] }));
    }

    [Theory]
    [InlineData("µV")]
    [InlineData("ÂµV")]
    [InlineData("\u0083ÊV")]
    [InlineData("UV")]
    public void GarbledMicrovoltsAndNonAsciiHeadersAreRead(string unit)
    {
        using Recording recording = _folder.Open(SampleFiles.Edf([("Stirn über", unit, 100)], 1));

        Assert.Equal(new Channel("Stirn über"), recording.Channels[0]);
        Assert.Equal(Frames(1, 100), recording.All());
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData("V", "no scalp gives")]
    [InlineData("", "microvolts were assumed")]
    public void AWrongOrMissingUnitIsReportedAndCanBeOverridden(string unit, string warning)
    {
        byte[] file = SampleFiles.Edf([("C3", unit, 100)], 1);
        using Recording doubtful = _folder.Open(file), corrected = _folder.Open(file, new() { Unit = "uV" });

        doubtful.AssertWarns(warning);
        doubtful.AssertWarns("--unit");
        Assert.Equal(Frames(1, 100), corrected.All());
        Assert.Empty(corrected.Warnings);
    }

    [Fact]
    public void OtherSensorsAreNotTakenForEeg()
    {
        string[] names = ["Fp1", "EEG T3-Ref", "B17", "EKG", "EOG left", "Chin", "Accel X", "EXG3", "Photic"];
        using Recording recording = _folder.Open(SampleFiles.Edf([.. names.Select(name => (name, "uV", 100))], 1));

        Assert.Equal("Eeg Eeg Eeg Ecg Eog Emg Other Other Other", string.Join(' ', recording.Channels.Select(channel => channel.Kind)));
    }

    [Fact]
    public void AMisusedVersionFieldIsNotedAndTheFileRead()
    {
        byte[] file = SampleFiles.Edf(Pair, 1);
        "v1.07   "u8.CopyTo(file);
        using Recording recording = _folder.Open(file);

        Assert.Equal(Frames(2, 100), recording.All());
        recording.AssertWarns("version field holds 'v1.07'");
    }

    [Fact]
    public void AFileOfAnnotationsAloneGivesTheEventsOfAnother()
    {
        string stages = _folder.Write("hypnogram.edf", SampleFiles.Edf([], 1, "EDF+C", "+0||\0+0\u00151|wake|\0+1\u00152|sleep|"));
        using Recording recording = _folder.Open(SampleFiles.Edf(Pair, 3), new() { EventsFile = stages });

        Assert.Equal("0+1 wake; 1+2 sleep", recording.EventText());
        AssertRefused("--events-file", () => Formats.RecordingFile.Open(stages));
    }
}
