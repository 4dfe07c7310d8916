using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Edge.Core.Kernels;
using Edge.Core.Numerics;

namespace Edge.Training.Solvers;

/// <summary>Samples ready for kernels: their rows, and the same tiles that the device reads.</summary>
internal sealed class SampleSet
{
    private readonly float[] _rows;
    private readonly ConcurrentDictionary<(int, int), SampleSet> _parts = new();

    public SampleSet(IReadOnlyList<ReadOnlyMemory<float>> rows)
    {
        Features = rows[0].Length;
        _rows = new float[rows.Count * Features];
        for (int i = 0; i < rows.Count; i++)
        {
            rows[i].CopyTo(_rows.AsMemory(i * Features));
        }

        Tiles = SupportVectors.From(_rows, Features);
    }

    public int Count => Tiles.Count;

    public int Features { get; }

    public SupportVectors Tiles { get; }

    public ReadOnlySpan<float> this[int index] => _rows.AsSpan(index * Features, Features);

    /// <summary>The same samples, with a range of their features.</summary>
    public SampleSet Columns((int Start, int End) range) => range.End - range.Start == Features ? this : _parts.GetOrAdd(range, _ =>
        new SampleSet([.. Enumerable.Range(0, Count).Select(i => _rows.AsMemory((i * Features) + range.Start, range.End - range.Start))]));

    /// <summary>Some samples' rows, one after another.</summary>
    public float[] Take(int[] chosen)
    {
        float[] rows = new float[chosen.Length * Features];
        for (int i = 0; i < chosen.Length; i++)
        {
            this[chosen[i]].CopyTo(rows.AsSpan(i * Features));
        }

        return rows;
    }

    /// <summary>Σ w_i x_i.</summary>
    public float[] WeightedSum(double[] weights)
    {
        double[] sum = new double[Features], row = new double[Features];
        for (int i = 0; i < Count; i++)
        {
            TensorPrimitives.ConvertTruncating<float, double>(this[i], row);
            TensorPrimitives.MultiplyAdd<double>(row, weights[i], sum, sum);
        }

        return Array.ConvertAll(sum, value => (float)value);
    }

    /// <summary>k(x, x) for each sample, padded to whole tiles.</summary>
    public float[] Diagonal(Kernel kernel)
    {
        float[] diagonal = new float[Tiles.Norms.Length], lanes = new float[Lanes.Count], norms = new float[Lanes.Count];
        for (int i = 0; i < Count; i++)
        {
            lanes[0] = norms[0] = Tiles.Norms[i];
            kernel.Evaluate(Lanes.Of(lanes.AsSpan()), Lanes.Of(norms.AsSpan()), norms[0]);
            diagonal[i] = lanes[0];
        }

        return diagonal;
    }
}

/// <summary>A kernel matrix whose rows are computed on first use and kept in a bounded cache. For one thread.</summary>
internal sealed class KernelMatrix : IDisposable
{
    /// <summary>
    /// The most that one matrix keeps. Each part of it that a solver shrinks to keeps at most a quarter of its parent's share.
    /// </summary>
    public const long MaxBytes = 256 << 20;

    private readonly Action<int, Span<float>> _compute;
    private readonly float[] _cache;
    private readonly int[] _slotOfRow, _rowInSlot;
    private readonly bool[] _recent;
    private readonly long _bytes;
    private int _hand, _lastSlot = -1;

    public KernelMatrix(SampleSet samples, Kernel kernel, long bytes = MaxBytes)
        : this(samples.Count, samples.Diagonal(kernel), (i, row) => samples.Tiles.KernelRow(kernel, samples[i], row), bytes)
    {
    }

    public KernelMatrix(int count, float[] diagonal, Action<int, Span<float>> compute, long bytes)
    {
        Count = count;
        Diagonal = diagonal;
        _compute = compute;
        _bytes = bytes;
        int slots = (int)Math.Max(3, Math.Min(count, bytes / sizeof(float) / Stride));
        _cache = ArrayPool<float>.Shared.Rent(slots * Stride);
        _slotOfRow = new int[count];
        _rowInSlot = new int[slots];
        _recent = new bool[slots];
        Array.Fill(_slotOfRow, -1);
        Array.Fill(_rowInSlot, -1);
    }

    public int Count { get; }

    public float[] Diagonal { get; }

    /// <summary>A row's length: whole vectors, whose values past <see cref="Count"/> mean nothing.</summary>
    public int Stride => Diagonal.Length;

    /// <summary>A row. It stays valid while one more is fetched.</summary>
    public ReadOnlySpan<float> this[int row]
    {
        get
        {
            int slot = _slotOfRow[row];
            if (slot < 0)
            {
                slot = _slotOfRow[row] = Evict();
                _rowInSlot[slot] = row;
                _compute(row, _cache.AsSpan(slot * Stride, Stride));
            }

            _recent[slot] = true;
            _lastSlot = slot;
            return _cache.AsSpan(slot * Stride, Stride);
        }
    }

    /// <summary>The rows and columns of some samples, packed together.</summary>
    public KernelMatrix Part(int[] samples)
    {
        float[] diagonal = new float[Lanes.RoundUp(samples.Length)];
        Gather(Diagonal, samples, diagonal);
        return new KernelMatrix(samples.Length, diagonal, (i, row) => Gather(this[samples[i]], samples, row), _bytes / 4);
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_cache);

    private static void Gather(ReadOnlySpan<float> source, int[] indices, Span<float> result)
    {
        result[indices.Length..].Clear();
        for (int i = 0; i < indices.Length; i++)
        {
            result[i] = source[indices[i]];
        }
    }

    /// <summary>The clock algorithm: take the first slot that was not used since the hand last passed.</summary>
    private int Evict()
    {
        while (_recent[_hand] || _hand == _lastSlot)
        {
            _recent[_hand] = false;
            _hand = (_hand + 1) % _recent.Length;
        }

        int slot = _hand;
        _hand = (_hand + 1) % _recent.Length;
        if (_rowInSlot[slot] >= 0)
        {
            _slotOfRow[_rowInSlot[slot]] = -1;
        }

        return slot;
    }
}
