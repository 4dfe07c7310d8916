using Edge.Core.Models;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Evaluating;

/// <summary>In each dataset the classes are told apart perfectly. What differs is whether that proves anything.</summary>
public class ConfoundTests
{
    [Fact]
    public void OneRecordingOfEachClassGetsNoVerdictAndItsModelStoresNoScore()
    {
        var trained = TrainedModel.Train(Synthetic.Tasks(runs: 1, seconds: 30).Study("lda"), new Work());
        var verdict = Verdict.Of(trained.Evaluation!);

        Assert.InRange(trained.Evaluation!.BalancedAccuracy, 0.95, 1);
        Assert.Equal(VerdictKind.Confounded, verdict.Result.Verdict);
        Assert.Contains("recognise the recording", verdict.Detail);
        Assert.DoesNotContain("%", verdict.ToString());
        Assert.StartsWith("Record each class", Assert.Single(verdict.Advice));
        Assert.Equal(("", 0f), (trained.Model.Provenance.Split, trained.Model.Provenance.BalancedAccuracy));
    }

    [Theory]
    [InlineData("01", "time")]
    [InlineData("000111", "time")]
    [InlineData("010101", null)]
    public void CuesMustTakeTurns(string cues, string? factor)
    {
        Marker[] events = [.. cues.Select((cue, i) => new Marker(12 * i, 12, $"task{cue}"))];
        var entry = new DatasetEntry("cues", "s", "1", "1", null, () => Synthetic.Record(12 * cues.Length, 1, Rhythm, events));

        AssertFinds(factor, new Dataset("cues", [entry]));

        double Rhythm(double t, int channel) => channel == cues[(int)(t / 12)] - '0' ? 12 * Math.Sin(2 * Math.PI * 6 * t) : 0;
    }

    [Fact]
    public void SessionsOfOneClassEachMustBeHeldOutWhole()
    {
        AssertFinds("session", Tasks(entry => entry with { Session = entry.Label! }));
        Dataset twoEach = Tasks(entry => entry with { Session = $"{entry.Label}-{(entry.Run[0] - '0') / 3}" }, runs: 6);
        AssertFinds(null, twoEach, SplitKind.Session);
    }

    [Theory]
    [InlineData("day")]
    [InlineData("rate")]
    [InlineData("device")]
    [InlineData("bad-signal")]
    public void WhatElseSetsAClassApartIsNamed(string factor)
    {
        AssertFinds(factor, Tasks(entry => Changed(entry, entry.Label == "task1" ? factor : "")));
        AssertFinds(factor, Cohort(person => person % 2 == 1 ? factor : ""));
    }

    [Fact]
    public void TwoRatesAreHarmlessWhenBothGroupsHaveBoth() => AssertFinds(null, Cohort(person => person < 4 ? "rate" : ""));

    [Fact]
    public void ARecordingListedTwiceIsFound() =>
        AssertFinds("copy", Tasks(entry => entry with { Open = Synthetic.Task(0, 0, entry.Label![^1] - '0').Open }));

    [Fact]
    public void OnePersonListedTwiceAmongManyIsNamed()
    {
        Dataset cohort = Synthetic.Cohort(12);
        cohort = cohort with { Entries = [.. cohort.Entries, cohort.Entries[0] with { Name = "again", Subject = "twin" }] };

        var verdict = Verdict.Of(new CrossValidation(cohort.Study("lda")).Run(new Work()));

        Assert.Contains("s0-0-0 and again hold the same samples. Leave one out.", verdict.Advice);
    }

    [Fact]
    public void ClassesRecordedOneAfterTheOtherGetNoVerdictOrOnNewPeopleAWarning()
    {
        AssertFinds("time", Timed(1, (label, run) => (10 * label) + run));
        Assert.Empty(Advice(Timed(1, (label, run) => (10 * run) + label), SplitKind.Run));
        Assert.Contains(Advice(Timed(6, (label, run) => (10 * label) + run), SplitKind.Subject), advice => advice.Contains("drift"));

        static Dataset Timed(int people, Func<int, int, int> minute) => new(
            "tasks",
            [.. Synthetic.Tasks(people).Entries.Select(entry => Changed(entry, "", minute(entry.Label![^1] - '0', entry.Run[0] - '0')))]);
    }

