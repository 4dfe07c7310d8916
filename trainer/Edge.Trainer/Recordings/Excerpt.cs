using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Signal;
using Edge.Recordings;
using OxyPlot;

namespace Edge.Trainer.Recordings;

/// <summary>
/// The stretch of a recording to draw. Unless it is raw, it loses its drift and hum as on the device; they would hide the EEG.
/// </summary>
internal sealed record Excerpt(double From, double Seconds, bool IsRaw)
{
    public const double DriftHertz = 1;

    private const double SettlingSeconds = 3;

    /// <summary>
    /// For each channel, the lowest and highest value under each pixel, so that a spike survives however long the excerpt is.
    /// </summary>
    public List<DataPoint>[] Trace(Recording recording, int pixels)
    {
        int width = recording.Channels.Count, perPixel = (int)Math.Clamp(Seconds * recording.Rate / pixels, 1, int.MaxValue);
        Envelope[] envelopes = [.. recording.Channels.Select(_ => new Envelope())];
        var conditioner = new Conditioner(width, recording.Rate, DriftHertz, Mains.Both, new MemoryPlan());
        float[] frame = new float[width];
        bool[] muted = new bool[width];
        double[] clean = new double[Lanes.RoundUp(width)];
        foreach (Segment segment in recording.Segments.Where(s => s.Onset < From + Seconds && s.Onset + (s.Length / recording.Rate) > From))
        {
            conditioner.Reset();
            long end = (long)Math.Min(Math.Ceiling((From + Seconds - segment.Onset) * recording.Rate), segment.Length);
            for (long row = (long)Math.Max((From - SettlingSeconds - segment.Onset) * recording.Rate, 0); row < end; row++)
            {
                double time = segment.Onset + (row / recording.Rate);
                recording.Read(segment.Start + row, frame);
                conditioner.Process(frame, muted, clean);
                for (int c = 0; c < width && time >= From; c++)
                {
                    envelopes[c].Add(
                        new DataPoint(time, IsRaw ? frame[c] : clean[c]), endsPixel: (row + 1) % perPixel == 0 || row + 1 == end);
                }
            }

            Array.ForEach(envelopes, envelope => envelope.Points.Add(DataPoint.Undefined));
        }

        return Array.ConvertAll(envelopes, envelope => envelope.Points);
    }

    private sealed class Envelope
    {
        private DataPoint? _low, _high;

        public List<DataPoint> Points { get; } = [];

        public void Add(DataPoint point, bool endsPixel)
        {
            DataPoint low = _low?.Y <= point.Y ? _low.Value : point, high = _high?.Y >= point.Y ? _high.Value : point;
            (_low, _high) = endsPixel ? (null, null) : ((DataPoint?)low, (DataPoint?)high);
            if (endsPixel)
            {
                Points.Add(low.X <= high.X ? low : high);
                if (low.X != high.X)
                {
                    Points.Add(low.X < high.X ? high : low);
                }
            }
        }
    }
}
