using System.Xml.Linq;
using Edge.Recordings;
using Edge.Trainer.Recordings;
using Edge.Training.Maths;

namespace Edge.Trainer.Tests.Recordings;

public sealed class QualityTests
{
    private const int Rate = 250;

    [Fact]
    public void ASineHasItsClosedFormPowerAtItsFrequency()
    {
        using Recording recording = Make([new("O1")], [], time => 60_000 + Sine(20, 10, time));

        var spectrum = Spectrum.Of(recording);

        Assert.Equal(20 / Math.Sqrt(2), spectrum.Rms(0, 8, 12), 0.05);
        Assert.InRange(spectrum.Rms(0, 14, 125), 0, 0.05);
    }

    [Fact]
    public void EachFaultIsFoundOnItsOwnChannel()
    {
        using Recording recording = Make(
            [new("good"), new("flat"), new("railed", Rail: 187_500), new("clipped"), new("hum")],
            [],
            time => Sine(20, 10.3, time),
            _ => 5,
            time => time < 10 ? Sine(20, 10.3, time) : 187_500,
            time => Math.Clamp(Sine(60, 3.1, time), -50, 50),
            time => Sine(20, 10.3, time) + Sine(40, 60, time));

        ChannelQuality[] quality = ChannelQuality.Measure(recording, Spectrum.Of(recording));

        Assert.Equal(["", "flat", "railed", "railed", "mains"], quality.Select(channel => string.Join('+', channel.Problems)));
        Assert.Equal(0.5, quality[2].Railed, 0.01);
        Assert.Equal((60, 28), (quality[4].MainsHz, Math.Round(quality[4].Mains)));
    }

    [Fact]
    public void BridgedElectrodesAreNamedWithEachOther()
    {
        using Recording recording = Make(
            [new("C3"), new("Cz"), new("C4")],
            [],
            time => Sine(20, 7.3, time),
            time => Sine(20, 7.3, time) + Sine(5, 4.1, time),
            time => 3000 + Sine(20, 7.3, time) + Sine(0.5, 5.7, time));

        ChannelQuality[] quality = ChannelQuality.Measure(recording, Spectrum.Of(recording));

        Assert.Equal(["C4", null, "C3"], quality.Select(channel => channel.BridgedWith));
        Assert.Contains(new RecordingSummary(recording, quality).Tables().First().Item2.First(), cell => cell == "bridged with C4");
    }

    [Fact]
    public void ALongExcerptKeepsASpikeOfOneSample()
    {
        using Recording recording = Make([new("C3")], [], time => time == 7 ? 300 : 0);

        var points = new Excerpt(0, 20, IsRaw: true).Trace(recording, pixels: 50)[0];

        Assert.InRange(points.Count, 50, 101);
        Assert.Contains(new OxyPlot.DataPoint(7, 300), points);
    }

    [Fact]
    public void NamesFromAFileStayTextInPlotsAndPages()
    {
        using Recording recording = Make([new("<script>")], [new(1, 2, "</svg><b>")], time => Sine(20, 10, time));
        var spectrum = Spectrum.Of(recording);
        string traces = SignalPlots.Traces(recording, new Excerpt(0, 10, IsRaw: false)), spectra = SignalPlots.Spectra(recording, spectrum);

        XElement[] elements = [.. XDocument.Parse(RecordingPage.Svg(recording, traces, spectra)).Descendants()];
        string page = RecordingPage.Html(
            recording, new RecordingSummary(recording, ChannelQuality.Measure(recording, spectrum)), traces, spectra);

        Assert.Contains(elements, element => element.Value == "<script>");
        Assert.Contains(elements, element => element.Value == "</svg><b>");
        Assert.Distinct(elements.Attributes("id").Select(id => id.Value));
        Assert.DoesNotMatch("<script|<b>", page);
    }

    private static double Sine(double amplitude, double hertz, double time) => amplitude * Math.Sin(2 * Math.PI * hertz * time);

    private static MemoryRecording Make(Channel[] channels, Marker[] events, params Func<double, double>[] signals) => new(
        "synthetic",
        Rate,
        channels,
        Enumerable.Range(0, 20 * Rate).SelectMany(row => signals.Select(signal => (float)signal((double)row / Rate))).ToArray(),
        events);
}
