using System.Globalization;
using CsCheck;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Tests;

public sealed class FrameFormatTests
{
    [Theory]
    [InlineData("000001", 0.0223517)]
    [InlineData("FFFFFF", -0.0223517)]
    [InlineData("7FFFFF", 187499.978)]
    [InlineData("800000", -187500)]
    [InlineData("0147AE", 1874.998)]
    [InlineData("FEB852", -1874.998)]
    public void CodesScaleAsTheDatasheetSays(string code, double microvolts) =>
        Assert.Equal(1, Datasheet.Microvolts(FrameFormat.Code(Convert.FromHexString("C00000" + code), 0), 24) / microvolts, 2e-6);

    [Theory]
    [InlineData(1, 3495)]
    [InlineData(2, 6991)]
    [InlineData(4, 13981)]
    [InlineData(6, 20972)]
    [InlineData(8, 27962)]
    [InlineData(12, 41943)]
    [InlineData(24, 83886)]
    public void TheTestSignalIsTheSameVoltageAtEveryGain(int gain, int code) => Assert.Equal(1875, Datasheet.Microvolts(code, gain), 0.3);

    [Fact]
    public void TheStatusWordHoldsTheLeadOffFlags()
    {
        byte[] status = [0xC8, 0x10, 0x28];
        Assert.Equal(
            (true, 0x81, 0x02), (FrameFormat.IsValid(status), (int)FrameFormat.PositiveOff(status), (int)FrameFormat.NegativeOff(status)));
        Assert.False(FrameFormat.IsValid([0x00, 0, 0]));
        Assert.False(FrameFormat.IsValid([0xFF, 0xFF, 0xFF]));
    }

    [Fact]
    public void EveryCodeSurvivesItsThreeBytes() => Property.Check(
        Gen.Int[Datasheet.MinCode, Datasheet.MaxCode],
        code => FrameFormat.Code([0xC0, 0, 0, 0, 0, 0, (byte)(code >> 16), (byte)(code >> 8), (byte)code], 1) == code);

    [SkippableFact]
    public void FramesFromARealPiEegDecode()
    {
        byte[][] frames =
        [
            .. File.ReadAllText(Repository.PublicData("formats/pieeg/eeg_data_3.txt"))
                .Split(['[', ']'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(list => list.Split(',').Select(number => byte.Parse(number, CultureInfo.InvariantCulture)).ToArray()),
        ];

        Assert.Equal(19_250, frames.Length);
        Assert.All(frames, frame => Assert.True(FrameFormat.IsValid(frame) && FrameFormat.PositiveOff(frame) == 0));
        Assert.Equal((128_831, 215_803), (FrameFormat.Code(frames[0], 0), FrameFormat.Code(frames[0], 7)));

        // A slip of one byte, or of the sign, would make neighbouring samples leap.
        Assert.All(Enumerable.Range(0, 8), c =>
            Assert.InRange(
                frames.Zip(frames.Skip(1), (a, b) => Math.Abs(FrameFormat.Code(a, c) - FrameFormat.Code(b, c))).Average(), 1, 1000));
    }
}
