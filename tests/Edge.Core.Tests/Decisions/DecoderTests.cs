using Edge.Core.Decisions;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Core.Tests.Decisions;

public class DecoderTests
{
    private const int Rate = 250;
    private static readonly float[] Noise = Examples.Noise(20 * Rate, 1, 10);
    private readonly List<(double Time, DecisionStatus Status, string? Label, SignalFault Fault, string? Channel, double EventTime)> _seen =
        [];

    [Fact]
    public void AClearWindowGivesAClassAndAnEvenOneGivesNone()
    {
        Feed(Start(Examples.LouderSide()), 0, 6, t => t < 3 ? 3 : 1);
        Assert.All(_seen.Where(seen => seen.Time <= 3), seen => Assert.Equal((DecisionStatus.Ok, "left"), (seen.Status, seen.Label)));
        Assert.All(_seen.Where(seen => seen.Time > 4.5), seen => Assert.Equal((DecisionStatus.Uncertain, null), (seen.Status, seen.Label)));
        Assert.Equal([1, 1.25, 1.5], _seen.Take(3).Select(seen => seen.Time));
    }

    [Theory]
    [InlineData(SignalFault.Railed)]
    [InlineData(SignalFault.Flat)]
    [InlineData(SignalFault.LeadOff)]
    [InlineData(SignalFault.Blink)]
    [InlineData(SignalFault.Muscle)]
    [InlineData(SignalFault.Gap)]
    [InlineData(SignalFault.Railed, 1)]
    [InlineData(SignalFault.Flat, 1)]
    [InlineData(SignalFault.LeadOff, 1)]
    [InlineData(SignalFault.Blink, 1)]
    [InlineData(SignalFault.Muscle, 1)]
    [InlineData(SignalFault.Mains, 1)]
    [InlineData(SignalFault.Gap, 1)]
    public void DamageGivesNoClassAndThenTheDecoderRecovers(SignalFault fault, int format = 2)
    {
        Decoder decoder = Start(Examples.LouderSide().With(Examples.FrontEnd() with { Format = format }));
        Feed(decoder, 0, 3);
        for (int i = 3 * Rate; i < 5 * Rate; i++)
        {
            decoder.Flag(1, fault & SignalFault.LeadOff);
            decoder.Push([3 * Noise[i], fault switch
            {
                SignalFault.Railed => (0.95f * 187_500) + Noise[i],
                SignalFault.Flat => 1,
                SignalFault.Blink => 400 * MathF.Sin(2 * MathF.PI * 3 * i / Rate),
                SignalFault.Muscle => 20 * Noise[i],
                SignalFault.Mains => 800 * MathF.Sin(2 * MathF.PI * 50 * i / Rate),
                SignalFault.Gap => float.NaN,
                _ => Noise[i],
            }]);
        }

        Feed(decoder, 5, 10);
        var damaged = _seen.Where(seen => seen.Time is > 3.3 and < 6).ToArray();
        Assert.InRange(damaged.Length, 10, 11);
        Assert.All(damaged, seen => Assert.Equal((DecisionStatus.BadSignal, null), (seen.Status, seen.Label)));
        Assert.Contains(damaged, seen => seen.Fault == fault && seen.Channel == (fault == SignalFault.Gap ? null : "O2"));
        Assert.All(_seen.Where(seen => seen.Time is < 3 or > 8), seen => Assert.Equal("left", seen.Label));
    }

    [Fact]
    public void SmoothingRidesOutABriefChange()
    {
        Feed(Start(Examples.LouderSide(smoothing: 16)), 0, 10, t => t is > 6 and < 7.2 ? 0.5f : 2);
        Assert.All(_seen.Where(seen => seen.Time > 4), seen => Assert.Equal("left", seen.Label));
    }

    [Fact]
    public void EveryStimulusGetsOneDecisionWhateverBecomesOfIt()
    {
        Decoder decoder = Start(Examples.LouderSide(new Epochs(["go"], -0.125)));
        Assert.False(decoder.Mark("other", 0));
        decoder.Mark("go", 0);
        decoder.Mark("go", 1 * Rate);
        Feed(decoder, 0, 3.9);
        decoder.Mark("GO", 3 * Rate);
        Feed(decoder, 3.9, 8);
        decoder.Mark("trigger", 4 * Rate);
        decoder.Mark("go", 8 * Rate);
        Feed(decoder, 8, 8.5);
        decoder.Skip(Rate / 2);
        decoder.Mark("go", 10 * Rate);
        Feed(decoder, 9, 10.2);
        decoder.Finish();
        Assert.Equal(
            [
                (0, SignalFault.Gap), (1, SignalFault.None), (3, SignalFault.None), (4, SignalFault.LateMarker), (8, SignalFault.Gap),
                (10, SignalFault.Gap),
            ],
            _seen.Select(seen => ((int)seen.EventTime, seen.Fault)));
        Assert.Equal(1.875, _seen[1].Time);
    }

    [Fact]
    public void AveragingDecidesOncePerSoManyEpochsOfAMarker()
    {
        Decoder decoder = Start(Examples.LouderSide(new Epochs(["a", "b"], 0, Average: 3)));
        for (int second = 0; second < 8; second++)
        {
            decoder.Mark(second % 2 == 0 ? "a" : "b", second * Rate);
        }

        Feed(decoder, 0, 10);
        Assert.Equal([4, 5], _seen.Select(seen => seen.EventTime));
    }

    [Fact]
    public void AScreeningIsInconclusiveUntilThereAreEnoughTrials()
    {
        Decoder decoder = Start(Examples.LouderSide(cohort: new CohortRule(Positive: 0, Slope: 1, MinTrials: 20, 0.7f, 0.8f, 20)));
        Feed(decoder, 0, 3);
        Assert.Null(decoder.Screening!.Value.Outcome);
        decoder.Skip(Rate);
        Feed(decoder, 4, 15, t => 3 + MathF.Sin((float)t));
        ScreeningResult result = decoder.Screening.Value;
        Assert.Equal("left", result.Outcome);

        // Three times the amplitude is odds of nine to one.
        Assert.Equal(0.9, result.Score, 0.02);
        Assert.InRange(result.Score, result.Low + 1e-3, result.High - 1e-3);
        Assert.Equal(_seen.Count(seen => seen.Fault != SignalFault.None), result.TrialsRejected);
        Assert.Equal(_seen.Count, result.TrialsUsed + result.TrialsRejected);
    }

    [Fact]
    public void ThePlanIsWhatADecoderTakesAndThenItAllocatesNothing()
    {
        Model model = Examples.LouderSide(new Epochs(["go"], 0));
        var taken = new MemoryPlan();
        int decisions = 0;
        var decoder = new Decoder(model, "test", Examples.Inputs, Rate, _ => decisions++, taken);
        Assert.Equal(taken.Items, Decoder.Plan(model, Rate).Items);
        Work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Work();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(2, decisions);

        void Work()
        {
            decoder.Mark("go", decoder.Position);
            Feed(decoder, 0, 3);
            decoder.Skip(10);
        }
    }

    private static void Feed(Decoder decoder, double from, double to, Func<double, float>? leftGain = null)
    {
        for (int i = (int)Math.Round(from * Rate); i < Math.Round(to * Rate); i++)
        {
            decoder.Push([(leftGain?.Invoke((double)i / Rate) ?? 3) * Noise[i], Noise[i]]);
        }
    }

    private Decoder Start(Model model) =>
        new(
            model,
            Examples.Inputs,
            Rate,
            decision => _seen.Add(
                (decision.Time, decision.Status, decision.Label, decision.Fault, decision.FaultChannel, decision.EventTime)));
}
