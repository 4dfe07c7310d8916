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

    // The classes' templates, then the shared response's negative. And the UᵀU of each, up to each look.
    private readonly AlignedArray<float> _templates, _squares;

    /// <param name="input">Whitened samples by components.</param>
    /// <param name="set">The templates.</param>
    /// <param name="gain">Calibrates the likelihoods.</param>
    /// <param name="lookRows">A trial can be scored a multiple of so many rows before its end.</param>
    public FlickerTemplates(Shape input, TemplateSet set, float gain, int lookRows)
        : base(input, Shape.Vector(set.Radians.Length))
    {
        _set = set;
        _gain = gain;
        _lookRows = lookRows;
        _looks = LooksIn(input, lookRows);
        _stride = PaddedMatrix.Stride(input.Columns);
        _count = (Output.Length + RowProducts.DotsAtOnce) / RowProducts.DotsAtOnce * RowProducts.DotsAtOnce;
        _templates = new AlignedArray<float>(_count * input.Rows * _stride);
        _squares = new AlignedArray<float>(_looks * _count * _stride * _stride);
        for (int k = 0; k < Output.Length; k++)
        {
            set.Expand(k, Template(k), _stride);
        }

        PaddedMatrix.Pad(set.Shared, input.Columns, Template(Output.Length), _stride);
        TensorPrimitives.Negate(Template(Output.Length), Template(Output.Length));
        for (int look = 0; look < _looks; look++)
        {
            for (int k = 0; k <= Output.Length; k++)
            {
                Span<float> square = Squares(look)[(k * _stride * _stride)..];
                PaddedMatrix.TransposeTimes(Template(k), _stride, Template(k), _stride, input.Rows - (look * lookRows), square);
            }
        }
    }

    /// <summary>How many of the input's leading components the templates have.</summary>
    public int Rank => _set.Rank;

    public override string Name => Id;

    public override int Scratch => (_stride * ((2 * Input.Rows) + _stride)) + (2 * _count);

    public override long ParameterBytes => (sizeof(float) * ((long)_templates.Length + _squares.Length)) + _set.Bytes;

    public override long Operations => (long)Input.Length * (Output.Length + 3 + (2 * Input.Columns));

    public static Stage Read(ModelReader reader, Shape input)
    {
        float gain = reader.Float(0);
        int lookRows = reader.Int(1, Shape.MaxValues);
        bool fits = input is { Rows: >= RowProducts.MinRows, Columns: <= MaxChannels } && LooksIn(input, lookRows) <= MaxLooks;
        ModelReader.Require(fits, "its templates have too few rows, or too many looks or components");
        TemplateSet set = TemplateSet.Read(reader, input, Math.Min(MaxClasses, Shape.MaxValues / input.Rows));
        return new FlickerTemplates(input, set, gain, lookRows);
    }

    public FlickerTemplates WithRank(int rank) => new(Input, _set.WithRank(rank), _gain, _lookRows);

    public override void Write(ModelWriter writer) => _set.Write(writer.Float(_gain).Int(_lookRows));

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int look = (Input.Rows - RowProducts.Filled(input, Input.Columns) + _lookRows - 1) / _lookRows;
        int rows = Input.Rows - (Math.Min(look, _looks - 1) * _lookRows);
        Span<float> trial = Next(ref scratch, rows * _stride), weighted = Next(ref scratch, rows * _stride);
        Span<float> precision = Next(ref scratch, _stride * _stride);
        Span<float> ratios = Next(ref scratch, _count), energies = Next(ref scratch, _count);
        PaddedMatrix.Pad(input[..(rows * Input.Columns)], Input.Columns, trial, _stride);
        TensorPrimitives.Add(trial, Template(Output.Length)[..trial.Length], trial);
        if (look >= _looks || !TryPrecision(trial, precision))
        {
            output.Fill(float.MinValue);
            return;
        }

        RowProducts.Times(trial, _stride, precision, _stride, weighted);
        RowProducts.Dots(weighted, _templates.Span, ratios);
        RowProducts.Dots(precision, Squares(look), energies);
        int leader = 0;
        for (int k = 0; k <= output.Length; k++)
        {
            ratios[k] = _gain * (ratios[k] - (energies[k] / 2));
            leader = k < output.Length && ratios[k] > ratios[leader] ? k : leader;
        }

        float nothing = ratios[output.Length];
        float excess = LinePower(trial, weighted, _set.Radians[leader]) - Input.Columns - (RhythmMargin * MathF.Sqrt(Input.Columns));
        float noLook = Softmax.Apply([0, nothing, Math.Max(0, nothing) + (_gain * excess)], 1);
        TensorPrimitives.Subtract(ratios[..output.Length], noLook + MathF.Log((float)output.Length / WaysNotToLook), output);
    }

    private static int LooksIn(Shape input, int lookRows) => ((input.Rows - RowProducts.MinRows) / lookRows) + 1;

    private Span<float> Template(int k) => _templates.Span.Slice(k * Input.Rows * _stride, Input.Rows * _stride);

    private Span<float> Squares(int look) => _squares.Span.Slice(look * _count * _stride * _stride, _count * _stride * _stride);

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
