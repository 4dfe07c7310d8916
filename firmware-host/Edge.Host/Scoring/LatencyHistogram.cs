namespace Edge.Host.Scoring;

/// <summary>Percentiles of any number of delays in fixed memory: buckets 1 % wide, from a microsecond to several minutes.</summary>
internal sealed class LatencyHistogram
{
    private const double Growth = 1.01, MinMs = 0.001;
    private readonly int[] _counts = new int[2000];
    private long _total;
    private double _max;

    public (double P50, double P99, double Max)? Result => _total == 0 ? null : (Percentile(0.5), Percentile(0.99), _max);

    public void Add(double milliseconds)
    {
        _counts[Math.Min((int)Math.Ceiling(Math.Log(Math.Max(1, milliseconds / MinMs), Growth)), _counts.Length - 1)]++;
        _total++;
        _max = Math.Max(_max, milliseconds);
    }

    private double Percentile(double share)
    {
        int bucket = 0;
        long seen = _counts[0];
        while (seen < share * _total)
        {
            bucket++;
            seen += _counts[bucket];
        }

        return Math.Min(_max, MinMs * Math.Pow(Growth, bucket));
    }
}
