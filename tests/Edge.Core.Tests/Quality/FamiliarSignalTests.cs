using System.Numerics.Tensors;
using Edge.Core.Decisions;
using Edge.Core.Features;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Core.Numerics;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Stages;

namespace Edge.Core.Tests.Quality;

public class FamiliarSignalTests
{
    private const int Rate = 128;

    [Fact]
    public void SinesHaveTheirClosedFormLevelAndCorrelation()
    {
        var meter = new SignatureMeter(2, Rate, Rate, 0, new MemoryPlan());
        double[] row = new double[Lanes.RoundUp(2)];
        for (int i = 0; i < 4 * Rate; i++)
        {
            (row[0], row[1]) = (10 * Math.Sin(Math.Tau * 10 * i / Rate), 30 * Math.Sin((Math.Tau * 10 * i / Rate) + 1));
            meter.Add(row);
        }

        float[] signature = meter.Before(4 * Rate).ToArray();

        // Butterworth filters of order 2, at their warped frequencies.
        double power = 1 / (1 + Math.Pow(Warped(5) / Warped(10), 4)) / (1 + Math.Pow(Warped(10) / Warped(18), 4)) / 2;
        Close.All([Math.Log(100 * power) / 2, Math.Log(900 * power) / 2], signature[2..4], 1e-4);
        Assert.Equal(Math.Cos(1), signature[6], 1e-4);

        static double Warped(double hertz) => Math.Tan(Math.PI * hertz / Rate);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(11)]
    public void TheBestSwapIsTheOneThatTryingEachFinds(int channels)
    {
        float[] usual = RandomSignature(channels, 1), seen = RandomSignature(channels, 2);
        var correlations = new UsualCorrelations(channels, usual[(Signature.Bands * channels)..]);
        int[] all = [.. Enumerable.Range(0, channels)];
        var tries =
            from i in all
            from j in Enumerable.Range(0, i + 1)
            let order = all.Select(c => c == i ? j : c == j ? i : c).ToArray()
            select Trace(Signature.Select(seen, channels, order));

        Traits traits = correlations.Measure(seen, [], new float[correlations.Scratch]);

        Assert.Equal(Math.Log(Trace(seen) / channels), traits.Surprise, 1e-4);
        Assert.Equal(1 - (tries.Min() / Trace(seen)), traits.SwapGain, 1e-4);

        double Trace(float[] signature)
        {
            double[] factor = [.. all.SelectMany(i => Row(usual, i))];
            Cholesky.Factor(factor, channels);
            return all.Sum(i =>
            {
                double[] solved = Row(signature, i);
                Cholesky.Forward(factor, solved);
                Cholesky.Backward(factor, solved);
                return solved[i];
            });
        }

        double[] Row(float[] signature, int i) =>
            [.. all.Select(j => i == j ? 1 : 0.97 * signature[(Signature.Bands * channels) + Signature.Pair(i, j)])];
    }

    [Fact]
    public void AStoredModelRefusesWhileItsElectrodesAreUncoupledAndAllocatesNothing()
    {
        Model plain = Examples.LouderSide();
        var familiar = new FamiliarSignal(new UsualCorrelations(2, [0.8f]), Bounds.Any, Bounds.Any, Bounds.Any, Bounds.Any, 0.5f, 1, 9);
        Model model = Model.FromBytes(ModelFile.ToBytes(plain.With(plain.FrontEnd with { Limits = new() { Familiar = familiar } })));
        float[] shared = Examples.Noise(30 * Rate, 1, 30), own = Examples.Noise(30 * Rate, 2, 30);
        List<(double Time, SignalFault Fault)> seen = new(200);
        var decoder = new Decoder(model, Examples.Inputs, Rate, decision => seen.Add((decision.Time, decision.Fault)));
        long before = 0;
        for (int i = 0; i < shared.Length; i++)
        {
            before = i == 15 * Rate ? GC.GetAllocatedBytesForCurrentThread() : before;
            decoder.Push([shared[i], i / Rate is >= 10 and < 20 ? own[i] : (0.8f * shared[i]) + (0.6f * own[i])]);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.All(seen.Where(one => one.Time is < 10 or > 22), one => Assert.Equal(SignalFault.None, one.Fault));
        Assert.All(seen.Where(one => one.Time is > 12 and < 20), one => Assert.Equal(SignalFault.UnfamiliarPattern, one.Fault));
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(1.25, 0.5)]
    [InlineData(2, 0)]
    public void AGuardedTangentFadesAsItsCovarianceGrowsLoud(double loudness, double gain)
    {
        var guarded = new GuardedTangentMap(new TangentMap(new Shape(2, 2), [1, 0, 0, 1]), limit: 1, width: 0.5f);
        float size = (float)Math.Exp(loudness) / 5;
        float[] covariance = [3 * size, 0, 0, 4 * size];

        Close.All([gain * Math.Log(3 * size), 0, gain * Math.Log(4 * size)], guarded.Run(covariance), 1e-4);
    }

    [Theory]
    [InlineData(125)]
    [InlineData(1000)]
    public void TheMonitorNamesABridgeWhileItLastsButNotTwoFlatInputs(int rate)
    {
        InputChannel[] inputs = [new("C3"), new("Cz"), new("C4"), new("O1"), new("O2")];
        float[][] noise = [.. Enumerable.Range(0, 3).Select(seed => Examples.Noise(16 * rate, seed, 60))];
        var monitor = new SignalMonitor(inputs, rate, () => { });
        List<string> bridged = [];
        for (int i = 0; i < 16 * rate; i++)
        {
            monitor.Push([noise[0][i], noise[1][i], i < 8 * rate ? noise[0][i] + (noise[2][i] / 100) : noise[2][i], 5, 5]);
            if ((i + 1) % (4 * rate) == 0)
            {
                IEnumerable<InputChannel> flagged = inputs.Where((_, c) => monitor.Faults[c].HasFlag(SignalFault.Bridged));
                bridged.Add(string.Join(' ', flagged.Select(input => input.Name)));
            }
        }

        Assert.Equal(["C3 C4", "C3 C4", "", ""], bridged);
    }

    /// <summary>The correlations of a few random mixtures.</summary>
    private static float[] RandomSignature(int channels, int seed)
    {
        float[][] rows = [.. Examples.Noise(channels * 20, seed).Chunk(20)];
        return
        [
            .. new float[Signature.Bands * channels],
            .. rows.SelectMany((row, i) => rows.Take(i).Select(other => TensorPrimitives.CosineSimilarity(row, other))),
        ];
    }
}
