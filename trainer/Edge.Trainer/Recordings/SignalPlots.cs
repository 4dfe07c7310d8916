using Edge.Recordings;
using Edge.Trainer.Pages;
using Edge.Training.Maths;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Edge.Trainer.Recordings;

/// <summary>Draws a recording's traces and spectra as SVG.</summary>
internal static class SignalPlots
{
    public const int Width = 1100;
    public const int MaxChannels = 64;
    public const int SpectraHeight = 400;

    private const int MaxEvents = 60;
    private const int LegendChannels = 16;
    private const double HighestFrequency = 125;

    private static readonly OxyColor Ink = OxyColor.Parse("#1f3a5f"), Accent = OxyColor.Parse("#c2410c"), Grid = OxyColor.Parse("#e5e7eb");

    public static int TracesHeight(Recording recording) =>
        110 + (Math.Min(recording.Channels.Count, MaxChannels) * (recording.Channels.Count > 16 ? 26 : 52));

    /// <summary>The channels one above another, each about its own mean, with gaps left blank and events marked.</summary>
    public static string Traces(Recording recording, Excerpt excerpt)
    {
        (double from, double seconds, bool isRaw) = excerpt;
        int count = Math.Min(recording.Channels.Count, MaxChannels);
        List<DataPoint>[] traces = excerpt.Trace(recording, Width)[..count];
        double[] means = [.. traces.Select(trace => Values(trace).DefaultIfEmpty().Average())];
        double[] spreads =
            [.. traces.Select((trace, c) => Values(trace).Select(value => Math.Abs(value - means[c])).DefaultIfEmpty().Average())];
        double spacing = RoundUp(6 * spreads.Order().ElementAt(count / 2));
        string filters = isRaw ? "Raw traces" : $"Traces above {Excerpt.DriftHertz} Hz, without mains hum";
        PlotModel plot = Frame($"{filters}; {spacing:G4} µV from one channel to the next", "Time (s)", from, from + seconds);
        plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Minimum = -count,
            Maximum = 1,
            MajorStep = 1,
            MinorStep = 1,
            TickStyle = TickStyle.None,
            LabelFormatter = y => (int)Math.Round(-y) is >= 0 and int c && c < count ? Short(recording.Channels[c].Name) : "",
        });
        for (int c = 0; c < count; c++)
        {
            var line = new LineSeries
            {
                Color = recording.Channels[c].Kind == ChannelKind.Eeg ? Ink : OxyColors.Gray,
                StrokeThickness = 0.8,
                MinimumSegmentLength = 0,
            };
            line.Points.AddRange(traces[c].Select(point => new DataPoint(point.X, Math.Clamp((point.Y - means[c]) / spacing, -3, 3) - c)));
            plot.Series.Add(line);
        }

        bool IsInView(Marker marker) => marker.Onset + marker.Duration >= from && marker.Onset < from + seconds;
        foreach (Marker marker in recording.Events.Where(IsInView).Take(MaxEvents))
        {
            plot.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = marker.Onset,
                MaximumX = marker.Onset + marker.Duration,
                Fill = OxyColor.FromAColor(14, Accent),
            });
            plot.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = Math.Max(marker.Onset, from),
                Text = Short(marker.Label),
                Color = Accent,
                TextColor = Accent,
                TextOrientation = AnnotationTextOrientation.Horizontal,
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextMargin = 2,
                TextPadding = 3,
            });
        }

        return PlotSvg.Export(plot, Width, TracesHeight(recording), plot.Title).ToString();
    }

    public static string Spectra(Recording recording, Spectrum spectrum)
    {
        double highest = Math.Min(recording.Rate / 2, HighestFrequency);
        PlotModel plot = Frame("Spectra of the whole recording", "Frequency (Hz)", 0, highest);
        plot.Axes.Add(Ruled(AxisPosition.Left, "Power (dB re 1 µV²/Hz)"));
        int[] all = [.. Enumerable.Range(0, recording.Channels.Count)];
        int[] eeg = Array.FindAll(all, c => recording.Channels[c].Kind == ChannelKind.Eeg);
        int[] shown = [.. (eeg.Length > 0 ? eeg : all).Take(MaxChannels)];
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendLineSpacing = 6,
            LegendPadding = 16,
            IsLegendVisible = shown.Length <= LegendChannels,
        });
        foreach ((int order, int c) in shown.Index())
        {
            var line = new LineSeries
            {
                Title = Short(recording.Channels[c].Name),
                StrokeThickness = 1.2,
                Color = OxyColor.FromHsv(0.9 * order / shown.Length, 0.8, 0.72),
            };
            line.Points.AddRange(spectrum.Density[c]
                .Select((power, k) => new DataPoint(k * spectrum.Resolution, power > 1e-12 ? 10 * Math.Log10(power) : double.NaN))
                .Where(point => point.X > 0 && point.X <= highest));
            plot.Series.Add(line);
        }

        return PlotSvg.Export(plot, Width, SpectraHeight, plot.Title).ToString();
    }

    private static PlotModel Frame(string title, string axis, double minimum, double maximum) => new()
    {
        Title = title,
        TitleFontSize = 15,
        DefaultFont = PlotSvg.Font,
        Background = OxyColors.White,
        PlotAreaBorderColor = OxyColors.LightGray,
        PlotMargins = new OxyThickness(110, double.NaN, double.NaN, double.NaN),
        Axes = { Ruled(AxisPosition.Bottom, axis, minimum, maximum) },
    };

    private static LinearAxis Ruled(AxisPosition position, string title, double minimum = double.NaN, double maximum = double.NaN) => new()
    {
        Position = position,
        Title = title,
        Minimum = minimum,
        Maximum = maximum,
        AxisTitleDistance = 14,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = Grid,
    };

    private static string Short(string text) =>
        string.Concat(text.Take(16).Select(letter => System.Xml.XmlConvert.IsXmlChar(letter) ? letter : '?'));

    private static IEnumerable<double> Values(List<DataPoint> trace) => trace.Where(point => point.IsDefined()).Select(point => point.Y);

    // The next of 1, 2, 5, 10, …
    private static double RoundUp(double value)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(value, 1e-6))));
        return value <= 0 ? 1 : decade * ((double[])[1, 2, 5, 10]).First(step => step * decade >= Math.Max(value, 1e-6) * 0.999);
    }
}
