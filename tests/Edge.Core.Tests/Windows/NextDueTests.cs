using CsCheck;
using Edge.Core.Memory;
using Edge.Core.Windows;

namespace Edge.Core.Tests.Windows;

/// <summary>The host sleeps until <see cref="WindowStream.NextDue"/>, so it must never be late, and seldom early.</summary>
public class NextDueTests
{
    private static readonly double[] Rates = [100, 128, 250, 499.7];

    [Fact]
    public void AWindowComesWithTheFrameThatWasForetold() => Property.Check(
        Gen.Select(Gen.Int[0, 3].Select(i => Rates[i]), Gen.Bool, Gen.Int[1, 40]),
        stream => AssertForetold(stream.Item1, stream.Item2, stream.Item3),
        cases: 20);

    private static void AssertForetold(double rate, bool isEventLocked, int gap)
    {
        FrontEnd frontEnd = Examples.FrontEnd() with { Epochs = isEventLocked ? new Epochs(["go"], 0) : null };
        int windows = 0, foretold = 0;
        var stream = new WindowStream(frontEnd, "test", [new("O1"), new("O2")], rate, new MemoryPlan(), _ => windows++);
        foreach (float[] frame in Examples.Noise((int)(8 * rate) * 2, gap, 10).Chunk(2))
        {
            if (stream.Position == (long)(3 * rate))
            {
                stream.Skip(gap);
            }

            if (stream.Position % 97 == 0)
            {
                stream.Mark("go", stream.Position);
            }

            bool isDue = stream.NextDue == stream.Position;
            int before = windows;
            stream.Push(frame);
            Assert.True(isDue || windows == before, $"A window came unannounced, with frame {stream.Position - 1}.");
            foretold += isDue ? 1 : 0;
        }

        Assert.InRange(foretold, 1, windows + 12);
    }
}
