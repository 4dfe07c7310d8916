using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// A <see cref="TangentMap"/> that fades to zero, the training mean, for a covariance with more power than training had in some pattern.
/// A blink then silences the slow bands and muscle the fast ones, and the others decide. With W C W the whitened covariance,
///     output = tangent · clamp(1 − (ln ‖W C W‖ − limit) / width, 0, 1).
/// </summary>
internal sealed class GuardedTangentMap(TangentMap map, float limit, float width) : Stage(map.Input, map.Output)
{
    public const string Id = "guarded-tangent";

    public override string Name => Id;

    public override int Scratch => map.Scratch;

    public override long ParameterBytes => map.ParameterBytes;

    public override long Operations => map.Operations;

    public static Stage Read(ModelReader reader, Shape input) =>
        new GuardedTangentMap((TangentMap)TangentMap.Read(reader, input), reader.Float(), reader.Float(1e-3f));

    /// <summary>ln ‖W C W‖. The Frobenius norm follows the largest eigenvalue, and needs no decomposition.</summary>
    public static float Loudness(ReadOnlySpan<float> whitened) => MathF.Log(TensorPrimitives.Norm(whitened));

    public override void Write(ModelWriter writer)
    {
        map.Write(writer);
        writer.Float(limit).Float(width);
    }

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        float gain = 1 - ((Loudness(map.Whiten(input, scratch)) - limit) / width);
        if (gain > 0)
        {
            map.Flatten(output, scratch);
            TensorPrimitives.Multiply(output, Math.Min(gain, 1), output);
        }
        else
        {
            output.Clear();
        }
    }
}
