using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;
using CsCheck;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Recordings;
using Edge.Recordings.Edf;
using Edge.Recordings.Formats;

namespace Edge.Console.Tests.Parts;

/// <summary>What other programs make of a study's BIDS folder.</summary>
public sealed class ExportTests : IDisposable
{
    private const int Rate = 250;

    private readonly SmallLibrary _small = new();
    private readonly TempFolder _folder = new();

    public void Dispose()
    {
        _small.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void AfterADropoutMneFindsEachEventAtItsOwnSamples()
    {
        string path = _small.Library.Recordings.FileOf(_small.AddRun("P1", "control").Id);
        File.Delete(path);
        Write(path, [(500, 300), (700, 0)]);
        Assert.Equal("BDF+D", VariantOf(path));

        string root = Unpack();
        var python = new ProcessStartInfo("/usr/bin/python3", [Repository.PathOf("tests/reference/mne_dropout.py"), root]);
        JsonElement read = Programs.Run(python).Succeeded().Json;

        // Each sample holds its own index, so the second event, at 800, must lie on the value 800.
        Assert.Equal(["0", "800"], read.Texts("valuesAtEvents"));
        Assert.Equal(["2.0 to 3.2"], read.Texts("badRows"));
        Assert.Equal(("continuous", 6), (read.Text("type"), read.Number("seconds")));
    }

    [Fact]
    public void AContinuousCopyHasTheSameSamplesGapsAndEvents()
    {
        int cases = 0;
        Property.Check(Gen.Select(Gen.Int[1, 400], Gen.Int[0, 900]).Array[1, 5], stretches =>
        {
            int number = Interlocked.Increment(ref cases);
            string original = _folder.PathOf($"{number}.bdf"), copy = _folder.PathOf($"{number}-copy.bdf");
            Write(original, stretches);
            using (var source = new ContinuousBdf(original))
            using (FileStream file = File.Create(copy))
            {
                source.CopyTo(file);
            }

            Assert.Equal("BDF+C", VariantOf(copy));
            Assert.Equal(Contents(original), Contents(copy));
        }, cases: 40);
    }

    [Fact]
    public void APauseOfHoursIsNotFilled()
    {
        Write(_folder.PathOf("long.bdf"), [(250, 2 * 3600 * Rate), (250, 0)]);

        using var file = new ContinuousBdf(_folder.PathOf("long.bdf"));

        Assert.False(file.IsContinuous);
    }

    [Fact]
    public void DetailsAreInTheParticipantsTableAndScreeningSessionsAreNotTrainedOn()
    {
        ModelEntry model = _small.AddModel(_small.AddRun("P1", "control"), _small.AddRun("P2", "patient"));
        _small.AddResult(_small.AddRun("P2"), model);
        _small.Roster.Correct("P1", new Correction { Age = "34,5", Sex = "F", Site = "=North", Consent = "written" });

        string root = Unpack();
        string described = Programs.Trainer("inspect", root, "--label-column", "group", "--json").Succeeded().Output;

        Assert.Equal(
            [
                "participant_id\tcode\tgroup\tnote\tage\tsex\tsite\tconsent",
                "sub-P1\tP1\tcontrol\tn/a\t34.5\tfemale\t'=North\twritten",
                "sub-P2\tP2\tpatient\tn/a\tn/a\tn/a\tn/a\tn/a",
            ],
            File.ReadAllLines($"{root}/participants.tsv"));
        Assert.Single(Directory.GetFiles(root, "*acq-screening*.bdf", SearchOption.AllDirectories));
        Assert.Contains("Left out 1 of the recordings", described);
        Assert.DoesNotContain("acq-screening", described);
    }

    /// <summary>Each stretch starts with a marker, and each sample is its own index.</summary>
    private static void Write(string path, (int Samples, int Lost)[] stretches)
    {
        using var writer = BdfWriter.Create(path, Rate, [new BdfChannel(new Channel("Pz", ChannelKind.Eeg), 1 << 23)]);
        foreach (var (samples, lost) in stretches)
        {
            writer.Annotate((double)writer.Position / Rate, 0, "target");
            writer.Write([.. Enumerable.Range((int)writer.Position, samples)]);
            writer.Skip(lost);
        }
    }

    private static string VariantOf(string path) => System.Text.Encoding.ASCII.GetString(File.ReadAllBytes(path), EdfHeader.ReservedAt, 5);

    private static string Contents(string path)
    {
        using Recording recording = RecordingFile.Open(path);
        float[] samples = new float[recording.Samples];
        recording.Read(0, samples);
        var segments = recording.Segments.Select(segment => (segment.Onset, segment.Length));
        return string.Join(' ', [.. samples, .. segments, .. recording.Events.Cast<object>()]);
    }

    private string Unpack()
    {
        ZipFile.ExtractToDirectory(new MemoryStream(_small.Export()), _folder.Root);
        return _folder.PathOf(_small.Study.Id);
    }
}
