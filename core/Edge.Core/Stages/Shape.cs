namespace Edge.Core.Stages;

/// <summary>The size of a row-major table: samples by channels for a window, one row for a feature vector.</summary>
internal readonly record struct Shape(int Rows, int Columns)
{
    /// <summary>The most values that pass from one stage to the next.</summary>
    public const int MaxValues = 1 << 20;

    public int Length => Rows * Columns;

    public static Shape Vector(int length) => new(1, length);

    public override string ToString() => Rows == 1 ? $"{Columns}" : $"{Rows}×{Columns}";
}