    [Theory]
    [InlineData("age", "61 30 70 25 58 33 66 28", "age")]
    [InlineData("age", "61 30 25 70 58 33 28 66", null)]
    [InlineData("age", "89+ 20-25 70 n/a 58 33 66 28", "age")]
    [InlineData("sex", "F m female Male f M F m", "sex")]
    [InlineData("sex", "f f m m f f m m", null)]
    [InlineData("site", "Lima Cusco lima Cusco Lima Cusco Lima Cusco", "site")]
    [InlineData("site", "Lima Lima Lima Lima Cusco Cusco Cusco Cusco", null)]
    [InlineData("condition", "open closed open closed open closed open closed", "condition")]
    public void TheManifestsColumnsAreChecked(string column, string values, string? factor) =>
        AssertFinds(factor, CohortWith(column, values.Split(' ')));

    [Fact]
    public void AnImbalanceThatTheScoreBeatsIsStillNamed()
    {
        // Seven in ten of the first group, and three in ten of the second.
        string[] sexes = [.. Enumerable.Range(0, 40).Select(person => person / 2 % 10 < (person % 2 == 0 ? 7 : 3) ? "f" : "m")];

        Assert.StartsWith("Guessing from sex alone gets 70 %", Assert.Single(Advice(CohortWith("sex", sexes), SplitKind.Subject)));
    }

    /// <summary>By SciPy's spectra, 27 of its 29 patients and 4 of its 25 controls have the filter.</summary>
    [SkippableFact]
    public void AFilterThatGoesWithTheGroupIsWarnedOf()
    {
        Study study = DatasetFile.Open(Repository.PublicData("depression")).Study("lda", new StudyOptions { Hop = 10 });
        Evaluation evaluation = new CrossValidation(study).Run(new Work());

        (Confound suspect, double score) = Assert.Single(evaluation.Suspects);
        Assert.Equal("filtering", suspect.Factor);
        Assert.Equal(((27.0 / 29) + (21.0 / 25)) / 2, score, 1e-9);
        Assert.Contains(Verdict.Of(evaluation).Advice, advice => advice.StartsWith("Guessing from filtering alone gets 89 %"));
    }

    private static string[] Advice(Dataset data, SplitKind split) =>
        Verdict.Of(new CrossValidation(data.Study("lda"), split).Run(new Work())).Advice;

    private static Dataset CohortWith(string column, string[] values)
    {
        using var folder = new TempFolder();
        IReadOnlyList<DatasetEntry> people = Synthetic.Cohort(values.Length).Entries;
        IEnumerable<string> rows = people.Select((one, i) => $"{folder.Write($"{i}.csv", "")},{one.Subject},{one.Label},{values[i]}\n");
        Dataset listed = DatasetFile.Open(folder.Write("recordings.csv", $"file,subject,label,{column}\n{string.Concat(rows)}"));
        return listed with { Entries = [.. listed.Entries.Select((entry, i) => entry with { Open = people[i].Open })] };
    }

    private static void AssertFinds(string? factor, Dataset data, SplitKind? split = null)
    {
        Evaluation evaluation = new CrossValidation(data.Study("lda"), split).Run(new Work());
        Assert.Equal(factor, evaluation.Confound?.Factor);
        Assert.Equal(factor is null, evaluation.IsBetterThanChance);
    }

    private static Dataset Tasks(Func<DatasetEntry, DatasetEntry> change, int runs = 3) =>
        new("tasks", [.. Synthetic.Tasks(runs: runs).Entries.Select(change)]);

    private static Dataset Cohort(Func<int, string> difference) =>
        new("cohort", [.. Synthetic.Cohort(8).Entries.Select((entry, person) => Changed(entry, difference(person)))]);

    private static DatasetEntry Changed(DatasetEntry entry, string difference, int minute = 0) => entry with
    {
        Open = () =>
        {
            using Recording source = entry.Open();
            float[] values = new float[source.Samples * source.Channels.Count];
            source.Read(0, values);
            Marker[] events = difference == "bad-signal" ? [new Marker(0, 100, "BAD_movement")] : [];
            return new MemoryRecording("synthetic", difference == "rate" ? 160 : source.Rate, [.. source.Channels], values, events)
            {
                Format = difference == "device" ? "BDF" : "EDF",
                StartTime = new DateTime(2020, 1, difference == "day" ? 2 : 1, 9, minute, 0),
            };
        },
    };
}
