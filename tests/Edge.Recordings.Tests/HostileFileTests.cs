using System.IO.Compression;
using System.Text;
using Edge.Core;
using Edge.Recordings.Edf;
using Edge.Recordings.Formats;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

public sealed class HostileFileTests : IDisposable
{
    private const long MemoryBound = 64 << 20;

    // A longer search: EDGE_MUTATIONS=20000.
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("EDGE_MUTATIONS"), out int rounds) ? rounds : 300;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("run.edf")]
    [InlineData("own.bdf")]
    [InlineData("run.csv")]
    [InlineData("rows.csv")]
    [InlineData("run.csv.gz")]
    [InlineData("openbci.txt")]
    [InlineData("brainflow.txt")]
    [InlineData("sd.txt")]
    [InlineData("frames.txt")]
    [InlineData("run.xdf")]
    [InlineData("run.vhdr")]
    [InlineData("run.vmrk")]
    [InlineData("described.mat")]
    [InlineData("several.mat")]
    [InlineData("continuous.set")]
    [InlineData("described-7.3.mat")]
    [InlineData("continuous-7.3.set")]
    [InlineData("marked_raw.fif")]
    [InlineData("paused_raw.fif")]
    [InlineData("plain-eve.fif")]
    [InlineData("first.gdf")]
    [InlineData("second.gdf")]
    [InlineData("events.tsv")]
    [InlineData("run.dat")]
    [InlineData("arrays/version3.npy")]
    [InlineData("arrays/ganglion.npy")]
    [InlineData("arrays/one-hot.npz")]
    [InlineData("arrays/openpyxl.xlsx")]
    [InlineData("arrays/cut-epo.fif")]
    public void EveryMutationEndsInARecordingOrAClearError(string name)
    {
        byte[] original = Original(name);
        name = Path.GetFileName(name);
        bool holdsEvents = name is "events.tsv" or "plain-eve.fif";
        string path = holdsEvents ? _folder.Write("run.csv", SampleFiles.Csv(name == "plain-eve.fif" ? 1500 : 300)) : _folder.PathOf(name);
        var options = new ReadOptions
        {
            Rate = name is "sd.txt" or "frames.txt" or "several.mat" or "version3.npy" ? 250 : null,
            AdcGain = name is "sd.txt" or "frames.txt" ? 24 : null,
            Variable = name == "several.mat" ? "trials" : null,
            EventsFile = holdsEvents ? _folder.PathOf(name) : null,
        };
        _folder.Write("run.vhdr", Original("run.vhdr"));
        _folder.Write("run.vmrk", SampleFiles.Markers);
        _folder.Write("run.eeg", new byte[240]);
        int opened = 0;
        for (int seed = 0; seed < Rounds; seed++)
        {
            _folder.Write(name, Mutations.Apply(original, seed));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? failure = Record.Exception(() => CheckContract(path, options));
            Assert.True(failure is null or InputException, $"Seed {seed}: {failure}");

            // The HDF5 library reserves what a damaged structure claims before it finds the file too short. Edge checks only the values.
            bool isLibrarysRefusal = failure is InputException && name.Contains("7.3", StringComparison.Ordinal);
            long taken = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(taken < MemoryBound || isLibrarysRefusal, $"Seed {seed} took too much memory.");
            opened += failure is null ? 1 : 0;
        }

        Assert.NotEqual(0, opened);
    }

    [Fact]
    public void HeadersThatClaimGigabytesAreRefusedBeforeAnythingIsAllocated()
    {
        byte[] edf = SampleFiles.Edf([("C3", "uV", 100)], 1), matlab = Original("several.mat");
        "99999999"u8.CopyTo(edf.AsSpan(256 + 216));
        BitConverter.GetBytes(2_000_000_000).CopyTo(matlab, 128 + 36);
        string header = SampleFiles.BrainVisionHeader("BINARY", "MULTIPLEXED").Replace("Channels=2", "Channels=2\nDataPoints=9000000000");

        AssertRefusedWithin(1 << 20, "no whole data record", edf);
        AssertRefusedWithin(1 << 20, "claims 6,000,000,000 values", matlab);
        AssertRefusedWithin(1 << 20, "over the limit", Encoding.UTF8.GetBytes(header));
    }

    [Theory]
    [InlineData("second.gdf", 236, "FFFFFFFFFF000000", "over the limit of 268,435,456")]
    [InlineData("second.gdf", 252, "FFFF", "from 1 to 1024")]
    [InlineData("first.gdf", 256 + (3 * 216), "FFFFFF7F", "up to 256 MB")]
    [InlineData("first.gdf", 1024 + 1800 + 4, "FFFFFF7F", "more than 2,000,000 events")]
    [InlineData("marked_raw.fif", 36 + 8, "7FFFFFFF", "over the limit of 256 MB")]
    [InlineData("marked_raw.fif", 36 + 8, "0FFFFFFF", "no continuous EEG")]
    public void OversizedClaimsInLabFormatsAreRefusedAtOnce(string name, int at, string claim, string message)
    {
        byte[] file = Original(name);
        Convert.FromHexString(claim).CopyTo(file, at);
        AssertRefusedWithin(1 << 20, message, file);
    }

    [Fact]
    public void AnHdf5MatrixThatClaimsGigabytesIsRefusedAtOnce()
    {
        byte[] file = Original("described-7.3.mat");
        byte[] dimensions = [.. BitConverter.GetBytes(3L), .. BitConverter.GetBytes(60L)];
        BitConverter.GetBytes(100_000_000L).CopyTo(file, file.AsSpan().IndexOf(dimensions) + 8);
        AssertRefusedWithin(4 << 20, "over the limit of 1 GB", file);
    }

    [Fact]
    public void CompressedFilesThatSwellAreRefusedEarly()
    {
        byte[] member = TableTests.Gzip(Encoding.UTF8.GetBytes(new string('\n', 4 << 20)));
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            zlib.Write([14, 0, 0, 0, .. BitConverter.GetBytes(900_000_000), .. new byte[1 << 20]]);
        }

        byte[] variable = packed.ToArray();
        AssertRefusedWithin(
            1 << 20, "unpacks to over",
                [.. Original("several.mat")[..128], 15, 0, 0, 0, .. BitConverter.GetBytes(variable.Length), .. variable]);
        AssertRefusedWithin(MemoryBound, "unpacks to over", [.. Enumerable.Repeat(member, 1000).SelectMany(bytes => bytes)]);
    }

    [Fact]
    public void AFifFileOverTheLimitIsRefusedFromTheSizesOfItsTags()
    {
        // Its first buffer becomes 200 of 6 MB each, which take no room on disk while they stay unwritten.
        const int Buffer = 300, Size = 5 * 4 * 300_000;
        byte[] original = Original("marked_raw.fif");
        byte[] tag = [.. ((int[])[Buffer, 4, Size, 0]).SelectMany(field => Enumerable.Reverse(BitConverter.GetBytes(field)))];
        string path = _folder.Write("large.fif", original[..original.AsSpan().IndexOf(tag.AsSpan(0, 8))]);
        using (var file = new FileStream(path, FileMode.Append))
        {
            for (int i = 0; i < 200; i++)
            {
                file.Write(tag);
                file.Position += Size;
            }
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused("over the limit of 268,435,456", () => RecordingFile.Open(path));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void ArraysAndWorkbooksOverTheirLimitsAreRefusedAtOnce()
    {
        string array = Encoding.Latin1.GetString(Original("arrays/half.npy"));
        AssertRefusedWithin(1 << 20, "over the limit of 1 GB", Encoding.Latin1.GetBytes(array.Replace("80), }       ", "800000000), }")));
        AssertRefusedWithin(1 << 20, "claims 5,400 bytes", Encoding.Latin1.GetBytes(array.Replace("80), } ", "900), }")));
        AssertRefusedWithin(1 << 20, "unpacks to over", Rewritten("arrays/one-hot.npz", "data.npy", _ => new string('0', 40 << 20)));
        AssertRefusedWithin(8 << 20, "the limit for a workbook", Rewritten(
            "arrays/log.xlsx",
            "xl/worksheets/sheet1.xml",
            sheet => sheet.Replace("r=\"2\"", "r=\"999999\"").Replace("r=\"B2", "r=\"XFD999999")));
    }

    private byte[] Rewritten(string name, string entry, Func<string, string> change)
    {
        string path = _folder.Write("changed.zip", Original(name));
        using (ZipArchive archive = ZipFile.Open(path, ZipArchiveMode.Update))
        {
            using var text = new StreamReader(archive.GetEntry(entry)!.Open());
            string changed = change(text.ReadToEnd());
            text.Close();
            archive.GetEntry(entry)!.Delete();
            using var writer = new StreamWriter(archive.CreateEntry(entry).Open());
            writer.Write(changed);
        }

        return File.ReadAllBytes(path);
    }

    private static void CheckContract(string path, ReadOptions options)
    {
        using Recording recording = RecordingFile.Open(path, options);
        Assert.True(recording.Samples > 0 && recording.All().All(float.IsFinite), "The samples must be finite.");
        Assert.Equal(recording.Events.OrderBy(marker => marker.Onset), recording.Events);
        foreach ((Segment before, Segment after) in recording.Segments.Zip(recording.Segments.Skip(1)))
        {
            Assert.Equal(before.Start + before.Length, after.Start);
            Assert.True(after.Onset >= before.Onset + ((before.Length - 0.01) / recording.Rate), "Segments must not overlap.");
        }
    }

    private void AssertRefusedWithin(long bytes, string message, byte[] file)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(message, () => _folder.Open(file));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, bytes);
    }

    private byte[] Original(string name) => name switch
    {
        "run.edf" => SampleFiles.Edf([("C3", "uV", 50), ("Status", "", 25)], 3, "EDF+D", "+0||\0+0.5\u00151|a|", "+1||", "+5||"),
        "own.bdf" => OwnBdf(),
        "run.csv.gz" => TableTests.Gzip(Original("run.csv")),
        "run.xdf" => SampleFiles.Xdf(),
        "run.dat" => Bci2000Tests.Sample(),
        _ when File.Exists(Fixture(name)) => File.ReadAllBytes(Fixture(name)),
        _ => Encoding.UTF8.GetBytes(name switch
        {
            "run.csv" => SampleFiles.Csv(40),
            "rows.csv" => Lines(
                3,
                c => (c == 0 ? "time," : $"C{c},")
                    + string.Join(',', Enumerable.Range(0, 40).Select(i => c == 0 ? i / 100.0 : Value(c, i)))),
            "openbci.txt" => SampleFiles.OpenBci(Enumerable.Range(240, 40)),
            "brainflow.txt" => SampleFiles.BrainFlow(8, 9, 250)[..3000],
            "sd.txt" => SampleFiles.SdLog(),
            "frames.txt" => SampleFiles.FrameLists(),
            "run.vhdr" => SampleFiles.BrainVisionHeader("BINARY", "VECTORIZED"),
            "run.vmrk" => SampleFiles.Markers,
            _ => "onset\tduration\ttrial_type\n" + Lines(20, i => $"{i / 10.0}\t0.1\t\"a b\""),
        }),
    };

    private byte[] OwnBdf()
    {
        using (var writer = BdfWriter.Create(_folder.PathOf("source.bdf"), 100, [Ads1299Channel.Of("C3", 24)], annotationBytes: 0))
        {
            for (int i = 0; i < 12; i++)
            {
                writer.Write([i, 500, -500]);
                writer.Skip(i * i);
            }
        }

        return File.ReadAllBytes(_folder.PathOf("source.bdf"));
    }
}
