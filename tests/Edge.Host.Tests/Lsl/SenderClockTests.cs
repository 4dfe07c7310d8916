using Edge.Host.Lsl;

namespace Edge.Host.Tests.Lsl;

public sealed class SenderClockTests
{
    // This machine's calendar and the sender's, when this machine's LSL clock is 0.
    private const double Here = 1.8e9, There = Here + 2.5, Correction = -700;

    [Fact]
    public void MarkersFromAnotherComputerDoNotShareTheSignalsCalendar()
    {
        SenderClock signal = Connected(null, host: 1), beside = Connected(signal, host: 1), apart = Connected(signal, host: 2);
        signal.ToLocal(There + 100, 100.04, Here + 100.04);

        Assert.Equal(101.04, beside.ToLocal(There + 101, 101.001, Here + 101.001), 1e-3);
        Assert.Equal(101.001, apart.ToLocal(There + 0.3 + 101, 101.001, Here + 101.001), 1e-3);
    }

    [Theory]
    [InlineData(-Correction)]
    [InlineData(There)]
    public void AStampThatAStallHeldUpKeepsItsTime(double senderClock)
    {
        SenderClock clock = Connected(null, host: 1);
        clock.ToLocal(senderClock + 100, 100, Here + 100);

        Assert.Equal(101, clock.ToLocal(senderClock + 101, 120, Here + 120), 0.003);
    }

    [Theory]
    [InlineData(50e-6)]
    [InlineData(-50e-6)]
    public void AClockOfTheSendersOwnIsFollowedAsItDrifts(double drift)
    {
        SenderClock clock = Connected(null, host: 1);
        var random = new Random(1);
        double error = 0;
        for (double time = 5000; time < 8600; time += 0.05)
        {
            double arrival = time + (0.02 * random.NextDouble());
            error = clock.ToLocal((time - 4000) * (1 + drift), arrival, Here + arrival) - time;
        }

        Assert.InRange(error, -0.001, 0.002);
    }

    private static SenderClock Connected(SenderClock? signal, int host)
    {
        var clock = new SenderClock(signal);
        clock.Restart(host);
        clock.Correction = Correction;
        return clock;
    }
}
