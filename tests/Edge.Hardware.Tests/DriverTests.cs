using CsCheck;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Simulation.Chips;

namespace Edge.Hardware.Tests;

public sealed class DriverTests
{
    public static TheoryData<string, int> BoardsAndRates()
    {
        TheoryData<string, int> data = [];
        foreach (BoardProfile board in KnownBoards.All.SkipLast(1))
        {
            Array.ForEach([.. Datasheet.Rates[(board.Ports == 2 ? 3 : 0)..]], rate => data.Add(board.Name, rate));
        }

        return data;
    }

    [Fact]
    public void PiEegGetsTheRecommendedRegisters() =>
        Assert.Equal(
            "0096C0EC0060606060606060600000FF0000000080200002", Convert.ToHexString(KnownBoards.PiEeg.SettingsOf(0).ToRegisters()));

    [Theory]
    [MemberData(nameof(BoardsAndRates))]
    public void EveryBoardDeliversEverySampleAtEveryRate(string name, int rate)
    {
        BoardProfile board = (KnownBoards.Find(name)! with { Rate = rate }).Checked();
        using SimulatedLink link = Streams.Fed(board, (n, input) => (input - 3.5) * (1000 + n));
        Reading[] frames = Streams.Read(link, 0.5).Readings.Of(ReadingKind.Frame);

        Assert.Equal(rate / 2, frames.Length);
        Assert.Empty(link.Violations.Kinds);
        Assert.All(board.Inputs(), input =>
            Assert.InRange(
                frames.Max(
                    frame => Math.Abs(Datasheet.Microvolts(frame.Codes[input.Slot], 24) - ((input.Slot - 3.5) * (1000 + frame.Index)))),
                0,
                0.02));
    }

    [Fact]
    public void EachChannelHasItsOwnGainAndRail()
    {
        BoardProfile board = KnownBoards.Evm with { Electrodes = ["A", null, "B", "C"], Gains = [1, 24, 12, 24] };
        using SimulatedLink link = Streams.Fed(board.Checked(), (_, _) => -300_000);
        var feed = new DecoderFeed(board.Channels());
        int[] codes = new int[3];
        Streams.Read(link, 0.1).Readings[^1].Select(board.Inputs(), codes);
        feed.Push(0, codes, leadOff: 0);

        Assert.Equal([-300_000, -300_000, -187_500], feed.Microvolts.ToArray().Select(value => Math.Round(value)));
        Assert.Equal([4_500_000, 375_000, 187_500], board.Channels().Select(channel => channel.Rail));
        Assert.Equal(0x81, link.Chips[0].Registers[Register.Channel1 + 1]);
    }

    [Theory]
    [InlineData("pieeg")]
    [InlineData("pieeg-16")]
    [InlineData("daisy-16")]
    public void TheChipsAreParkedWithNoCurrentOnTheWearer(string board)
    {
        using SimulatedLink link = Streams.Worn(KnownBoards.Find(board)! with { BiasLoop = true });
        Streams.Read(link, 0.1);

        Assert.All(link.Chips, chip =>
        {
            Assert.False(chip.IsConverting);
            Assert.Equal(
                0,
                chip.Registers[Register.LeadOffSenseP] | chip.Registers[Register.LeadOffSenseN] | (
                    chip.Registers[Register.Config3] & Register.BiasOn));
        });
    }

    [Fact]
    public void NoSettingsReachAnUnsafeOrReservedBit() =>
        Property.Check(
            Gen.Select(Gen.Int[0, 6], Gen.Int[-1, 6].Array[8], Gen.Enum<InputSource>(), Gen.Bool.Array[6], Gen.Byte, Gen.Byte),
            choice =>
            {
                (int rate, int[] gains, InputSource source, bool[] flags, byte leadOff, byte loop) = choice;
                var settings = new ChipSettings(Datasheet.Rates[rate], [.. gains.Select(gain => gain < 0 ? 0 : Datasheet.Gains[gain])])
                {
                    Source = source,
                    CommonReference = flags[0],
                    Bias = flags[1],
                    VendorBias = flags[2],
                    StrongLeadOff = flags[3],
                    AlternatingLeadOff = flags[4],
                    Led = flags[5],
                    LeadOff = leadOff,
                    BiasLoop = loop,
                };
                byte[] image = settings.ToRegisters();
                return image[5..13].All(channel => (channel & 0x08) == 0 && (channel & 0x07) < 6 && (channel & 0x70) != 0x70)
                    && (image[4] & 0x18) == 0;
            });

