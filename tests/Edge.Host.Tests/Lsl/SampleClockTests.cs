using CsCheck;
using Edge.Host.Lsl;

namespace Edge.Host.Tests.Lsl;

public sealed class SampleClockTests
{
    private const double Rate = 250;

    [Fact]
    public void ExactStampsShowEveryLossEvenFromAClockThatIsOff() => Property.Check(
        Gen.Select(Gen.Double[-0.025, 0.025], Gen.Int[1, 10].Array[20]),
        stream =>
        {
            (double error, int[] losses) = stream;
            var clock = new SampleClock(Rate);
            List<int> found = [];
            long index = 0;
            for (int n = 0; n < 50 + (100 * losses.Length); n++, index++)
            {
                index += n % 100 == 99 ? losses[n / 100] : 0;
                if (clock.Advance(1000 + (index / (Rate * (1 + error)))) is long missing and > 0)
                {
                    found.Add((int)missing);
                }
            }

            Assert.Equal(losses, found);
            Assert.Equal(Rate * (1 + error), 1 / clock.Period, 0.1);
        });

    /// <summary>Senders that stamp on arrival give a whole chunk one time, or count back from it.</summary>
    [Fact]
    public void JitteredChunksMakeNoGapButADropoutDoes() => Property.Check(
        Gen.Select(Gen.Int[1, 32], Gen.Double[0, 0.03], Gen.Bool, Gen.Int[0, 1000]),
        sender =>
        {
            (int chunk, double jitter, bool countsBack, int seed) = sender;
            var random = new Random(seed);
            var clock = new SampleClock(Rate);
            List<long> gaps = [];
            for (int first = 0; first < 40 * Rate; first += chunk)
            {
                double arrival = ((first + chunk) / Rate) + (jitter * random.NextDouble()) + (first > 30 * Rate ? 1 : 0);
                for (int n = 1; n <= chunk; n++)
                {
                    // The first seconds teach it the jitter.
                    if (clock.Advance(arrival - (countsBack ? (chunk - n) / Rate : 0)) is long missing and > 0 && first > 5 * Rate)
                    {
                        gaps.Add(missing);
                    }
                }
            }

            Assert.InRange(Assert.Single(gaps), Rate - chunk - 10, Rate + chunk + 10);
        });

    [Theory]
    [InlineData(-3600)]
    [InlineData(1e12)]
    [InlineData(double.NaN)]
    public void AClockThatJumpsSaysNothingOfLosses(double jump)
    {
        var clock = new SampleClock(Rate);
        clock.Advance(5000);

        Assert.Equal(0, clock.Advance(5000.004));
        Assert.Null(clock.Advance(5000.008 + jump));
    }
}
