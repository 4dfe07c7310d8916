using Edge.Core;
using Edge.Recordings.Formats;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

/// <summary>The files that tests/reference/array_files.py writes. All hold the same 80 samples of three channels.</summary>
public sealed class ArrayTests
{
    private const string Whole = "80@0", FourTrials = "20@0 20@1.2 20@2.4 20@3.6", TwoRuns = "40@0 40@1.4";

    [Theory]
    [InlineData("half.npy", "", Whole, "")]
    [InlineData("fortran.npy", "", Whole, "")]
    [InlineData("version3.npy", "", Whole, "")]
    [InlineData("X_train.npy", "", FourTrials, "0 2; 1.2 1; 2.4 1; 3.6 2")]
    [InlineData("one-hot.npz", "", FourTrials, "0 2; 1.2 1; 2.4 1; 3.6 2")]
    [InlineData("named.npz", "", FourTrials, "0.05 fermé; 1.25 open; 2.45 open; 3.65 fermé")]
    [InlineData("split.npz", "x_train", FourTrials, "0 2; 1.2 1; 2.4 1; 3.6 2")]
    [InlineData("continuous.npz", "", Whole, "0 7; 0.45 8")]
    [InlineData("fieldtrip.mat", "", "30@0 50@1.3", "0.1 2; 1.4 1")]
    [InlineData("runs.mat", "", TwoRuns, "0.05 1; 0.2 2; 1.5 3; 1.7 4")]
    [InlineData("side-by-side.mat", "", TwoRuns, "0.05 1; 0.2 2; 1.5 3; 1.7 4")]
    [InlineData("structures.mat", "", FourTrials, "0 b; 1.2 a; 2.4 a; 3.6 b")]
    [InlineData("trials-first.mat", "", FourTrials, "0 2; 1.2 1; 2.4 1; 3.6 2")]
    [InlineData("openpyxl.xlsx", "", Whole, "0.1 say \"go\"")]
    [InlineData("xlsxwriter.xlsx", "Second", Whole, "")]
    [InlineData("cut-epo.fif", "", FourTrials, "0.05 right; 1.25 cue: left; 2.45 cue: left; 3.65 right")]
    public void AFileGivesItsSamplesTrialsAndEvents(string file, string variable, string segments, string events)
    {
        bool lacksRate = file.EndsWith(".npy", StringComparison.Ordinal) || file == "xlsxwriter.xlsx";
        using Recording recording = Open(file, new() { Rate = lacksRate ? 100 : null, Variable = variable == "" ? null : variable });

        Assert.Equal((100, segments, events), (recording.Rate, recording.SegmentText(), recording.EventText()));
        Assert.Equal(Frames(3, 80), recording.All(), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData("named.npz")]
    [InlineData("fieldtrip.mat")]
    [InlineData("xlsxwriter.xlsx")]
    public void ChannelsHaveTheirNames(string file)
    {
        using Recording recording = Open(file, new() { Rate = 100, Variable = file == "xlsxwriter.xlsx" ? "first" : null });

        Assert.Equal(["C3", "C4", "Cz"], recording.EegNames());
    }

    [Theory]
    [InlineData("runs.mat", "data{2}.X", null, "0.1 3; 0.3 4")]
    [InlineData("runs.mat", "data{2}", "y", "0.1 3; 0.3 4")]
    [InlineData("runs.mat", "data{2}.X", "data{2}.y", "0.1 3; 0.3 4")]
    [InlineData("side-by-side.mat", "X{2}", null, "0.1 3; 0.3 4")]
    [InlineData("fieldtrip.mat", "data.trial", "data.trialinfo(:,2)", "0.1 7; 1.4 8")]
    [InlineData("split.npz", "x_test", null, "0 7; 1.2 6; 2.4 6; 3.6 7")]
    public void FieldsBelongToTheSamplesThatTheyStandBeside(string file, string variable, string? markers, string events)
    {
        using Recording recording = Open(file, new() { Variable = variable, MarkerColumn = markers });

        Assert.Equal(events, recording.EventText());
    }

    [Theory]
    [InlineData("classes channels samples trials")]
    [InlineData("Targets electrodes time blocks")]
    public void ADimensionOfClassesLabelsItsTrials(string axes)
    {
        using Recording recording = Open("classes.npy", new() { Rate = 100, Axes = axes.Split(' ') });

        Assert.Equal("0 1; 1.2 2; 2.4 1; 3.6 2", recording.EventText());
        Assert.Equal(Frames(3, 80), recording.All());
    }

    [Theory]
    [InlineData("trials channels samples", "has 4 dimensions, but --axes names 3")]
    [InlineData("trials channels channels samples", "at most once")]
    [InlineData("trials channels rows samples", "'rows' is no dimension")]
    public void AxesThatDoNotFitAreRefused(string axes, string message) =>
        AssertRefused(message, () => Open("classes.npy", new() { Rate = 100, Axes = axes.Split(' ') }));

    [Theory]
    [InlineData("classes.npy", "--axes", "")]
    [InlineData("half.npy", "--rate", "")]
    [InlineData("split.npz", "--variable", "x_train x_test")]
    [InlineData("xlsxwriter.xlsx", "--variable", "first second")]
    public void AnErrorCarriesTheOptionThatIsNeeded(string file, string flag, string choices)
    {
        NeededOption needed = Assert.Single(Assert.Throws<InputException>(() => Open(file, new())).Needs);

        Assert.Equal((flag, choices), (needed.Flag, string.Join(' ', needed.Choices)));
    }

    [Theory]
    [InlineData("half.npy", "mne-events.npy", "0.1 7; 0.45 8")]
    [InlineData("half.npy", "log.xlsx", "0.1 go")]
    [InlineData("structures.mat", "y_train.npy", "0 2; 1.2 1; 2.4 1; 3.6 2")]
    public void EventsMayComeFromAnArrayOrAWorkbook(string file, string log, string events)
    {
        using Recording recording = Open(file, new() { Rate = 100, EventsFile = Fixture($"arrays/{log}") });

        Assert.Equal(events, recording.EventText());
    }

    [Fact]
    public void BrainFlowsMatrixIsReadByItsBoardsColumns()
    {
        using Recording recording = Open("ganglion.npy", new());

        Assert.Equal(
            ("BrainFlow (ganglion)", 200, 4, "0.2 3"),
            (recording.Format, recording.Rate, recording.Channels.Count, recording.EventText()));
    }

    [Fact]
    public void PicklesAreNeverOpened()
    {
        AssertRefused("pickled Python objects", () => Open("pickled.npy", new()));
        using Recording recording = Open("named.npz", new());
        recording.AssertWarns("Not read: info (pickled");
    }

    private static Recording Open(string file, ReadOptions options) => RecordingFile.Open(Fixture($"arrays/{file}"), options);
}
