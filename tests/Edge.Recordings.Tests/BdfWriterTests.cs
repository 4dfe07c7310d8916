using Edge.Core;
using Edge.Recordings.Edf;
using Edge.Recordings.Formats;

namespace Edge.Recordings.Tests;

public sealed class BdfWriterTests : IDisposable
{
    private static readonly int[] Gains = [1, 2, 4, 6, 8, 12, 24];
    private static readonly BdfChannel[] One = [Ads1299Channel.Of("C3", 24)];

    private readonly TempFolder _folder = new();

    private string Path => _folder.PathOf("run.bdf");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void CodesComeBackBitForBitAsTheDriverScalesThem()
    {
        var random = new Random(1);
        int[] codes = [.. Enumerable.Range(0, 700 * 7).Select(i => i < 7 ? -8388608 : i < 14 ? 8388607 : random.Next(-8388608, 8388608))];
        using (var writer = BdfWriter.Create(Path, 250, [.. Gains.Select(gain => Ads1299Channel.Of($"E{gain}", gain))]))
        {
            writer.Write(codes);
        }

        using Recording recording = RecordingFile.Open(Path);
        Assert.Equal(codes.Select((code, i) => (float)(code * 4_500_000.0 / (Gains[i % 7] * 8388608.0))), recording.All());
        Assert.Equal(Gains.Select(gain => 4_500_000.0 / gain), recording.Channels.Select(channel => channel.Rail));
        Assert.Equal(("BDF+C", "700@0"), (recording.Format, recording.SegmentText()));
        Assert.Empty(recording.Events);
    }

    [Theory]
    [InlineData(250, 3)]
    [InlineData(250, 400)]
    [InlineData(125, 60)]
    [InlineData(173.61, 200)]
    [InlineData(16_000, 9000)]
    public void NoPatternOfGapsInventsOrLosesASample(double rate, int longestRun)
    {
        var random = new Random(longestRun);
        List<long> written = [];
        using (var writer = BdfWriter.Create(Path, rate, [new BdfChannel(new Channel("C3"), 1 << 23)]))
        {
            for (int run = 0; run < 60_000 / (longestRun + 100); run++)
            {
                writer.Skip(random.Next(longestRun));
                for (int count = random.Next(longestRun); count > 0; count--)
                {
                    written.Add(writer.Position);
                    writer.Write([(int)writer.Position]);
                }
            }
        }

        using Recording recording = RecordingFile.Open(Path);
        Assert.Equal(rate, recording.Rate, 1e-5);
        Assert.Equal(written, recording.All().Select(value => (long)value));
        Assert.Equal(
            written,
            recording.Segments.SelectMany(s => Enumerable.Range((int)Math.Round(s.Onset * rate), (int)s.Length)).Select(at => (long)at));
        Assert.Equal(1 + written.Zip(written.Skip(1)).Count(pair => pair.Second != pair.First + 1), recording.Segments.Count);
    }

    [Fact]
    public void ABurstOfAnnotationsQueuesIntoLaterRecords()
    {
        Marker[] burst = [.. Enumerable.Range(0, 500).Select(i => new Marker(i / 250.0, i % 2 * 1.5, $"decision:größe {i}"))];
        using (var writer = BdfWriter.Create(Path, 250, One))
        {
            Assert.All(burst, marker => Assert.True(writer.Annotate(marker.Onset, marker.Duration, marker.Label)));
            writer.Write(new int[600]);
        }

        using Recording recording = RecordingFile.Open(Path);
        Assert.Equal(burst, recording.Events);
        Assert.Equal("600@0", recording.SegmentText());
    }

    [Fact]
    public void ALabelCannotForgeAnnotationsOrOverflowARecord()
    {
        using (var writer = BdfWriter.Create(Path, 250, One))
        {
            writer.Annotate(0, 0, "a\u0014\0+9\u0014b");
            writer.Annotate(0.1, 0, new string('é', 5000));
            writer.Annotate(0.2, 0.1, "BAD_ACQ_SKIP");
            writer.Write(new int[250]);
        }

        using Recording recording = RecordingFile.Open(Path);
        Assert.Equal("a  +9 b", recording.Events[0].Label);
        Assert.Matches("^é{200,}$", recording.Events[1].Label);
        Assert.Equal(("BAD_acq_skip", "250@0"), (recording.Events[2].Label, recording.SegmentText()));
    }

    [Fact]
    public void NothingIsAllocatedAfterOpening()
    {
        using var writer = BdfWriter.Create(Path, 250, One);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 2000; i++)
        {
            writer.Write([i]);
            writer.Skip(i % 500 == 499 ? 1000 : i % 7 / 6);
            writer.Annotate(i / 250.0, 0.2, i % 20 == 0 ? "größe" : "");
        }

        writer.Sync();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void TheFileIsValidAtEveryMomentAndLacksLessThanASecond()
    {
        using var writer = BdfWriter.Create(Path, 250, One);
        writer.Write(new int[200]);
        for (int step = 0; step < 10; step++)
        {
            writer.Write(new int[77]);
            using Recording meanwhile = RecordingFile.Open(Path);
            Assert.InRange(writer.Position - meanwhile.Samples, 0, 124);
            Assert.Empty(meanwhile.Warnings);
        }
    }

    [Fact]
    public void AFullDiskLeavesTheWholeRecordsAndOneClearError()
    {
        byte[] disk = new byte[5000];
        using var stream = new FullDisk(disk);
        using var writer = new BdfWriter(stream, Path, 250, One, null, BdfWriter.DefaultAnnotationBytes);

        Assert.Contains("free space", Assert.Throws<InputException>(() => writer.Write(new int[5000])).Message, StringComparison.Ordinal);
        writer.Write(new int[5000]);
        using Recording recording = _folder.Open(disk[..(int)stream.Length]);
        Assert.Equal("500@0", recording.SegmentText());
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void AnExistingFileIsNeverOverwritten()
    {
        File.WriteAllText(Path, "precious");

        Assert.Throws<InputException>(() => BdfWriter.Create(Path, 250, One));
        Assert.Equal("precious", File.ReadAllText(Path));
    }

    [Fact]
    public void BdfIsNotWrittenUnderTheNameOfAnotherFormat()
    {
        InputException refusal = Assert.Throws<InputException>(() => BdfWriter.Create(_folder.PathOf("x.CSV"), 250, One));

        Assert.Contains("End it in .bdf", refusal.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    /// <summary>Takes what fits of a write, then fails.</summary>
    private sealed class FullDisk(byte[] disk) : MemoryStream(disk)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            int room = (int)Math.Min(count, Capacity - Position);
            base.Write(buffer, offset, room);
            if (room < count)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
