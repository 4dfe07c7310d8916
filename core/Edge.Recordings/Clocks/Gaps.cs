namespace Edge.Recordings.Clocks;

/// <summary>The samples that are missing before some rows, in rising order of row.</summary>
internal sealed class Gaps
{
    /// <summary>Stands for a break of unknown length, where a clock starts again.</summary>
    public const double Break = -1;

    public List<int> Rows { get; } = [];

    public List<double> Missing { get; } = [];

    public void Add(int row, double missing)
    {
        if (missing != 0)
        {
            Rows.Add(row);
            Missing.Add(missing);
        }
    }

    public double Before(int row) => Rows.BinarySearch(row) is >= 0 and int index ? Missing[index] : 0;
}
