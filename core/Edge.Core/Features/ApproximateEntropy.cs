using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// Pincus' approximate entropy per column: Φ(m) − Φ(m + 1), where Φ(m) is the mean over i of ln(the share of length-m templates
/// within r of template i, itself included), and r = tolerance · the window's standard deviation.
/// Templates are sorted into buckets by their first sample, so that only those in nearby buckets are compared. The counts stay exact.
/// </summary>
internal sealed class ApproximateEntropy(Shape input, int dimension, float tolerance) : Stage(input, Shape.Vector(input.Columns))
{
    public const string Id = "approximate-entropy";
    public const int MaxRows = short.MaxValue;

    // Matching templates are at most Reach buckets apart: r, and one more for rounding. The two end buckets take the tails.
    private const int Buckets = 512, BucketsPerRadius = 16, Reach = BucketsPerRadius + 1;

    public override string Name => Id;

    public override int Scratch => ((dimension + 1) * Stride) + (2 * (Input.Rows + 1)) + Buckets + 1;

    public override long Operations => (dimension + 1L) * Input.Rows * Input.Length;

    private int Templates => Input.Rows - dimension + 1;

    private int Stride => Lanes.RoundUp(Templates);

    public static Stage Read(ModelReader reader, Shape input)
    {
        ModelReader.Require(input.Rows <= MaxRows, "a window is too long for approximate entropy");
        return new ApproximateEntropy(input, reader.Int(1, Math.Min(8, input.Rows - 1)), reader.Float(0, 10));
    }

    public override void Write(ModelWriter writer) => writer.Int(dimension).Float(tolerance);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        Span<float> sorted = scratch[..((dimension + 1) * Stride)], signal = scratch.Slice(sorted.Length, Input.Rows + 1);
        Span<int> indices = MemoryMarshal.Cast<float, int>(scratch[(sorted.Length + signal.Length)..]);
        Span<int> places = indices[..Templates], starts = indices.Slice(Templates, Buckets + 1);

        // NaN matches nothing: neither the padding does, nor the last template at length m + 1.
        sorted.Fill(float.NaN);
        signal[^1] = float.NaN;
        for (int column = 0; column < output.Length; column++)
        {
            (float mean, float deviation) = Gather(input, column, signal[..^1]);
            var grid = new Grid(mean, tolerance * deviation);
            Sort(signal, grid, places, starts, sorted);
            output[column] = Entropy(sorted, starts, grid);
        }
    }

    private (float Mean, float Deviation) Gather(ReadOnlySpan<float> input, int column, Span<float> signal)
    {
        double sum = 0, squares = 0;
        for (int row = 0, at = column; row < signal.Length; row++, at += Input.Columns)
        {
            double value = signal[row] = input[at];
            sum = sum + value;
            squares = squares + (value * value);
        }

        double mean = sum / signal.Length;
        return ((float)mean, (float)Math.Sqrt(Math.Max(0, (squares / signal.Length) - (mean * mean))));
    }

    /// <summary>A counting sort. Row k of the result holds each template's sample k, and bucket b begins at starts[b].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(ReadOnlySpan<float> signal, Grid grid, Span<int> places, Span<int> starts, Span<float> sorted)
    {
        starts.Clear();
        for (int i = 0; i < places.Length; i++)
        {
            starts[places[i] = grid.BucketOf(signal[i])]++;
        }

        for (int bucket = 0, end = 0; bucket < starts.Length; bucket++)
        {
            starts[bucket] = end += starts[bucket];
        }

        foreach (ref int place in places)
        {
            place = --starts[place];
        }

        for (int k = 0; k <= dimension; k++)
        {
            Scatter(signal.Slice(k, places.Length), places, sorted[(k * Stride)..]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Scatter(ReadOnlySpan<float> values, ReadOnlySpan<int> places, Span<float> row)
    {
        for (int i = 0; i < places.Length; i++)
        {
            row[places[i]] = values[i];
        }
    }

    private float Entropy(ReadOnlySpan<float> sorted, ReadOnlySpan<int> starts, Grid grid)
    {
        Vector<float> shortLogs = Vector<float>.Zero, longLogs = Vector<float>.Zero;
        for (int first = 0; first < Templates; first += Lanes.Count)
        {
            int from = starts[Math.Max(0, grid.BucketOf(sorted[first]) - Reach)];
            int to = starts[Math.Min(Buckets, grid.BucketOf(sorted[Math.Min(first + Lanes.Count, Templates) - 1]) + Reach + 1)];
            (Vector<int> shortMatches, Vector<int> longMatches) = CountMatches(sorted, first, from, to - from, grid.Radius);
            shortLogs += LogShare(shortMatches, Templates);
            longLogs += LogShare(longMatches, Templates - 1);
        }

        return (Vector.Sum(shortLogs) / Templates) - (Vector.Sum(longLogs) / (Templates - 1));

        static Vector<float> LogShare(Vector<int> matches, int among) => Vector.Log(
            Vector.ConvertToSingle(Vector.ConditionalSelect(Vector.Equals(matches, Vector<int>.Zero), new(among), matches)) / among);
    }

    /// <summary>For a vector of templates, their matches of length m and m + 1 among some others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private (Vector<int>, Vector<int>) CountMatches(ReadOnlySpan<float> sorted, int first, int from, int count, float r)
    {
        // Samples 0, m − 1 and m stay in registers, and at the usual m = 2 there are no others.
        int stride = Stride, last = (dimension - 1) * stride, next = last + stride;
        Vector<float> head = new(sorted[first..]), tail = new(sorted[(last + first)..]), after = new(sorted[(next + first)..]);
        ReadOnlySpan<float> heads = sorted.Slice(from, count);
        ReadOnlySpan<float> tails = sorted.Slice(last + from, heads.Length), afters = sorted.Slice(next + from, heads.Length);
        Vector<float> radius = new(r);
        Vector<int> shortMatches = Vector<int>.Zero, longMatches = Vector<int>.Zero;
        for (int j = 0; j < heads.Length; j++)
        {
            Vector<int> match = IsNear(head, heads[j], radius) & IsNear(tail, tails[j], radius);
            for (int row = stride; row < last; row += stride)
            {
                match &= IsNear(new(sorted[(row + first)..]), sorted[row + from + j], radius);
            }

            // A true mask is −1.
            shortMatches -= match;
            longMatches -= match & IsNear(after, afters[j], radius);
        }

        return (shortMatches, longMatches);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> IsNear(Vector<float> own, float other, Vector<float> radius) =>
        Vector.LessThanOrEqual(Vector.Abs(own - new Vector<float>(other)), radius);

    private readonly record struct Grid(float Mean, float Radius)
    {
        private readonly float _scale = BucketsPerRadius / Radius;

        /// <summary>The cast saturates, and takes the NaN of a flat signal to 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int BucketOf(float value) => Math.Clamp((int)(((value - Mean) * _scale) + (Buckets / 2)), 0, Buckets - 1);
    }
}
