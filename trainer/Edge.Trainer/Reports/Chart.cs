using Edge.Trainer.Pages;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Edge.Trainer.Reports;

/// <summary>A small plot in the reports' style. Its legend is HTML, so users' names wrap and never reach the plot.</summary>
internal sealed class Chart
{
    private const int Width = 440, Height = 290, Thickness = 2;
    private static readonly OxyColor Ink = OxyColor.Parse("#17212f"), Soft = OxyColor.Parse("#515d6d"), Rule = OxyColor.Parse("#e6eaef");

    // Okabe and Ito's colours, each with its own dashes.
    private static readonly (string Colour, double[] Dashes)[] Pens =
    [
        ("#0072b2", []), ("#d55e00", [4, 2]), ("#009e73", [1, 1.5]),
        ("#cc79a7", [5, 1.5, 1, 1.5]), ("#17212f", [8, 2]), ("#e69f00", [2, 3]),
    ];

    private readonly PlotModel _plot;
    private readonly List<Markup> _legend = [];

    public Chart(Axis x, Axis y)
    {
        x.Position = AxisPosition.Bottom;
        y.Position = AxisPosition.Left;
        y.MajorGridlineStyle = LineStyle.Solid;
        y.MajorGridlineColor = Rule;
        _plot = new PlotModel
        {
            DefaultFont = PlotSvg.Font,
            DefaultFontSize = 13,
            TextColor = Soft,
            PlotAreaBorderColor = OxyColor.Parse("#aab3bf"),
            PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
            PlotMargins = new OxyThickness(66, 6, 10, 44),
            Padding = new OxyThickness(2, 8, 8, 4),
            Axes = { x, y },
        };
        foreach (Axis axis in _plot.Axes)
        {
            axis.TickStyle = TickStyle.None;
            axis.AxisTitleDistance = axis == y ? 22 : 8;
        }
    }

    public static int MaxLines => Pens.Length;

    public static LinearAxis Linear(string title, double min = double.NaN, double max = double.NaN) =>
        new() { Title = title, Minimum = min, Maximum = max, MinimumPadding = 0.04, MaximumPadding = 0.04, IntervalLength = 50 };

    public static LinearAxis Counting(string title, double min = double.NaN) =>
        new() { Title = title, Minimum = min, MinimumMajorStep = 1, MinimumPadding = 0.04, MaximumPadding = 0.04 };

    /// <summary>From 0 to 1, in percent.</summary>
    public static LinearAxis Share(string title) =>
        new() { Title = $"{title} (%)", Minimum = 0, Maximum = 1.02, MajorStep = 0.2, LabelFormatter = share => $"{100 * share:0}" };

    /// <summary>A line in the next pen.</summary>
    public Chart Line(string name, IEnumerable<(double X, double Y)> points, bool dots = false)
    {
        (string colour, double[] dashes) = Pens[_plot.Series.Count(series => series.Tag is not null)];
        LineSeries line = Add(points, OxyColor.Parse(colour), Thickness, dashes);
        line.Tag = name;
        line.MarkerType = dots ? MarkerType.Circle : MarkerType.None;
        line.MarkerFill = line.Color;
        line.MarkerSize = 4;
        return Key(name, colour, Thickness, dashes);
    }

    /// <summary>A spread around the last line, in its colour.</summary>
    public Chart Shade(IEnumerable<(double X, double Low, double High)> points)
    {
        var area = new AreaSeries { Fill = OxyColor.FromAColor(36, ((LineSeries)_plot.Series[^1]).Color), StrokeThickness = 0 };
        foreach ((double x, double low, double high) in points)
        {
            area.Points.Add(new DataPoint(x, low));
            area.Points2.Add(new DataPoint(x, high));
        }

        _plot.Series.Insert(0, area);
        return this;
    }

    /// <summary>Thin lines behind the others, under one name.</summary>
    public Chart Faint(string name, IEnumerable<IEnumerable<(double X, double Y)>> lines)
    {
        const string Colour = "#aab3bf";
        return lines.Select(points => Add(points, OxyColor.Parse(Colour), 1, [])).ToArray().Length == 0 ? this : Key(name, Colour, 1, []);
    }

    /// <summary>A dashed line to compare with.</summary>
    public Chart Guide(string name, (double X, double Y) from, (double X, double Y) to)
    {
        Add([from, to], Ink, 1, [4, 4]);
        return Key(name, "#17212f", 1, [4, 4]);
    }

    public Chart Bars(IEnumerable<(double From, double To, double Height)> bars)
    {
        var series = new RectangleBarSeries { FillColor = OxyColor.Parse("#c3cad4"), StrokeColor = OxyColors.White };
        foreach ((double from, double to, double height) in bars)
        {
            series.Items.Add(new RectangleBarItem(from, 0, to, height));
        }

        _plot.Series.Add(series);
        return this;
    }

    /// <summary>A shaded stretch of the x axis.</summary>
    public Chart Band(string name, double from, double to)
    {
        _plot.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = from,
            MaximumX = to,
            Fill = OxyColor.FromAColor(22, Ink),
            Stroke = OxyColors.White,
            StrokeThickness = 1,
            Layer = AnnotationLayer.BelowSeries,
        });
        _plot.Annotations.Add(new TextAnnotation
        {
            Text = name,
            TextPosition = new DataPoint((from + to) / 2, _plot.Axes[1].Maximum),
            TextVerticalAlignment = VerticalAlignment.Top,
            FontSize = 11,
            StrokeThickness = 0,
        });
        return this;
    }

    public Markup Figure(string title, string caption = "") =>
        Html.Figure(title, $"{PlotSvg.Export(_plot, Width, Height, title)}<div class=\"legend\">{_legend}</div>", caption);

    private LineSeries Add(IEnumerable<(double X, double Y)> points, OxyColor colour, double thickness, double[] dashes)
    {
        var line = new LineSeries { Color = colour, StrokeThickness = thickness, Dashes = dashes.Length == 0 ? null : dashes };
        line.Points.AddRange(points.Where(point => double.IsFinite(point.X + point.Y)).Select(point => new DataPoint(point.X, point.Y)));
        _plot.Series.Add(line);
        return line;
    }

    private Chart Key(string name, string colour, int thickness, double[] dashes)
    {
        string pattern = dashes.Length == 0 ? "none" : string.Join(' ', dashes.Select(dash => dash * thickness));
        _legend.Add($"""
            <span><svg width="30" height="8" aria-hidden="true"><path d="M0 4H30" stroke="{colour}" stroke-width="{thickness}"
             stroke-dasharray="{pattern}"/></svg>{name}</span>
            """);
        return this;
    }
}