    [Theory]
    [InlineData("+2.5%", 256.25)]
    [InlineData("-2.5%", 243.75)]
    public void AClockErrorIsMeasuredAndLosesNothing(string error, double rate)
    {
        using SimulatedLink link = Streams.Fed(KnownBoards.PiEeg, (n, _) => n, $"clock:{error}");
        (List<Reading> readings, FrameReader reader) = Streams.Read(link, 10);

        Assert.Equal(rate, reader.MeasuredRate, 0.001);
        Assert.Equal(2500, readings.Of(ReadingKind.Frame).Length);
        Assert.Equal(DeviceFault.ClockError, Assert.Single(readings.Of(ReadingKind.Fault)).Fault);
    }

    [Theory]
    [InlineData("400ppm", 250, 6)]
    [InlineData("-400ppm", 250, 6)]
    [InlineData("1%", 250, 150)]
    [InlineData("-1%", 1000, 600)]
    public void TwoClocksArePairedAndTheirSlipsCounted(string skew, int rate, int slips)
    {
        using SimulatedLink link = Streams.Fed(KnownBoards.PiEeg16 with { Rate = rate }, (n, _) => n, $"skew:{skew}");
        (List<Reading> readings, FrameReader reader) = Streams.Read(link, 60);

        Assert.Empty(readings.Of(ReadingKind.Lost));
        Assert.Empty(link.Violations.Kinds);
        Assert.InRange(reader.Slips!.Value, slips - 1, slips + 1);
        Assert.InRange(readings.Max(frame => Math.Abs(Datasheet.Microvolts(frame.Codes[8] - frame.Codes[0], 24))), 0, 1.05);
    }

    [Theory]
    [InlineData("pieeg-16", "lost-edge@1s", 0)]
    [InlineData("pieeg-16", "brown-out@1s", 1)]
    [InlineData("daisy-16", "brown-out@1s", 1)]
    public void SixteenChannelsSurviveFaults(string board, string fault, int resets)
    {
        using SimulatedLink link = Streams.Fed(KnownBoards.Find(board)!, (n, _) => n, fault);
        (List<Reading> readings, FrameReader reader) = Streams.Read(link, 3);

        Assert.Equal(resets, reader.Resets);
        Assert.Equal(resets > 0, readings.Of(ReadingKind.Lost).Length > 0);
        Assert.Equal(749, Datasheet.Microvolts(readings[^1].Codes[15], 24), 1.05);
        Assert.Empty(link.Violations.Kinds);
    }

    [Fact]
    public void WhateverGoesWrongEachSampleIsRightOrInAGap()
    {
        string[] kinds =
        [
            "lost-edge", "late-read", "torn-frame", "hang", "brown-out", "dropout", "miso-low", "miso-high", "bad-id", "dropped-write",
            "spi-error", "late-edge=30%,6ms",
        ];
        Gen<string> fault = Gen.Select(
            Gen.Int[0, kinds.Length - 1], Gen.Int[0, 3000], Gen.Int[1, 700],
            (kind, start, length) => $"{kinds[kind]}@{start}ms+{length}ms");
        Property.Check(fault.Array[1, 4], AssertEachSampleIsRightOrInAGap);
    }

    [Theory]
    [InlineData("miso-low@1823ms+571ms brown-out@0ms+656ms torn-frame@2793ms+237ms hang@1885ms+294ms")]
    [InlineData("hang@0s hang@1s hang@2s hang@3s hang@4s hang@5s")]
    public void ARestartBeforeTheFirstSampleDoesNotShiftLaterOnes(string faults) => AssertEachSampleIsRightOrInAGap(faults.Split(' '));

