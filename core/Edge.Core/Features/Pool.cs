using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>Averages groups of columns: features into a map's clusters, electrodes into regions. Group −1 is left out.</summary>
internal sealed class Pool : Stage
{
    public const string Id = "pool";
    private readonly short[] _groups;
    private readonly float[] _shares;

    public Pool(Shape input, short[] groups)
        : base(input, input with { Columns = Enumerable.Max(groups, group => (int)group) + 1 })
    {
        _groups = groups;
        _shares = new float[groups.Length];
        int[] sizes = new int[Output.Columns + 1];
        Array.ForEach(groups, group => sizes[group + 1]++);
        for (int c = 0; c < groups.Length; c++)
        {
            _shares[c] = 1f / sizes[groups[c] + 1];
        }
    }

    public override string Name => Id;

    public override long ParameterBytes => (sizeof(short) + sizeof(float)) * _groups.Length;

    public override long Operations => Input.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        short[] groups = reader.Array<short>(input.Columns, input.Columns).ToArray();
        ModelReader.Require(Array.TrueForAll(groups, group => group >= -1), "a pool names a negative group");
        return new Pool(input, groups);
    }

    public override void Write(ModelWriter writer) => writer.Array<short>(_groups);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        output.Clear();
        for (int row = 0; row < Input.Rows; row++)
        {
            for (int c = 0; c < _groups.Length; c++)
            {
                if (_groups[c] >= 0)
                {
                    output[(row * Output.Columns) + _groups[c]] += _shares[c] * input[(row * Input.Columns) + c];
                }
            }
        }
    }
}
