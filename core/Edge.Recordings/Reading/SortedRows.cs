namespace Edge.Recordings.Reading;

/// <summary>A number for each of some rows, in rising order of row.</summary>
internal sealed class SortedRows
{
    public List<int> Rows { get; } = [];

    public List<double> Values { get; } = [];

    public void Add(int row, double value)
    {
        Rows.Add(row);
        Values.Add(value);
    }

    public double At(int row) => Rows.BinarySearch(row) is >= 0 and int index ? Values[index] : 0;
}
