using Edge.Hardware;
using Edge.Host.Lsl;

namespace Edge.Host.Tests.Lsl;

public sealed class BacklogTests
{
    private const long Period = 4 * Clock.Millisecond;

    [Fact]
    public void AStalledStreamIsLateUntilItHasCaughtUpAndGainsNoPatience()
    {
        // Sample 250 is held up for 3 s, and the rest follow at eight times their pace.
        (Backlog backlog, int[] late) = Play(n => n < 250 ? n * Period : Math.Max(n * Period, (1000 * Period) + ((n - 250) * Period / 8)));

        Assert.Equal(Enumerable.Range(250, (int)Math.Ceiling(2.5 * 250 * 8 / 7)), late);
        Assert.Equal(Clock.Second / 2, backlog.Patience);
    }

    [Fact]
    public void ANewDelayThatLastsIsUsualAfterFiveSeconds()
    {
        (_, int[] late) = Play(n => (n * Period) + (n < 250 ? 0 : 3 * Clock.Second));

        Assert.InRange(late.Length, 1250, 1252);
    }

    [Fact]
    public void AStreamThatOnlyTricklesAfterAStallStaysLate()
    {
        (_, int[] late) = Play(n => n < 250 ? n * Period : (3 * Clock.Second) + (2 * n * Period));

        Assert.Equal(Enumerable.Range(250, 4750), late);
    }

    [Fact]
    public void ASenderOfLargeChunksIsNotLateOnceThatIsKnown()
    {
        (Backlog backlog, int[] late) = Play(n => ((n / 250) + 1) * Clock.Second);

        Assert.All(late, n => Assert.InRange(n, 0, 249));
        Assert.InRange(backlog.Patience, Clock.Second + 1, 2 * Clock.Second);
    }

    private static (Backlog, int[] Late) Play(Func<int, long> arrival)
    {
        var backlog = new Backlog();
        List<int> late = [];
        for (int n = 0; n < 5000; n++)
        {
            backlog.Arrive(arrival(n), Period);
            late.AddRange(backlog.IsLate ? [n] : []);
        }

        return (backlog, [.. late]);
    }
}
