using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>Sums of a filter bank's neighbouring bands, which stand in for wider ones. Each range of bands gives one new band.</summary>
internal sealed class MixBands(Shape input, int channels, (int Start, int End)[] mixes)
    : Stage(input, input with { Columns = channels * mixes.Length })
{
    public const string Id = "mix-bands";

    public override string Name => Id;

    public override long Operations => (long)Input.Rows * channels * mixes.Sum(mix => mix.End - mix.Start);

    public static Stage Read(ModelReader reader, Shape input)
    {
        int channels = reader.Int(1, input.Columns);
        return new MixBands(input, channels, reader.Ranges(input.Columns / channels));
    }

    public override void Write(ModelWriter writer) => writer.Int(channels).Ranges(mixes);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        for (int row = 0; row < Input.Rows; row++)
        {
            ReadOnlySpan<float> bands = input.Slice(row * Input.Columns, Input.Columns);
            foreach ((int start, int end) in mixes)
            {
                Span<float> sum = Next(ref output, channels);
                bands.Slice(start * channels, channels).CopyTo(sum);
                for (int band = start + 1; band < end; band++)
                {
                    TensorPrimitives.Add(sum, bands.Slice(band * channels, channels), sum);
                }
            }
        }
    }
}
