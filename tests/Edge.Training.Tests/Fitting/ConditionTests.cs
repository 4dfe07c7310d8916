using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;

namespace Edge.Training.Tests.Fitting;

/// <summary>With closed eyes a group has a rhythm at its own electrode. With open eyes it has the other group's.</summary>
public class ConditionTests
{
    private static readonly StudyOptions Closed = new() { Condition = "closed", Hop = 1 };
    private static readonly Model Blocks =
        Model.FromBytes(ModelFile.ToBytes(TrainedModel.Train(Cohort().Study("lda", Closed), new Work()).Model));

    [Fact]
    public void AModelTrainedOnBlocksKeepsTheirMarkers()
    {
        CohortCondition condition = Blocks.Rule.Cohort!.Condition!;

        Assert.Equal(("closed", 12f, "open"), (condition.Marker, condition.Seconds, Assert.Single(condition.Endings)));
    }

    [Theory]
    [InlineData("open closed open", "affected", 12)]
    [InlineData("- closed -", "affected", 12)]
    [InlineData("closed open closed", "affected", 24)]
    [InlineData("open open", null, 0)]
    public void OnlyThoseBlocksAreScreened(string blocks, string? outcome, int windows)
    {
        ScreeningResult result = Screen(Session(99, 0, blocks));

        Assert.Equal((outcome, windows), (result.Outcome, result.TrialsUsed + result.TrialsRejected));
    }

    [Fact]
    public void ASessionWithoutMarkersIsScreenedWhole() =>
        Assert.Equal("control", Screen(Synthetic.Task(99, 0, 1, seconds: 20).Open()).Outcome);

    [Fact]
    public void TheManifestsColumnChoosesWholeRecordings()
    {
        Dataset both = new("both",
        [
            .. Synthetic.Cohort(8).Entries.Select(entry => entry with { Condition = "Closed" }),
            .. Synthetic.Cohort(8).Entries.Select((entry, p) => entry with { Condition = "open", Open = Synthetic.Task(p, 1, 2).Open }),
        ]);

        Study study = both.Study("lda", Closed);

        Assert.Equal(Enumerable.Repeat("Closed", 8), study.Set.Recordings.Select(source => source.Entry.Listed.Condition));
        Assert.Null(ChosenCondition.Blocks(study));
        Assert.Contains("The conditions Closed, open are pooled. To use one, give --condition.", both.Study("lda").Notes);
    }

    [Fact]
    public void AnUnknownConditionIsRefusedWithTheChoices() => Assert.Contains(
        "one of open, closed, cough",
        Assert.Throws<InputException>(() => Cohort().Study("lda", new StudyOptions { Condition = "shut" })).Message);

    [Theory]
    [InlineData("sano", "enfermo", null, "enfermo", "'sano' sounds like the controls")]
    [InlineData("north", "south", null, "south", "the names do not say which")]
    [InlineData("north", "south", "North", "north", null)]
    public void AGuessAtTheScreenedGroupIsStated(string first, string second, string? chosen, string positive, string? reason)
    {
        Dataset cohort = new("cohort", [.. Synthetic.Cohort(4).Entries.Select((one, p) => one with { Label = p < 2 ? first : second })]);

        Study study = cohort.Study("lda", new StudyOptions { Positive = chosen });

        Assert.Equal(positive, study.Set.Classes[study.Positive]);
        Assert.Equal(
            reason is null ? null : $"Screening for '{positive}'. That is a guess: {reason}. Name the group with --positive.",
            study.Notes.SingleOrDefault(note => note.Contains("guess")));
    }

    private static Dataset Cohort() => new("cohort",
    [
        .. Synthetic.Cohort(8).Entries.Select((entry, person) => entry with { Open = () => Session(person, person % 2, "open closed") }),
    ]);

    /// <summary>Blocks of 12 s. A dash is one with open eyes and no marker.</summary>
    private static Recording Session(int seed, int group, string blocks)
    {
        string[] names = blocks.Split(' ');
        Marker[] events =
        [
            .. names.SelectMany((name, i) => name switch
            {
                "closed" => [new Marker(12 * i, 12, name), new Marker((12 * i) + 5, 0, "cough")],
                "open" => [new Marker(12 * i, 12, name)],
                _ => Array.Empty<Marker>(),
            }),
        ];
        return Synthetic.Record(12 * names.Length, seed, Rhythm, events);

        double Rhythm(double t, int channel) =>
            channel == (names[(int)(t / 12)] == "closed" ? group : 1 - group) ? 12 * Math.Sin(2 * Math.PI * 6 * t) : 0;
    }

    private static ScreeningResult Screen(Recording recording)
    {
        var decoder = new Decoder(Blocks, RecordingPlayer.Inputs(recording), recording.Rate, _ => { });
        RecordingPlayer.Play(recording, decoder.Windows);
        return decoder.Screening!.Value;
    }
}
