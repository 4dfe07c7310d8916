using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Benchmarks.Peers;
using Edge.Core.Kernels;
using Edge.Core.Memory;
using Edge.Core.Numerics;

namespace Edge.Benchmarks.Suites;

/// <summary>One RBF machine of 1,000 support vectors, beside its peers and beside the time to read the vectors once.</summary>
internal static class KernelSuite
{
    private const int Count = 1000;

    public static void Run()
    {
        foreach (int features in (int[])[32, 150])
        {
            float[] vectors = Measure.Noise(Count * features, 1), coefficients = Measure.Noise(Count, 2),
                x = Measure.Noise(features, 3), output = [0];
            float gamma = 1f / features;
            KernelMachine[] machines = Machines(vectors, coefficients, features);
            var scratch = new AlignedArray<float>(machines[0].Scratch);
            var block = new AlignedArray<float>(vectors.Length);
            var dots = new AlignedArray<float>(Tile.RoundUp(Count));
            vectors.CopyTo(block.Span);
            using var libsvm = Libsvm.Of(vectors, coefficients, gamma);
            using var onnx = new OnnxSvm(vectors, coefficients, gamma, x);
            Libsvm.Node[] nodes = Libsvm.Nodes(x);
            machines[0].Apply(x, output, scratch.Span);
            Measure.RequireSame("LIBSVM and ONNX Runtime", [output[0], output[0]], [libsvm.Margin(nodes), onnx.Margin()], 1e-4);
            double[] times = Measure.InTurns(
                [
                    .. machines.Select(Action (machine) => () => machine.Apply(x, output, scratch.Span)),
                    () => libsvm.Margin(nodes),
                    () => onnx.Margin(),
                    () => ReadOnce(block.Span),
                    () => machines[0].Vectors.Dots(x, 0, 0, Lanes.Of(dots.Span)),
                ]);
            Console.WriteLine($"{features} features: Edge {times[0]:0.00} µs (16-bit {times[1]:0.00}, 8-bit {times[2]:0.00})");
            Console.WriteLine($"  LIBSVM        {times[3],7:0.00} µs   Edge is {times[3] / times[0]:0.0}× faster");
            Console.WriteLine($"  ONNX Runtime  {times[4],7:0.00} µs   Edge is {times[4] / times[0]:0.0}× faster");
            Console.WriteLine($"  The floor     {times[5],7:0.00} µs   Edge takes {times[0] / times[5]:0.00}× that, "
                + $"and its dot products alone {times[6] / times[5]:0.00}×");
        }

        BeyondTheCache();
    }

    /// <summary>Even in 8 bits these vectors take 2.4 MB, more than a core's L2 cache.</summary>
    private static void BeyondTheCache()
    {
        const int Many = 16_000, Features = 150;
        float[] x = Measure.Noise(Features, 3), output = [0];
        KernelMachine[] machines = Machines(Measure.Noise(Many * Features, 1), Measure.Noise(Many, 2), Features);
        var scratch = new AlignedArray<float>(machines[0].Scratch);
        double[] times = Measure.InTurns([.. machines.Select(Action (machine) => () => machine.Apply(x, output, scratch.Span))]);
        Console.WriteLine(
            $"{Many:N0} vectors of {Features} features: {times[0]:0} µs; 16-bit takes {times[1] / times[0]:0.00}× that, "
                + $"and 8-bit {times[2] / times[0]:0.00}×");
    }

    /// <summary>The same machine in 32, 16 and 8 bits.</summary>
    private static KernelMachine[] Machines(float[] vectors, float[] coefficients, int features) => Array.ConvertAll(
        [32, 16, 8],
        bits => new KernelMachine(
            SupportVectors.From(vectors, features, bits), new KernelSum(KernelTerm.Rbf(1f / features)), coefficients, [0]));

    /// <summary>Loads every value, with an operation too cheap to be the limit.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<int> ReadOnce(ReadOnlySpan<float> values)
    {
        ReadOnlySpan<Vector<int>> rest = MemoryMarshal.Cast<float, Vector<int>>(values);
        Vector<int> a = default, b = default, c = default, d = default;
        for (; rest.Length >= 8; rest = rest[8..])
        {
            a = a ^ rest[0] ^ rest[4];
            b = b ^ rest[1] ^ rest[5];
            c = c ^ rest[2] ^ rest[6];
            d = d ^ rest[3] ^ rest[7];
        }

        return a ^ b ^ c ^ d;
    }
}
