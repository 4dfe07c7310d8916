using System.Text.Json;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Trainer.Recordings;
using Edge.Training.Tests;

namespace Edge.Trainer.Tests.Reports;

/// <summary>A cohort from files, through `train` and `screen`. Controls have 10 Hz alpha, and patients 8 Hz.</summary>
public sealed class SpectrumSheetTests(SpectrumSheetTests.Cohort cohort) : IClassFixture<SpectrumSheetTests.Cohort>
{
    /// <summary>A sine of amplitude A has the power A² / 2, and white noise of variance σ² the density 2σ² / rate.</summary>
    [Theory]
    [InlineData(9.1)]
    [InlineData(10.3)]
    [InlineData(11.5)]
    public void ASineInWhiteNoiseHasItsClosedForm(double hertz)
    {
        const double Floor = 2 * 25.0 / Synthetic.Rate, Sine = 6 * 6 / 2.0;
        Recording recording = Synthetic.Record(60, 1, (t, _) => 6 * Math.Sin(2 * Math.PI * hertz * t));

        RestSpectrum spectrum = RestSpectrum.Of(recording, cohort.Model, Enumerable.Range(1, 60).Select(end => (double)end))!;

        Assert.Equal(hertz, spectrum.AlphaPeak!.Value, 0.1);
        Assert.Equal(10 * Math.Log10(Floor), spectrum.Decibels[40..].Average(), 0.3);
        Assert.Equal((Sine + (5 * Floor)) / (Sine + (39 * Floor)), spectrum.Shares[2], 0.02);
    }

    [Fact]
    public void OnlyCleanWindowsCountAndNoiseHasNoPeak()
    {
        Recording recording = Synthetic.Record(60, 2, (t, _) => t < 20 ? 50 * Math.Sin(2 * Math.PI * 10 * t) : 0);

        Assert.Null(RestSpectrum.Of(recording, cohort.Model, Enumerable.Range(21, 40).Select(end => (double)end))!.AlphaPeak);
    }

    [Fact]
    public void TheSheetShowsThePersonBesideBothGroupsAndCountsSeconds()
    {
        (JsonElement result, Sheet sheet, _) = Screen("newcomer.csv");

        sheet.Says("Measure\nThis session\ncontrol\npatient\nAlpha peak (Hz)\n8.0\n10.0 \n(10.0–10.0)\n8.0 \n(8.0–8.0)");
        Assert.Equal(19.2, Seconds("secondsUsed") + Seconds("secondsRejected"), 0.3);
        Assert.Equal(10, Seconds("secondsNeeded"), 0.3);
        sheet.Says($"Used\n{Seconds("secondsUsed")} s");
        Assert.DoesNotContain("trial", sheet.Text, StringComparison.OrdinalIgnoreCase);

        double Seconds(string field) => result.GetProperty(field).GetDouble();
    }

    [Fact]
    public void TooShortASessionIsToldSoInSeconds()
    {
        (JsonElement result, Sheet sheet, _) = Screen("brief.csv");

        Assert.Matches(@"^Inconclusive: [\d.]+ s of usable signal, and [\d.]+ are needed", result.GetProperty("summary").GetString());
        sheet.Says("s of usable signal, and the recording has");
    }

    [Fact]
    public void EveryWordOfTheSheetComesFromTheLanguageFile()
    {
        // Each phrase keeps only its values.
        Dictionary<string, string> phrases = Core.Languages.Language.English.Phrases.ToDictionary(
            phrase => phrase.Key, phrase => $"ع {string.Join(' ', Core.Languages.Language.NamesIn(phrase.Value).Select(n => $"{{{n}}}"))}");
        var texts = new { control = "ضابطة", patient = "مرضى" };
        var language = new { name = "ع", tag = "ar", direction = "rtl", phrases, texts };
        string file = cohort.Folder.Write("ar.json", JsonSerializer.Serialize(language));

        (_, Sheet sheet, string html) = Screen("newcomer.csv", "--language", file);

        Assert.Contains("<html lang=\"ar\" dir=\"rtl\">", html, StringComparison.Ordinal);
        string[] names = ["Edge", "newcomer.csv", "cohort.edge", "lda", cohort.Model.Provenance.DataHash, .. Synthetic.Electrodes];
        Assert.DoesNotMatch("[A-Za-z]", names.Aggregate(sheet.Text, (text, name) => text.Replace(name, "", StringComparison.Ordinal)));
    }

    private (JsonElement Result, Sheet Sheet, string Html) Screen(string file, params string[] options)
    {
        string page = cohort.Folder.PathOf("sheet.html");
        JsonElement result =
            Programs.Trainer(["screen", cohort.Path, cohort.Folder.PathOf(file), "--report", page, "--json", .. options]).Succeeded().Json;
        return (result, new Sheet(File.ReadAllText(page)), File.ReadAllText(page));
    }

    public sealed class Cohort : IDisposable
    {
        public Cohort()
        {
            IEnumerable<string> rows = Enumerable.Range(0, 8)
                .Select(p => $"{Write($"{p}.csv", p, p < 4 ? 10 : 8, 20)},p{p},{(p < 4 ? "control" : "patient")}\n");
            Folder.Write("recordings.csv", $"file,subject,label\n{string.Concat(rows)}");
            Write("newcomer.csv", 20, 8, 20);
            Write("brief.csv", 21, 8, 5);
            Programs.Trainer("train", Folder.Root, "--recipe", "lda", "-o", Path).Succeeded();
            Model = Model.Load(Path);
        }

        public Model Model { get; }

        public string Path => Folder.PathOf("cohort.edge");

        internal TempFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();

        private string Write(string name, int seed, double hertz, int seconds)
        {
            Recording recording = Synthetic.Record(seconds, seed, (t, channel) => 12 * Math.Sin((2 * Math.PI * hertz * t) + channel));
            float[] values = new float[recording.Samples * recording.Channels.Count];
            recording.Read(0, values);
            IEnumerable<string> rows =
                values.Chunk(recording.Channels.Count).Select((frame, i) => $"{(double)i / Synthetic.Rate},{string.Join(',', frame)}\n");
            return Folder.Write(name, $"time,{string.Join(',', Synthetic.Electrodes)}\n{string.Concat(rows)}");
        }
    }
}
