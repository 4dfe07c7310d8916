using Edge.Recordings.Formats;

namespace Edge.Recordings.Tests;

/// <summary>The public files that MNE does not read, checked against each other and against their descriptions.</summary>
public sealed class PublicFileTests
{
    [SkippableFact]
    public void TheThreeOpenBciLayoutsAgree()
    {
        Recording[] layouts =
        [
            .. Directory.GetFiles(Repository.PublicData("formats/openbci-gui-samples"), "OpenBCI*")
                .Select(file => RecordingFile.Open(file)),
        ];

        Assert.Equal(3, layouts.Length);
        Assert.All(layouts, layout =>
        {
            Assert.Equal((250, 8, "22490@0", 61_379.36f), (layout.Rate, layout.Channels.Count, layout.SegmentText(), layout.All()[0]));
            Assert.True(layouts[0].All().SequenceEqual(layout.All()));
        });
    }

    [SkippableTheory]
    [InlineData("bv_txt_bin_vector.vhdr", 0)]
    [InlineData("bv_txt_txt_multi.vhdr", 0.002)]
    [InlineData("bv_txt_bin_multi.set", 0)]
    [InlineData("bv_txt_bin_multi3.set", 0)]
    public void TheEeguanaCopiesAgree(string copy, double tolerance)
    {
        using Recording first = Open("formats/eeguana/bv_export_bv_txt_bin_multi.vhdr"), other = Open($"formats/eeguana/bv_export_{copy}");

        Assert.Equal(first.Channels, other.Channels);
        Assert.Equal(first.Events.Skip(1), other.Events.Skip(1));
        Assert.Equal(first.All(), other.All(), (a, b) => Math.Abs(a - b) <= tolerance);
    }

    [SkippableTheory]
    [InlineData("faces-houses", 1174)]
    [InlineData("oddball", 2127)]
    public void MuseFilesHaveTheirRateEveryMarkerAndNoFalseGap(string folder, int markers)
    {
        Recording[] runs = [.. Directory.GetFiles(Repository.PublicData(folder), "session*").Select(file => RecordingFile.Open(file))];

        Assert.Equal(markers, runs.Sum(run => run.Events.Count));
        Assert.All(runs, run => Assert.Equal(
            (256, 1, 0, ChannelKind.Other), (
                run.Rate, run.Segments.Count, run.Warnings.Count, run.Channels.Single(c => c.Name == "Right AUX").Kind)));
    }

    [SkippableTheory]
    [InlineData("openbci-processing-2014/SDconverted-2014-10-22_16-27-06.txt", 8, 3471, 84_022.69f)]
    [InlineData("openbci-processing-2014/SDconverted-2014-10-22_17-39-29.txt", 8, 3471, -5758.949f)]
    [InlineData("pieeg/eeg_data_3.txt", 8, 19_250, 0x01F73F * 4_500_000.0 / 8_388_608)]
    [InlineData("keirn-aunon/EEG_example.dat", 7, 2500, 1.3448f)]
    public void FilesWithoutARateOpenOnceItIsGiven(string file, int channels, int samples, float first)
    {
        Synthetic.AssertRefused("--rate", () => Open($"formats/{file}"));
        using Recording recording = Open($"formats/{file}", new() { Rate = 250, AdcGain = file.Contains("pieeg") ? 1 : null });

        Assert.Equal((channels, $"{samples}@0", first), (recording.Channels.Count, recording.SegmentText(), recording.All()[0]));
    }

    [SkippableFact]
    public void TheSam40MatrixEqualsTheEdfMadeFromIt()
    {
        using Recording edf = Open("mental-tasks/s01/relax-1.edf");
        string[] names = Tables.NameList.Parse(Repository.PublicData("formats/sam40/Coordinates.locs"));
        using Recording matrix =
            Open("formats/sam40/Relax_sub_1_trial1.mat", new() { Rate = 128, ChannelNames = names, Pick = edf.Names() });

        Assert.Equal(edf.All(), matrix.All(), (a, b) => Math.Abs(a - b) < 0.002);
    }

    [SkippableTheory]
    [InlineData("formats/xdf/minimal.xdf", 9, 1, 9)]
    [InlineData("formats/xdf/empty_streams.xdf", 10, 1, 1)]
    [InlineData("formats/xdf/clock_resets.xdf", 27_815, 2, 175)]
    [InlineData("working-memory-cohort/co2a0000364.edf", 7680, 30, 30)]
    public void StreamsAndTrialsAreCounted(string file, int samples, int segments, int events)
    {
        using Recording recording = Open(file);

        Assert.Equal((samples, segments, events), (recording.Samples, recording.Segments.Count, recording.Events.Count));
    }

    [SkippableFact]
    public void XdfMarkersKeepTheirSamplesAcrossAClockReset()
    {
        // Both streams came from one machine, so the nearest raw timestamp is each marker's true sample.
        using Recording recording = Open("formats/xdf/clock_resets.xdf");
        foreach ((int marker, int sample) in new[] { (0, 265), (1, 526), (50, 7533), (100, 17_279), (174, 27_603) })
        {
            Segment segment = recording.Segments[recording.SegmentOf(sample)];
            Assert.Equal(sample, segment.Start + ((recording.Events[marker].Onset - segment.Onset) * recording.Rate), 1.5);
        }
    }

    private static Recording Open(string file, ReadOptions? options = null) => RecordingFile.Open(Repository.PublicData(file), options);
}
