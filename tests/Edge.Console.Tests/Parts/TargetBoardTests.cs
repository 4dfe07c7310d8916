using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.TargetBoards;
using Edge.Core;
using Edge.Core.Signal;

namespace Edge.Console.Tests.Parts;

public sealed class TargetBoardTests : IDisposable
{
    private readonly SmallLibrary _small = new();

    private TargetBoardFolder Boards => _small.Library.TargetBoards;

    public void Dispose() => _small.Dispose();

    [Fact]
    public void OnlyTheKeyboardNeedsACalibrationAndEveryShippedBoardCanPause()
    {
        Assert.Equal(["keyboard"], Boards.All.Where(listing => listing.NeedsCalibration).Select(listing => listing.Id));
        Assert.All(Boards.All, listing => Assert.Single(listing.Board!.Targets, target => target.Does == TargetAction.Pause));
        Assert.Equal(["up 12Hz", "left 14Hz", "right 8Hz", "down 13Hz", "15Hz"], Boards["arrows"].Calibration(60).Classes([]));
    }

    [Fact]
    public void TheKeyboardHasEightFrequenciesAtFourPhasesAndSixTrialsOfEachInAboutFiveMinutes()
    {
        Protocol calibration = Boards["keyboard"].Calibration(60);
        var codes = Enumerable.Range(0, 32).Select(index => $"{8 + (index / 4)}Hz-{90 * (index % 4)}");

        Assert.Equal(codes.Order(), calibration.Classes([]).Order());
        Assert.Equal(6 * 32, calibration.Runs * calibration.Trials);
        Assert.InRange(calibration.Runs * calibration.Trials * (calibration.Seconds + calibration.RestSeconds), 270, 330);
    }

    [Theory]
    [InlineData(29.97)]
    [InlineData(48)]
    [InlineData(59.94)]
    [InlineData(144)]
    public void EveryTargetHasItsOwnCodeThatTheScreenCanDrawAndThatNoNeighbourShares(double refresh) =>
        Assert.All(Enumerable.Range(2, ProtocolFile.MaxBoardCues - 1), count =>
        {
            FlickerTarget[] codes = FlickerCodes.Assign(count, refresh);
            double[] hertz = [.. codes.Select(code => code.Hertz)];

            Assert.Equal(codes, codes.Select(code => FlickerNames.Parse(FlickerNames.Of(code))!.Value).Distinct());
            Assert.InRange(hertz.Min(), 5, Math.Round(refresh) / 3);
            Assert.InRange(hertz.Max(), 5, Math.Min(Math.Round(refresh) / 3, 1.9 * hertz.Min()));
            Assert.All([1, 4, 8], apart => Assert.DoesNotContain(hertz.Zip(hertz.Skip(apart)), pair => pair.First == pair.Second));
        });

    [Fact]
    public void AScreenThatIsTooSlowIsRefused() =>
        Assert.Contains("20 frames a second", Assert.Throws<InputException>(() => FlickerCodes.Assign(3, 20)).Message);

    [Fact]
    public void RewordingABoardKeepsItsStudyAndRearrangingItDoesNot()
    {
        string original = Boards.Text("yes-no");
        StudyEntry first = _small.Library.FreezeBoard("yes-no", 60);
        Boards.Save("yes-no", original.Replace("\"Yes\"", "\"Oui\""));
        StudyEntry reworded = _small.Library.FreezeBoard("yes-no", 120);
        Boards.Save("yes-no", original.Replace("\"columns\": 2", "\"columns\": 4"));

        Assert.Equal((first.Id, "Oui"), (reworded.Id, reworded.Frozen!.Cues![0].Text));
        Assert.NotEqual(first.Id, _small.Library.FreezeBoard("yes-no", 60).Id);
    }

    [Fact]
    public void AModelsTargetsKeepThePlacesOfTheirCalibration()
    {
        Protocol calibration = Boards["arrows"].Calibration(60);
        Layout layout = Layout.Of([.. calibration.Classes([]).Order()], calibration);

        Assert.Equal(Layout.Of(calibration).Targets, layout.Targets);
        Assert.Equal([1, 1, 1, 1, 0], layout.Targets.Select(target => target.Gaps));
    }

    [Theory]
    [InlineData("left 10Hz", 10, 0)]
    [InlineData("left-10hz", 10, 0)]
    [InlineData("7.5Hz-90", 7.5, 90)]
    public void EveryFlickerNameThatAProtocolAcceptsIsDrawn(string label, double hertz, double degrees)
    {
        string cues = $$""" "cues": [{ "label": "{{label}}" }, { "label": "rest" }] """;
        Protocol protocol = ProtocolFile.Parse(Examples.Protocol("flicker", 1, 2, 1, 1, cues), "example");

        PlacedTarget target = Assert.Single(Layout.Of(protocol).Targets);
        Assert.Equal((hertz, degrees), (target.Hertz, target.Degrees));
    }

    [Theory]
    [InlineData("\"value\": \"up\"", "\"value\": \"up,--x\"", "target 2: has no usable name")]
    [InlineData("\"value\": \"up\"", "\"value\": \"up-9hz\"", "target 2: has no usable name")]
    [InlineData("\"↑\"", "\" \"", "target 2: has no usable text")]
    [InlineData("\"pause\"", "\"open\"", "names no board")]
    [InlineData("\"pause\"", "\"sing\"", "unknown or mistyped")]
    [InlineData("\"pause\"", "77", "does nothing that Edge knows")]
    [InlineData("{ \"does\": \"gap\" }", "null", "target 1")]
    [InlineData("\"command\"", "\"gap\"", "has 1 targets")]
    [InlineData("\"command\"", "\"pause\"", "two targets that pause")]
    [InlineData("\"columns\": 3", "\"columns\": 0", "'columns' is 0")]
    [InlineData("\"columns\": 3", "\"seconds\": 9", "'seconds' is 9")]
    public void AMistakeIsNamedAndTheFileIsKept(string from, string to, string message)
    {
        string original = Boards.Text("arrows");

        Assert.Contains(message, Assert.Throws<InputException>(() => Boards.Save("arrows", original.Replace(from, to))).Message);
        Assert.Equal(original, Boards.Text("arrows"));
    }
}
