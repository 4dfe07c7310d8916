using System.Numerics;
using System.Numerics.Tensors;
using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Scoring;

/// <summary>
/// For each class, the log odds that a whitened trial is a look at its target, against being no look at all. With D the trial less the
/// response that all targets share, and P the inverse of D's own covariance, a template U has the log likelihood ratio
///     ℓ(U) = gain · (tr(D P Uᵀ) − tr(U P Uᵀ) / 2).
/// No look is as likely beforehand as a look, and comes in three equally likely ways: only the shared response (ℓ = 0); not even that
/// (U is its negative); or a rhythm of the wearer's own at the leading class's frequency, of any size and phase.
/// Rows of zeros at the input's end have not come yet.
/// </summary>
internal sealed class FlickerTemplates : Stage
{
    public const string Id = "flicker-templates";
    public const int MaxChannels = 16, MaxLooks = 64;

    // A trial's covariance is drawn towards a sphere, as if that had been seen for so many rows.
    private const float PriorRows = 25;

    // A rhythm counts from so many standard deviations above the power that noise has at one frequency.
    private const float RhythmMargin = 4;
    private const int WaysNotToLook = 3, MaxClasses = 256;

    private readonly TemplateSet _set;
    private readonly float _gain;
    private readonly int _lookRows, _looks, _stride, _count;

    private readonly ByteRows _levels;
    private readonly AlignedArray<float> _shared;

    // UᵀU / 2 up to each look: of each class's template, and then of the shared response.
    private readonly AlignedArray<float> _squares;

    /// <param name="input">Whitened samples by components.</param>
    /// <param name="set">The templates.</param>
    /// <param name="gain">Calibrates the likelihoods.</param>
    /// <param name="looks">At how many lengths a trial can be scored, the whole one included.</param>
    /// <param name="lookRows">From one of those to the next.</param>
    public FlickerTemplates(Shape input, TemplateSet set, float gain, int looks, int lookRows)
        : base(input, Shape.Vector(set.Radians.Length))
    {
        _set = set;
        _gain = gain;
        _lookRows = lookRows;
        _looks = looks;
        _stride = PaddedMatrix.Stride(input.Columns);
        _count = (Output.Length + ByteRows.Block) / ByteRows.Block * ByteRows.Block;
        int length = input.Rows * _stride;
        _levels = new ByteRows(Output.Length, length);
        _shared = new AlignedArray<float>(length);
        _squares = new AlignedArray<float>(looks * _count * _stride * _stride);
        PaddedMatrix.Pad(set.Shared, input.Columns, _shared.Span, _stride);
        StoreSquares(Output.Length, _shared.Span, 1);
        for (int k = 0; k < Output.Length; k++)
        {
            float[] levels = set.Padded(k, _stride);
            _levels.Set(k, levels);
            StoreSquares(k, levels, set.Step);
        }
    }

    /// <summary>How many of the input's leading components the templates have.</summary>
    public int Rank => _set.Rank;

    public override string Name => Id;

    public override int Scratch => (_stride * ((2 * Input.Rows) + _stride)) + (2 * _count);

    public override long ParameterBytes => (sizeof(float) * ((long)_shared.Length + _squares.Length)) + _levels.Bytes + _set.Bytes;

    public override long Operations => (long)Input.Length * (Output.Length + 3 + (2 * Input.Columns));

    public static Stage Read(ModelReader reader, Shape input)
    {
        float gain = reader.Float(0);
        int lookRows = reader.Int(1, Shape.MaxValues);
        ModelReader.Require(input is { Rows: >= RowProducts.MinRows, Columns: <= MaxChannels }, "its templates' shape is out of range");
        int looks = reader.Int(1, LooksIn(input, lookRows));
        TemplateSet set = TemplateSet.Read(reader, input, Math.Min(MaxClasses, Shape.MaxValues / input.Rows));
        return new FlickerTemplates(input, set, gain, looks, lookRows);
    }

    /// <summary>The most looks that a trial of this shape allows.</summary>
    public static int LooksIn(Shape input, int lookRows) => Math.Min(MaxLooks, ((input.Rows - RowProducts.MinRows) / lookRows) + 1);

    public FlickerTemplates WithRank(int rank) => new(Input, _set.WithRank(rank), _gain, _looks, _lookRows);

