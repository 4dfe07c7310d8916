namespace Edge.Recordings.Xdf;

/// <summary>Moves a stream's timestamps to the recorder's clock, by lines fitted to the offsets that the recorder measured.</summary>
internal sealed class ClockOffsets
{
    // Clocks drift by parts per million; a leap of seconds means that the sender restarted.
    private const double Leap = 2;

    private readonly List<Stretch> _stretches = [];

    public void Add(double time, double offset)
    {
        if (!double.IsFinite(time + offset))
        {
            return;
        }

        if (_stretches is not [.., Stretch last] || time < last.Times[^1] || Math.Abs(offset - last.Offsets[^1]) > Leap)
        {
            _stretches.Add(new Stretch());
        }

        _stretches[^1].Times.Add(time);
        _stretches[^1].Offsets.Add(offset);
    }

    public void Apply(Span<double> times)
    {
        // A lone measurement among many is a network hiccup, not a restart.
        List<Stretch> stretches = _stretches.Exists(s => s.Times.Count > 1) ? _stretches.FindAll(s => s.Times.Count > 1) : _stretches;
        stretches.ForEach(stretch => stretch.Fit());
        double previous = double.NaN;
        for (int i = 0, current = 0; i < times.Length && stretches.Count > 0; i++)
        {
            while (current + 1 < stretches.Count
                && (times[i] < previous - Leap || stretches[current + 1].Distance(times[i]) < stretches[current].Distance(times[i])))
            {
                current++;
                previous = double.NaN;
            }

            previous = times[i];
            times[i] += stretches[current].OffsetAt(times[i]);
        }
    }

    private sealed class Stretch
    {
        private double _slope;
        private double _first;

        public List<double> Times { get; } = [];

        public List<double> Offsets { get; } = [];

        public double Distance(double time) => Math.Max(Math.Max(Times[0] - time, time - Times[^1]), 0);

        public double OffsetAt(double time) => _first + (_slope * (time - Times[0]));

        // Theil's (1950) incomplete method: the median slope between points half the series apart, which outliers do not pull.
        public void Fit()
        {
            int half = (Times.Count + 1) / 2;
            _slope = Median(Times.Count - half, i => (Offsets[i + half] - Offsets[i]) / Math.Max(Times[i + half] - Times[i], 1e-3));
            _first = Median(Times.Count, i => Offsets[i] - (_slope * (Times[i] - Times[0])));
        }

        private static double Median(int count, Func<int, double> value)
        {
            double[] values = new double[count];
            for (int i = 0; i < count; i++)
            {
                values[i] = value(i);
            }

            Array.Sort(values);
            return count == 0 ? 0 : (values[(count - 1) / 2] + values[count / 2]) / 2;
        }
    }
}
