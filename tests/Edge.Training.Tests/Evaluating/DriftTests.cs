using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;

namespace Edge.Training.Tests.Evaluating;

/// <summary>Recordings of one class each, in files that state no time.</summary>
public sealed class DriftTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("00001111", "", "time")]
    [InlineData("0011", "", "time")]
    [InlineData("00001111", "12345678", "time")]
    [InlineData("01010101", "15263748", "time")]
    [InlineData("000111000111", "", "time")]
    [InlineData("01010101", "", null)]
    [InlineData("01100110", "", null)]
    [InlineData("00001111", "13572468", null)]
    [InlineData("00001111", "12341234", null)]
    public void TheManifestGivesTheOrder(string labels, string runs, string? factor) =>
        Assert.Equal(factor, Evaluate(Separate(labels, runs)).Confound?.Factor);

    [Fact]
    public void AVerdictThatRestsOnRunNumbersSaysSo()
    {
        Assert.Contains(Verdict.Of(Evaluate(Separate("000111", "123123"))).Advice, advice => advice.Contains("order listed"));
        Assert.Empty(Verdict.Of(Evaluate(Separate("010101", "112233"))).Advice);
    }

    [SkippableTheory]
    [InlineData("")]
    [InlineData("12345678")]
    [InlineData("12341234")]
    public void OneRestCutIntoFilesNeverGetsAVerdict(string runs) =>
        Assert.All(Rests("00001111", runs, people: 16), evaluation => Assert.Equal("time", evaluation.Confound?.Factor));

    [SkippableTheory]
    [InlineData("01010101")]
    [InlineData("01100110")]
    [InlineData("00110011")]
    [InlineData("00111100")]
    public void OneRestSeldomGetsAVerdictInAnyOrder(string labels) =>
        Assert.InRange(Rests(labels, "", people: 40).Count(evaluation => evaluation.IsBetterThanChance), 0, 2);

    [SkippableFact]
    public void TasksThatTookTurnsFormNoStreakThoughListedByClass()
    {
        Study study = DatasetFile.Open(Repository.PublicData("mental-tasks")).Study("lda", new StudyOptions { Hop = 5 });

        Assert.Empty(RecordingOrder.Streaks(study.Set));
    }

    private static Evaluation Evaluate(Dataset data) =>
        new CrossValidation(data.Study("lda", new StudyOptions { Hop = 1 })).Run(new Work());

    private Evaluation[] Rests(string labels, string runs, int people) =>
        DatasetFile.Open(Repository.PublicData("depression")).Entries.ToArray().Evenly(people).Select(person =>
        {
            using Recording rest = person.Open();
            float[] values = new float[rest.Samples * rest.Channels.Count];
            rest.Read(0, values);
            float[][] parts = [.. values.Chunk(values.Length / labels.Length)];
            return Evaluate(Listed(labels, runs, part => new MemoryRecording("part", rest.Rate, [.. rest.Channels], parts[part], [])));
        }).ToArray();

    private Dataset Separate(string labels, string runs) => Listed(labels, runs, i => Synthetic.Task(0, i, labels[i] - '0').Open());

    /// <summary>Through a real manifest, since it numbers the runs that are not given.</summary>
    private Dataset Listed(string labels, string runs, Func<int, Recording> open)
    {
        IEnumerable<string> rows = labels.Select((label, i) => $"{_folder.Write($"{i}.csv", "")},s,{(runs == "" ? "" : runs[i])},c{label}");
        Dataset listed = DatasetFile.Open(_folder.Write("recordings.csv", $"file,subject,run,label\n{string.Join('\n', rows)}\n"));
        return listed with { Entries = [.. listed.Entries.Select((entry, i) => entry with { Open = () => open(i) })] };
    }
}
