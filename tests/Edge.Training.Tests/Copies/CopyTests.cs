using Edge.Recordings;
using Edge.Training.Copies;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Copies;

public class CopyTests
{
    /// <summary>Each a way to store the same signal, and the second of it at which that copy starts.</summary>
    private static readonly Dictionary<string, (Func<Waves, Recording> Store, double Start)> Ways = new()
    {
        ["rounded to whole microvolts"] = (waves => waves.Record(change: MathF.Round), 0),
        ["in millivolts, upside down"] = (waves => waves.Record(change: value => -value / 1000), 0),
        ["with an offset"] = (waves => waves.Record(change: value => value + 40_000), 0),
        ["resampled to 100 Hz"] = (waves => waves.Record(rate: 100), 0),
        ["with its rate misread"] = (waves => waves.Record(statedRate: 250), 0),
        ["cropped to 6 s"] = (waves => waves.Record(from: 7.3, seconds: 6), 7.3),
        ["all at once"] = (waves => waves.Record(rate: 500, from: 3.217, seconds: 12, change: value => MathF.Round(value) * 1e-6f), 3.217),
    };

    public static TheoryData<string> WayNames => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(WayNames))]
    public void ACopyIsFoundAndLinedUp(string way)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var original = new Waves(seed);

            Copy[] copies = Assert.Single(Find(new Waves(100 + seed).Record(), original.Record(), Ways[way].Store(original)));

            Assert.Equal([1, 2], copies.Select(copy => copy.Recording));
            Assert.Equal(Ways[way].Start, copies[1].Shared(0) - copies[0].Shared(0), 0.005);
        }
    }

    [Fact]
    public void TwoCropsAreJoinedByTheRecordingThatHoldsBoth()
    {
        var waves = new Waves(1);

        Copy[] copies = Assert.Single(Find(waves.Record(from: 12, seconds: 8), waves.Record(seconds: 8), waves.Record()));

        Assert.Equal([12, 0, 0], copies.Select(copy => Math.Round(copy.Start - copies[2].Start, 2) + 0));
    }

    [Fact]
    public void ASharedRhythmOrResponseIsNoCopy()
    {
        Assert.Empty(Synthetic.Tasks(subjects: 4, seconds: 20, amplitude: 100).Study("lda").Copies);
        Assert.Empty(Synthetic.Stimuli(4, 30, 2, (_, t, channel) => 20 * channel * Synthetic.Bump(t, 0.3, 0.05)).Study("xdawn").Copies);
        Assert.Empty(Find(new Waves(1).Record(change: _ => 0), new Waves(2).Record(change: _ => 0)));
    }

    [Fact]
    public void AThousandRecordingsAreReadAboutOnceEach()
    {
        int opened = 0;
        var data = new Dataset("many", [.. Enumerable.Range(0, 1000).Select(i => new DatasetEntry($"{i}", $"{i}", "1", "1", "a", () =>
        {
            Interlocked.Increment(ref opened);
            return Synthetic.Record(6, i % 990, (_, _) => 0);
        }))]);
        var survey = new Survey(data, new Work());
        Survey counted = survey.Where(_ => true);
        foreach ((int i, Survey.Entry entry) in counted.Entries.Index())
        {
            counted.Entries[i] = entry with { Listed = data.Entries[i] };
        }

        opened = 0;
        Copy[][] copies = CopyFinder.Find(counted, Synthetic.Electrodes, new Work());

        Assert.Equal(Enumerable.Range(0, 10).Select(i => $"{i} {i + 990}"), copies.Select(Names));
        Assert.InRange(opened, 1000, 1030);
    }

    [SkippableFact]
    public void NoiseSavedInTwoFormatsGetsNoVerdict()
    {
        string folder = Repository.PublicData("cases/same-take-two-formats");
        string[] files = ["monday.gdf", "monday_raw.fif", "tuesday.gdf", "tuesday_raw.fif"];
        var data = new Dataset(folder, [.. files.Select((file, run) => DatasetFile.Open(Path.Combine(folder, file)).Entries[0] with
        {
            Name = file,
            Run = $"{run}",
        })]);

        Evaluation evaluation = new CrossValidation(data.Study("auto")).Run(new Work());

        Assert.Equal("copy", evaluation.Confound?.Factor);
        Assert.Contains("monday.gdf and monday_raw.fif hold the same samples. Leave one out.", Verdict.Of(evaluation).Advice);
        Assert.Contains("tuesday.gdf and tuesday_raw.fif hold the same samples. Leave one out.", Verdict.Of(evaluation).Advice);
    }

    [SkippableTheory]
    [InlineData("depression/with-copies.csv", 2)]
    [InlineData("depression", 0)]
    [InlineData("ssvep", 0)]
    [InlineData("flicker-keys", 0)]
    [InlineData("working-memory-cohort", 0)]
    public void PublicRecordingsHoldOnlyTheirKnownCopies(string name, int pairs)
    {
        var survey = new Survey(DatasetFile.Open(Repository.PublicData(name)), new Work());

        Assert.Equal(Enumerable.Repeat(2, pairs), CopyFinder.Find(survey, survey.Channels(null, []), new Work()).Select(set => set.Length));
    }

    [Fact]
    public void ACopyAmongThePeopleBorrowedFromIsFound()
    {
        const string Borrowing = """
            { "features": [{ "type": "log-power" }], "classifier": { "type": "borrowed", "classifier": { "type": "lda" } } }
            """;
        Dataset own = Synthetic.Tasks();
        Dataset twice = own with { Entries = [.. own.Entries, .. own.Entries.Select(entry => entry with { Subject = "twin" })] };

        Study study = twice.Study(Borrowing, new StudyOptions { Subject = "s0" });

        Assert.Equal("copy", new CrossValidation(study).Run(new Work()).Confound?.Factor);
    }

    private static string Names(Copy[] copies) => string.Join(' ', copies.Select(copy => copy.Entry.Listed.Name));

    private static Copy[][] Find(params Recording[] recordings)
    {
        var data = new Dataset("some", [.. recordings.Select((one, i) => new DatasetEntry($"{i}", "s", "1", $"{i}", "a", () => one))]);
        return CopyFinder.Find(new Survey(data, new Work()), Synthetic.Electrodes, new Work());
    }

    /// <summary>Noise as a sum of sines below 30 Hz, so that it can be sampled at any rate with no resampler.</summary>
    private sealed class Waves(int seed)
    {
        public MemoryRecording Record(
            double rate = 256, double from = 0, double seconds = 20, Func<float, float>? change = null, double? statedRate = null)
        {
            var random = new Random(seed);
            int width = Synthetic.Electrodes.Length;
            float[] values = new float[(int)(seconds * rate) * width];
            for (int wave = 0; wave < 60 * width; wave++)
            {
                double hertz = 1 + (29 * random.NextDouble());
                double phase = random.NextDouble();
                for (int at = wave % width; at < values.Length; at += width)
                {
                    values[at] += (float)(6 / Math.Sqrt(hertz) * double.SinPi(2 * ((hertz * (from + (at / width / rate))) + phase)));
                }
            }

            Channel[] channels = [.. Synthetic.Electrodes.Select(name => new Channel(name))];
            return new MemoryRecording("synthetic", statedRate ?? rate, channels, values.Select(change ?? (one => one)).ToArray(), []);
        }
    }
}
