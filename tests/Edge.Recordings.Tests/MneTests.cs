using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using Edge.Core.Signal;
using Edge.Recordings.Edf;
using Edge.Recordings.Formats;

namespace Edge.Recordings.Tests;

/// <summary>Compares the readers and the writer with MNE and BioSig, where those are installed.</summary>
public sealed class MneTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void SamplesAndEventsOfThePublicFilesEqualMnes()
    {
        string[] files =
        [
            .. Directory.GetFiles(Repository.PublicData("formats"), "*", SearchOption.AllDirectories)
                .Where(file => Path.GetExtension(file) is ".edf" or ".bdf" or ".vhdr" or ".set").Order(),
            Repository.PublicData("mental-tasks/s01/relax-1.edf"),
            Repository.PublicData("formats/fif/ssvep_raw.fif"),
            .. "marked_raw.fif plain_raw.fif.gz first.gdf".Split(' ').Select(Synthetic.Fixture),
        ];
        ReadWithMne(files);

        Assert.All(files.Index(), file =>
        {
            using Recording recording = RecordingFile.Open(file.Item);
            AssertSameSamples(recording, file.Index, floor: 1e-6);
            AssertSameEvents(recording, file.Index);
        });
        Assert.True(files.Length >= 32);
    }

    [SkippableFact]
    public void MneAndBioSigOpenWhatEdgeWrites()
    {
        string whole = Write("whole.bdf", gap: 0), padded = Write("padded.bdf", gap: 10), broken = Write("broken.bdf", gap: 1010);
        ReadWithMne([whole, padded, broken]);

        using Recording recording = RecordingFile.Open(whole);
        AssertSameSamples(recording, 0, floor: 4_500_000.0 / 24 / 8_388_608);
        AssertSameEvents(recording, 0);
        Assert.Contains("[1.0, 0.04, \"BAD_ACQ_SKIP\"]", Reference(1).GetProperty("events").GetRawText(), StringComparison.Ordinal);

        Skip.IfNot(File.Exists("/usr/bin/save2gdf"), "Needs BioSig: apt install biosig-tools");
        Assert.All([whole, padded, broken], path =>
        {
            string described = Programs.Run(new ProcessStartInfo("/usr/bin/save2gdf", ["-JSON", path])).Succeeded().Output;
            Assert.Matches("(?s)\"Samplingrate\"\\s*: 250.*\"C4\".*eyes closed", described);
        });
    }

    [SkippableFact]
    public void ARealRecordingThatBioSigTurnedIntoGdfEqualsBioSigsReading()
    {
        Skip.IfNot(File.Exists("/usr/bin/save2gdf"), "Needs BioSig: apt install biosig-tools");
        string edf = Repository.PublicData("motor-imagery/s01/run-1.edf"), gdf = _folder.PathOf("run.gdf");
        Programs.Run(new ProcessStartInfo("/usr/bin/save2gdf", ["-f=GDF", edf, gdf])).Succeeded();
        Programs.Run(new ProcessStartInfo("/usr/bin/save2gdf", ["-CSV", gdf, _folder.PathOf("run.csv")])).Succeeded();
        using Recording theirs = RecordingFile.Open(_folder.PathOf("run.csv"), new() { Rate = 160 });
        using Recording source = RecordingFile.Open(edf), converted = RecordingFile.Open(gdf);

        Assert.Equal((source.Rate, source.EventText()), (converted.Rate, converted.EventText()));
        Assert.Equal(source.Channels, converted.Channels);
        Assert.Equal(theirs.All(), converted.All(), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private string Write(string name, int gap)
    {
        using var writer = BdfWriter.Create(
            _folder.PathOf(name), 250, [Ads1299Channel.Of("C3", 24), Ads1299Channel.Of("C4", 24)], new DateTime(2024, 3, 1));
        int[] codes = [.. Synthetic.Frames(2, 250).Select(value => (int)(value * 100_000))];
        writer.Annotate(0.2, 1.5, "eyes closed");
        writer.Write(codes);
        writer.Skip(gap);
        writer.Write(codes);
        return _folder.PathOf(name);
    }

    private void ReadWithMne(string[] files)
    {
        Skip.IfNot(Directory.Exists("/usr/lib/python3/dist-packages/mne"), "Needs MNE: apt install python3-mne");
        Programs.Run(
            new ProcessStartInfo("/usr/bin/python3", [Repository.PathOf("tests/reference/mne_recordings.py"), _folder.Root, .. files]))
                .Succeeded();
    }

    private JsonElement Reference(int number) => JsonElement.Parse(File.ReadAllText(_folder.PathOf($"{number}.json")));

    private void AssertSameSamples(Recording recording, int number, double floor)
    {
        JsonElement reference = Reference(number);
        double[] expected = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(_folder.PathOf($"{number}.f64"))).ToArray();
        string[] names = [.. reference.GetProperty("channels").EnumerateArray().Select(name => name.GetString()!)];
        bool IsKept(int c) => reference.GetProperty("original")[c].GetBoolean() && names[c] is not ("Status" or "STI 014");
        int[] kept = [.. Enumerable.Range(0, names.Length).Where(IsKept)];
        Assert.Equal(reference.GetProperty("rate").GetDouble(), recording.Rate, 1e-3);
        Assert.Equal((kept.Length, expected.Length / names.Length), (recording.Channels.Count, recording.Samples));

        float[] actual = recording.All();
        foreach ((int own, int theirs) in kept.Index())
        {
            Assert.Equal(ChannelNames.Canonical(names[theirs]), ChannelNames.Canonical(recording.Channels[own].Name));
            long rows = recording.Channels[own].Unit == "uV" ? recording.Samples : 0;
            for (int row = 0; row < rows; row++)
            {
                double value = expected[(theirs * rows) + row];
                if (!(Math.Abs(value - actual[(row * kept.Length) + own]) <= floor + (2e-7 * Math.Abs(value))))
                {
                    Assert.Fail($"{recording.Source}: sample {row} of {names[theirs]} is not {value}.");
                }
            }
        }
    }

    // MNE puts a BrainVision marker's type before its description, gives an instant one sample, and times an epoch's event within it.
    private void AssertSameEvents(Recording recording, int number)
    {
        JsonElement[] expected = [.. Reference(number).GetProperty("events").EnumerateArray()];
        Marker[] actual = [.. recording.Events.Where(marker => marker.Onset <= recording.Seconds)];
        Assert.Equal(expected.Length, actual.Length);
        foreach ((JsonElement theirs, Marker own) in expected.Zip(actual))
        {
            double origin = recording.Segments.LastOrDefault(segment => segment.Onset <= own.Onset).Onset;
            Assert.Equal(theirs[0].GetDouble(), Math.Max(own.Onset - origin, 0), 1e-5);
            Assert.Equal(theirs[1].GetDouble(), own.Duration, 1.001 / recording.Rate);
            Assert.Contains(own.Label, (string[])[theirs[2].GetString()!, .. theirs[2].GetString()!.Split('/')]);
        }
    }
}
