using System.Device.Spi;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Simulation.Chips;

namespace Edge.Hardware.Tests;

/// <summary>The simulator, spoken to in the datasheet's bytes and without the driver.</summary>
public sealed class SimulatedChipTests : IDisposable
{
    private static readonly string Frame = new('0', 54);
    private readonly SimulatedLink _link = Streams.Fed(KnownBoards.PiEeg, (n, _) => 1875 * (n + 1));

    public void Dispose() => _link.Dispose();

    [Fact]
    public void TheIdReadsZeroUntilContinuousReadingIsStopped()
    {
        Assert.Equal("000000", Send("200000"));
        Assert.Equal("00003E", Send("11", "200000"));
        Assert.Equal("000000", Send("06", "200000"));
    }

    [Fact]
    public void RegistersStartAtTheirResetValuesAndKeepTheirReadOnlyBits()
    {
        Assert.Equal("00003E96C060006161616161616161000000000000000F000000", Send("11", "2017" + new string('0', 48)));
        Assert.Equal("00003E96C0FE", Send("4003" + "0096C0FF", "200300000000"));
    }

    [Theory]
    [InlineData("450068", "SRB2")]
    [InlineData("440008", "microampere")]
    [InlineData("450066", "bias amplifier")]
    [InlineData("450070", "forbidden")]
    [InlineData("410097", "forbidden")]
    [InlineData("440013", "reserved")]
    [InlineData("450760", "cut short")]
    [InlineData("37010000", "past the last")]
    [InlineData("0408", "standby")]
    [InlineData("10410096", "continuous")]
    public void ForbiddenCommandsAreRecorded(string command, string violation)
    {
        Send("11", command);
        Assert.Contains(violation, Assert.Single(_link.Violations.Kinds), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(SpiMode.Mode0, 500_000, "mode")]
    [InlineData(SpiMode.Mode1, 5_000_000, "faster")]
    public void AWrongBusIsRecordedAndNotHeard(SpiMode mode, int hertz, string violation)
    {
        _link.Connect(0, new SpiConnectionSettings(0, 0) { Mode = mode, ClockFrequency = hertz }).Write([0x11]);
        Assert.Contains(violation, Assert.Single(_link.Violations.Kinds), StringComparison.Ordinal);
        Assert.True(_link.Chips[0].IsContinuous);
    }

    [Fact]
    public void AChipThatIsPoweringUpMustNotBeTouched()
    {
        _link.Chips[0].PowerUp(_link.Clock.Now);
        _link.Clock.Sleep(127 * Clock.Millisecond);
        Send("11");
        _link.Clock.Sleep(Clock.Millisecond);
        Send("11");
        Assert.Equal(1, _link.Violations.Count);
    }

    [Fact]
    public void TheFirstResultComesAfterTheSettlingTimeAndAnUnreadOneIsOverwritten()
    {
        Send("11", "4300E0", "450060");
        _link.Clock.Sleep(Datasheet.ReferenceStartUp);
        Send("10");
        long started = _link.Clock.Now;
        Send("08");
        var edges = new DataEdge[4];

        Assert.Equal(1, _link.WaitForEdges(edges, Clock.Second));
        Assert.Equal(16.004, (edges[0].Time - started) / 1e6, 0.001);
        Assert.StartsWith("C000000147AE", Send(Frame), StringComparison.Ordinal);
        Assert.Equal(Frame, Send(Frame));
        _link.Clock.Sleep(8 * Clock.Millisecond);
        Assert.Equal(3 * 83_886, FrameFormat.Code(Convert.FromHexString(Send(Frame)), 0));
    }

    [Fact]
    public void WithoutItsReferenceTheCodesMeanNothing()
    {
        Send("11", "450060", "10", "08");
        _link.WaitForEdges(new DataEdge[1], Clock.Second);
        byte[] frame = Convert.FromHexString(Send(Frame));
        Assert.True(FrameFormat.IsValid(frame));
        Assert.NotEqual(83_886, FrameFormat.Code(frame, 0));
    }

    /// <returns>The answer to the last transfer.</returns>
    private string Send(params string[] transfers)
    {
        byte[] reply = [];
        foreach (byte[] request in transfers.Select(Convert.FromHexString))
        {
            _link.Connect(0, 500_000).TransferFullDuplex(request, reply = new byte[request.Length]);
        }

        return Convert.ToHexString(reply);
    }
}
