using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Kernels;

/// <summary>Support vectors in 32, 16 or 8 bits. Feature j of a 16- or 8-bit vector is offset[j] + step[j] · code.</summary>
internal abstract class SupportVectors
{
    private readonly float[] _offsets, _steps, _norms;

    private SupportVectors(int count, int features, float[] offsets, float[] steps)
    {
        Count = count;
        Features = features;
        _offsets = offsets;
        _steps = steps;
        _norms = new float[Tile.RoundUp(count)];
    }

    public int Count { get; }

    public int Features { get; }

    public abstract int Bits { get; }

    public virtual long Bytes => sizeof(float) * (_offsets.Length + _steps.Length + _norms.Length);

    /// <summary>‖s‖² of each, padded with zeros to whole tiles.</summary>
    public ReadOnlySpan<float> Norms => _norms;

    /// <summary>Stores rows of <paramref name="features"/> values each, rounding them if <paramref name="bits"/> is 16 or 8.</summary>
    public static SupportVectors From(ReadOnlySpan<float> rows, int features, int bits = 32) => bits switch
    {
        32 => new Stored<float>(rows, features, [], []),
        16 => Quantise<short>(rows, features, short.MaxValue),
        _ => Quantise<sbyte>(rows, features, sbyte.MaxValue),
    };

    public static SupportVectors Read(ModelReader reader, int features)
    {
        int count = reader.Int(1, 1 << 20), bits = reader.Int(8, 32);
        long values = (long)count * features;
        ModelReader.Require(bits is 8 or 16 or 32, "support vectors have an unknown precision");
        float[] offsets = bits == 32 ? [] : reader.Floats(features);
        float[] steps = bits == 32 ? [] : reader.Floats(features);
        SupportVectors vectors = bits switch
        {
            32 => new Stored<float>(reader.Floats(values), features, offsets, steps),
            16 => new Stored<short>(reader.Array<short>(values, values), features, offsets, steps),
            _ => new Stored<sbyte>(reader.Array<sbyte>(values, values), features, offsets, steps),
        };
        ModelReader.Require(Array.TrueForAll(vectors._norms, float.IsFinite), "a support vector's length is not a finite number");
        return vectors;
    }

    public void Write(ModelWriter writer)
    {
        writer.Int(Count).Int(Bits);
        WriteValues(Bits == 32 ? writer : writer.Array<float>(_offsets).Array<float>(_steps));
    }

    /// <summary>The values as the device sees them, row by row.</summary>
    public float[] ToRows()
    {
        float[] rows = new float[Count * Features];
        for (int at = 0; at < rows.Length; at++)
        {
            rows[at] = Decode(Code(at / Features, at % Features), at % Features);
        }

        return rows;
    }

    /// <summary>Moves the steps and offsets onto the input, once, so that x·s = start + prepared·codes. Returns start.</summary>
    public float Prepare(ReadOnlySpan<float> x, Span<float> prepared)
    {
        if (_steps.Length == 0)
        {
            x.CopyTo(prepared);
            return 0;
        }

        TensorPrimitives.Multiply(x, _steps, prepared);
        return TensorPrimitives.Dot(x, _offsets);
    }

    /// <summary>Some of the vectors, with their codes unchanged.</summary>
    public abstract SupportVectors Take(int[] chosen);

    /// <inheritdoc cref="VectorTiles{T}.Dots"/>
    public abstract void Dots(ReadOnlySpan<float> x, float start, int first, Span<Vector<float>> dots);

    /// <summary>
    /// The kernel between 32-bit vectors and <paramref name="x"/>, for as many whole tiles as <paramref name="row"/> holds.
    /// </summary>
    public void KernelRow(Kernel kernel, ReadOnlySpan<float> x, Span<float> row) =>
        KernelValues(kernel, x, 0, TensorPrimitives.SumOfSquares(x), 0, Lanes.Of(row));

    /// <summary>Like <see cref="Dots"/>, but gives the kernel's values. The norm is the input's before it was prepared.</summary>
    public abstract void KernelValues(Kernel kernel, ReadOnlySpan<float> x, float start, float norm, int first, Span<Vector<float>> values);

    private protected abstract float Code(int vector, int feature);

    private protected abstract void WriteValues(ModelWriter writer);

    private static Stored<T> Quantise<T>(ReadOnlySpan<float> rows, int features, int maxCode)
        where T : unmanaged, INumberBase<T>
    {
        float[] min = rows[..features].ToArray(), max = [.. min], offsets = new float[features], steps = new float[features];
        for (int at = 0; at < rows.Length; at += features)
        {
            TensorPrimitives.Min(min, rows.Slice(at, features), min);
            TensorPrimitives.Max(max, rows.Slice(at, features), max);
        }

        var codes = new T[rows.Length];
        for (int at = 0; at < rows.Length; at++)
        {
            int j = at % features;
            offsets[j] = (max[j] + min[j]) / 2;
            steps[j] = (max[j] - min[j]) / (2 * maxCode);
            codes[at] = T.CreateSaturating(steps[j] > 0 ? MathF.Round((rows[at] - offsets[j]) / steps[j]) : 0);
        }

        return new Stored<T>(codes, features, offsets, steps);
    }

    private float Decode(float code, int feature) => _steps.Length == 0 ? code : _offsets[feature] + (_steps[feature] * code);

    private sealed class Stored<T> : SupportVectors
        where T : unmanaged, INumberBase<T>
    {
        private readonly VectorTiles<T> _tiles;

        public Stored(ReadOnlySpan<T> rows, int features, float[] offsets, float[] steps)
            : base(rows.Length / features, features, offsets, steps)
        {
            _tiles = new VectorTiles<T>(Count, features);
            float[] values = new float[features];
            for (int vector = 0; vector < Count; vector++)
            {
                ReadOnlySpan<T> row = rows.Slice(vector * features, features);
                _tiles.Set(vector, row);
                for (int j = 0; j < features; j++)
                {
                    values[j] = Decode(float.CreateTruncating(row[j]), j);
                }

                _norms[vector] = TensorPrimitives.SumOfSquares(values);
            }
        }

        public override int Bits => 8 * Unsafe.SizeOf<T>();

        public override long Bytes => base.Bytes + _tiles.Bytes;

        public override SupportVectors Take(int[] chosen) => new Stored<T>(Codes(chosen), Features, _offsets, _steps);

        public override void Dots(ReadOnlySpan<float> x, float start, int first, Span<Vector<float>> dots) =>
            _tiles.Dots(x, start, first, dots);

        public override void KernelValues(
            Kernel kernel, ReadOnlySpan<float> x, float start, float norm, int first, Span<Vector<float>> values)
        {
            // Unpacking codes keeps the arithmetic units busy, and leaves no room for the exponentials beside it.
            ReadOnlySpan<Vector<float>> norms = Lanes.Of(Norms[first..]);
            if (Bits == 32 && kernel is KernelSum { OnlyRbf: { } term })
            {
                _tiles.Rbf(x, start, first, values, new LoneRbf(term, norms, norm));
                return;
            }

            _tiles.Dots(x, start, first, values);
            kernel.Evaluate(values, norms, norm);
        }

        private protected override float Code(int vector, int feature) => float.CreateTruncating(_tiles[vector, feature]);

        private protected override void WriteValues(ModelWriter writer) => writer.Array<T>(Codes([.. Enumerable.Range(0, Count)]));

        private T[] Codes(int[] vectors)
        {
            var rows = new T[vectors.Length * Features];
            for (int at = 0; at < rows.Length; at++)
            {
                rows[at] = _tiles[vectors[at / Features], at % Features];
            }

            return rows;
        }
    }
}