    [Theory]
    [InlineData(250, "late-edge=10%,1ms", 0)]
    [InlineData(1000, "late-edge=10%,0.3ms", 0)]
    [InlineData(250, "late-edge=2%,4ms", 0.005)]
    [InlineData(2000, "late-edge=2%,0.5ms", 0.01)]
    [InlineData(2000, "late-edge=10%,2ms clock:+2.5%", 0.25)]
    [InlineData(250, "late-edge=30%,4ms clock:-2.5%", 0.1)]
    [InlineData(250, "late-edge=100%,0.1ms", 0)]
    [InlineData(250, "late-edge=100%,4ms@2s+2s", 0.3)]
    [InlineData(1000, "late-edge=10%,1ms late-read@1s+3s hang@5s", 0.5)]
    public void LateInterruptsNeitherShiftNorTearAFrame(int rate, string faults, double maxLostShare) =>
        Assert.InRange(LostShare(KnownBoards.PiEeg with { Rate = rate }, faults.Split(' ')), 0, maxLostShare);

    [Fact]
    public void TheGridFollowsAnOscillatorThatWarmsUp()
    {
        var timer = new EdgeTimer(250);
        var random = new Random(1);
        timer.Start(0, 0);
        double edge = 16 * Clock.Millisecond;
        for (int n = 0; n < 15_000; n++)
        {
            // The period grows by 1 % in a minute, and a tenth of the interrupts are late.
            long lateness = random.Next(10) == 0 ? random.Next(3_000_000) : random.Next(20_000);
            Assert.True(timer.Accept((long)edge + lateness));
            Assert.Equal(n, timer.Index);
            Assert.Equal(edge, timer.Time, timer.Guard);
            edge += 4 * Clock.Millisecond * (1 + (0.01 * n / 15_000));
        }
    }

    [Fact]
    public void AGlitchOnTheLineIsNoSample()
    {
        var timer = new EdgeTimer(250);
        double[] edges = [16.0, 16.3, 20.1, 32.0];
        timer.Start(0, 0);
        Assert.Equal([true, false, true, true], edges.Select(ms => timer.Accept((long)(ms * Clock.Millisecond))));
        Assert.Equal(4, timer.Index);
    }

    [Fact]
    public async Task TheRingKeepsOrderBetweenThreadsAndRefusesWhenFull()
    {
        var ring = new Ring<int>(4);
        Assert.Equal([true, true, true, true, false], Enumerable.Range(0, 5).Select(n => ring.TryAdd(n)));
        Task producer = Task.Run(() =>
        {
            for (int n = 4; n < 400; n++)
            {
                SpinWait.SpinUntil(() => ring.TryAdd(n));
            }
        });
        for (int n = 0, taken = -1; n < 400; n++)
        {
            SpinWait.SpinUntil(() => ring.TryTake(out taken));
            Assert.Equal(n, taken);
        }

        await producer;
    }

    private static void AssertEachSampleIsRightOrInAGap(string[] faults) => LostShare(KnownBoards.PiEeg, faults);

    /// <summary>The electrode carries the number of the sample, so a frame that is torn, or under a wrong index, fails.</summary>
    private static double LostShare(BoardProfile board, string[] faults)
    {
        using SimulatedLink link = Streams.Fed(board, (n, _) => n, faults);
        List<Reading> readings = Streams.Read(link, 8).Readings;
        long position = 0;
        foreach (Reading reading in readings.Where(reading => reading.Kind != ReadingKind.Fault))
        {
            Assert.Equal(position, reading.Index);
            if (reading.Kind != ReadingKind.Lost)
            {
                Assert.Equal(position, Datasheet.Microvolts(reading.Codes[7], 24), 0.02);
            }

            position += reading.Count;
        }

        Assert.Equal(8 * board.Rate, position);
        Assert.True(faults.Any(fault => fault.StartsWith("late-edge", StringComparison.Ordinal)) || readings[^1].Kind == ReadingKind.Frame);
        return (double)readings.Of(ReadingKind.Lost).Sum(gap => gap.Count) / position;
    }
}