    public override void Write(ModelWriter writer) => _set.Write(writer.Float(_gain).Int(_lookRows).Int(_looks));

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int look = (Input.Rows - RowProducts.Filled(input, Input.Columns) + _lookRows - 1) / _lookRows;
        int rows = Input.Rows - (Math.Min(look, _looks - 1) * _lookRows);
        Span<float> trial = Next(ref scratch, rows * _stride), weighted = Next(ref scratch, rows * _stride);
        Span<float> precision = Next(ref scratch, _stride * _stride);
        Span<float> ratios = Next(ref scratch, _count), energies = Next(ref scratch, _count);
        PaddedMatrix.Pad(input[..(rows * Input.Columns)], Input.Columns, trial, _stride);
        ReadOnlySpan<float> shared = _shared.Span[..trial.Length];
        TensorPrimitives.Subtract(trial, shared, trial);
        if (look >= _looks || !TryPrecision(trial, precision))
        {
            output.Fill(float.MinValue);
            return;
        }

        RowProducts.Times(trial, _stride, precision, _stride, weighted);
        _levels.Dots(weighted, ratios);
        RowProducts.Dots(precision, Squares(look), energies);
        int leader = 0;
        for (int k = 0; k < output.Length; k++)
        {
            ratios[k] = _gain * ((_set.Step * ratios[k]) - energies[k]);
            leader = ratios[k] > ratios[leader] ? k : leader;
        }

        float nothing = -_gain * (TensorPrimitives.Dot(weighted, shared) + energies[output.Length]);
        float excess = LinePower(trial, weighted, _set.Radians[leader]) - Input.Columns - (RhythmMargin * MathF.Sqrt(Input.Columns));
        float noLook = Softmax.Apply([0, nothing, Math.Max(0, nothing) + (_gain * excess)], 1);
        TensorPrimitives.Subtract(ratios[..output.Length], noLook + MathF.Log((float)output.Length / WaysNotToLook), output);
    }

    private Span<float> Squares(int look) => _squares.Span.Slice(look * _count * _stride * _stride, _count * _stride * _stride);

    private void StoreSquares(int k, ReadOnlySpan<float> template, float scale)
    {
        for (int look = 0; look < _looks; look++)
        {
            Span<float> square = Squares(look).Slice(k * _stride * _stride, _stride * _stride);
            PaddedMatrix.TransposeTimes(template, _stride, template, _stride, Input.Rows - (look * _lookRows), square);
            TensorPrimitives.Multiply(square, scale * scale / 2, square);
        }
    }

    private bool TryPrecision(ReadOnlySpan<float> trial, Span<float> precision)
    {
        int rows = trial.Length / _stride, size = Input.Columns;
        PaddedMatrix.TransposeTimes(trial, _stride, trial, _stride, rows, precision);
        PaddedMatrix.AddToDiagonal(precision, size, PriorRows * PaddedMatrix.Trace(precision, size) / (rows * size));
        TensorPrimitives.Multiply(precision, 1 / (rows + PriorRows), precision);
        return PaddedMatrix.TryInvert(precision, size);
    }

    /// <summary>aᴴ P a, with a the trial's Fourier coefficients at one frequency, by Goertzel's recurrence on D and on D P.</summary>
    private float LinePower(ReadOnlySpan<float> trial, ReadOnlySpan<float> weighted, float radians)
    {
        ReadOnlySpan<Vector<float>> x = Lanes.Of(trial), y = Lanes.Of(weighted);
        Vector<float> turn = new(2 * MathF.Cos(radians)), power = default;
        int width = _stride / Lanes.Count;
        for (int group = 0; group < width && radians > 0; group++)
        {
            Vector<float> x1 = default, x2 = default, y1 = default, y2 = default;
            for (int at = group; at < x.Length; at += width)
            {
                (x1, x2) = (Vector.MultiplyAddEstimate(turn, x1, x[at] - x2), x1);
                (y1, y2) = (Vector.MultiplyAddEstimate(turn, y1, y[at] - y2), y1);
            }

            power += (x1 * y1) + (x2 * y2) - (turn * x1 * y2);
        }

        return Vector.Sum(power) * _stride / trial.Length;
    }
}
