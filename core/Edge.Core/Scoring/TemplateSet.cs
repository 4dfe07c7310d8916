using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Scoring;

/// <summary>Each class's waveform as a model file holds it. Eight bits do, since a trial's noise is far larger than a step.</summary>
/// <param name="Radians">Each class's frequency, per row; zero if it has none.</param>
/// <param name="Shared">The response that all classes share, rows by components.</param>
/// <param name="Rank">How many leading components the classes' own waveforms have.</param>
/// <param name="Step">The size of one level.</param>
/// <param name="Levels">Classes by rows by those components.</param>
internal sealed record TemplateSet(float[] Radians, float[] Shared, int Rank, float Step, sbyte[] Levels)
{
    public long Bytes => (sizeof(float) * (Radians.Length + Shared.Length)) + Levels.Length;

    public static TemplateSet Of(float[] radians, float[] shared, int components, float[] waveforms)
    {
        float step = Math.Max(float.Epsilon, Math.Abs(TensorPrimitives.MaxMagnitude(waveforms)) / sbyte.MaxValue);
        return new TemplateSet(radians, shared, components, step, Array.ConvertAll(waveforms, value => (sbyte)MathF.Round(value / step)));
    }

    public static TemplateSet Read(ModelReader reader, Shape input, int maxClasses)
    {
        float[] radians = reader.Floats(1, maxClasses), shared = reader.Floats(input.Length);
        int rank = reader.Int(1, input.Columns), levels = radians.Length * input.Rows * rank;
        return new TemplateSet(radians, shared, rank, reader.Float(0), reader.Array<sbyte>(levels, levels).ToArray());
    }

    public void Write(ModelWriter writer) => writer.Array<float>(Radians).Array<float>(Shared).Int(Rank).Float(Step).Array<sbyte>(Levels);

    public TemplateSet WithRank(int rank) => this with { Rank = rank, Levels = [.. Levels.Where((_, at) => at % Rank < rank)] };

    /// <summary>One class's levels, in rows of a stride.</summary>
    public float[] Padded(int k, int stride)
    {
        int length = Levels.Length / Radians.Length;
        float[] padded = new float[length / Rank * stride];
        for (int at = 0; at < length; at++)
        {
            padded[(at / Rank * stride) + (at % Rank)] = Levels[(k * length) + at];
        }

        return padded;
    }
}
