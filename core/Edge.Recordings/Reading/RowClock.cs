namespace Edge.Recordings.Reading;

/// <summary>Places a table's rows in time, given the samples that are missing between them.</summary>
internal sealed class RowClock(double rate)
{
    /// <summary>The first row of each unbroken stretch.</summary>
    public List<int> Starts { get; } = [0];

    /// <summary>The time of each such row, in samples.</summary>
    public List<double> Positions { get; } = [0];

    public double Rate => rate;

    public Func<double, double>? OnsetOfTimestamp { get; set; }

    /// <summary>Notes a gap before a row. Rows come in rising order.</summary>
    public void AddGap(int row, double missing)
    {
        if (row > Starts[^1] && missing > 0)
        {
            Positions.Add(Positions[^1] + (row - Starts[^1]) + missing);
            Starts.Add(row);
        }
    }

    /// <summary>Notes a break whose length the file does not state. It counts as one second.</summary>
    public void AddBreak(int row) => AddGap(row, Math.Ceiling(rate));

    /// <summary>Seconds from the first row, gaps included.</summary>
    public double Onset(double row)
    {
        int found = Starts.BinarySearch((int)Math.Floor(row + 0.5));
        int stretch = Math.Max(found < 0 ? ~found - 1 : found, 0);
        return (Positions[stretch] + row - Starts[stretch]) / rate;
    }
}
