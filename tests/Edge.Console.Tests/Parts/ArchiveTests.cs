using System.IO.Compression;
using System.Net;
using CsCheck;
using Edge.Console.Archives;
using Edge.Console.Input;
using Edge.Console.Studies;
using Edge.Core;

namespace Edge.Console.Tests.Parts;

public sealed class ArchiveTests : IDisposable
{
    private readonly SmallLibrary _field = new(), _office = new();
    private readonly byte[] _archive;

    public ArchiveTests()
    {
        _field.AddModel(_field.AddRun("P01", "control"), _field.AddRun("ПАЦИЕНТ-2", "patient"));
        _field.AddRun("P01", "control", run => run with { Excluded = true });
        new Roster(_field.Library).Correct("P01", new Correction(Note: "Tired"));
        _archive = _field.Export();
    }

    public void Dispose()
    {
        _field.Dispose();
        _office.Dispose();
    }

    [Fact]
    public void AStudyArrivesWholeAndASecondImportAddsNothingEvenAfterACorrection()
    {
        Assert.Equal(new ImportOutcome(_field.Study.Id, Recordings: 3, Models: 1, Known: 0), Import(_archive));
        Assert.Equal(Contents(_field), Contents(_office));

        new Roster(_office.Library).Correct("P01", new Correction("P99", "patient", Note: ""));
        string[] before = _office.Snapshot();
        Assert.Equal(new ImportOutcome(_field.Study.Id, Recordings: 0, Models: 0, Known: 4), Import(_archive, new(Take: [])));
        Assert.Equal(before, _office.Snapshot());

        static IEnumerable<string> Contents(SmallLibrary small) =>
            small.Snapshot().Select(line => line[small.Root.Length..]).Where(
                line => !line.StartsWith("/studies", StringComparison.Ordinal));
    }

    [Fact]
    public void OnlyGoodRunsAreAmongTheSubjectsUnderLabelsThatBidsAllows()
    {
        using var zip = new ZipArchive(new MemoryStream(_archive));
        string[] signals =
            [.. zip.Entries.Where(entry => entry.Name.EndsWith("_eeg.bdf", StringComparison.Ordinal)).Select(entry => entry.FullName)];

        Assert.Equal(2, signals.Length);
        const string Pattern = @"^[^/]+/(sub-[0-9A-Za-z]+)/ses-20260304/eeg/\1_ses-20260304_task-zeroback_run-1_eeg.bdf$";
        Assert.All(signals, path => Assert.Matches(Pattern, path));
    }

    [Fact]
    public void CodesThatLookAlikeGetLabelsOfTheirOwn()
    {
        Dictionary<string, string> labels = BidsSidecars.Labels(["P1", "P-1", "P_1", "Ж1", "Я1", "V-17"]);

        Assert.Equal(6, labels.Values.Distinct().Count());
        Assert.Equal(("P1", "V17"), (labels["P1"], labels["V-17"]));
    }

    [Fact]
    public void TwoDevicesPeopleWithOneCodeAreNeverPooledUnasked()
    {
        _office.AddRun("P01", "patient");

        Assert.Equal(HttpStatusCode.PreconditionRequired, Assert.Throws<RefusalException>(() => Import(_archive)).Status);
        Assert.Contains("'patient' here", Assert.Throws<RefusalException>(() => Import(_archive, new(SamePeople: true))).Message);
        Import(_archive, new(Suffix: "b"));

        Assert.Equal(["P01", "P01-B", "ПАЦИЕНТ-2"], _office.Library.Recordings.All.Select(run => run.Participant).Distinct().Order());
        Assert.Contains("P01-B", _office.Library.Models.All.Single().Source!.Participants);
        Assert.Equal(4, Import(_archive).Known);
    }

    [Fact]
    public void AnArchiveThatIsCutShortIsRefusedAndChangesNothing() =>
        Property.Check(Gen.Int[0, _archive.Length - 1], length => AssertRefused(_archive[..length], "cut short"), cases: 25);

    [Fact]
    public void AFlippedBitInARecordingIsRefused()
    {
        _archive[_archive.AsSpan().LastIndexOf("BIOSEMI"u8) + 2000] ^= 1;

        AssertRefused(_archive, "fails its checksum");
    }

    [Theory]
    [InlineData("../outside.txt")]
    [InlineData("/tmp/outside.txt")]
    [InlineData("STUDY/../../outside.txt")]
    [InlineData(@"STUDY/..\outside.txt")]
    [InlineData("beside/file.txt")]
    public void APathOutsideItsFolderIsRefused(string path) =>
        AssertRefused(Edited(zip => zip.CreateEntry(path.Replace("STUDY", _field.Study.Id))), "outside its folder");

    [Fact]
    public void AnArchiveThatUnpacksToFarMoreThanItsSizeIsRefused() => AssertRefused(
        Edited(zip =>
        {
            using Stream padding = zip.CreateEntry($"{_field.Study.Id}/padding").Open();
            padding.Write(new byte[32 << 20]);
        }),
        "too large");

    [Theory]
    [InlineData("\"format\": 2", "\"format\": 3", "newer Edge")]
    [InlineData("\"id\": \"2026", "\"id\": \"../2026", "damaged")]
    [InlineData("\"participant\": \"P01\"", "\"participant\": \"a,b\"", "is not a code")]
    [InlineData("\"back\": 0", "\"back\": 2", "the study's name")]
    [InlineData("\"file\": \"sub", "\"file\": \"../sub", "is missing")]
    [InlineData("\"recordings\": [", "\"recordings\": [null,", "damaged")]
    public void AnIndexThatWasTamperedWithIsRefused(string original, string replacement, string message) => AssertRefused(
        Edited(zip =>
        {
            ZipArchiveEntry entry = zip.Entries.Single(entry => entry.Name == "study.json");
            using Stream stream = entry.Open();
            string index = new StreamReader(stream).ReadToEnd();
            stream.SetLength(0);
            stream.Write(System.Text.Encoding.UTF8.GetBytes(index.Replace(original, replacement)));
        }),
        message);

    private byte[] Edited(Action<ZipArchive> edit)
    {
        using var bytes = new MemoryStream();
        bytes.Write(_archive);
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Update))
        {
            edit(zip);
        }

        return bytes.ToArray();
    }

    private void AssertRefused(byte[] archive, string message)
    {
        string[] before = _office.Snapshot();
        Assert.Contains(message, Assert.Throws<InputException>(() => Import(archive)).Message);
        Assert.Equal(before, _office.Snapshot());
    }

    private ImportOutcome Import(byte[] archive, PoolingAnswers? answers = null) => _office.Import(archive, answers);
}
