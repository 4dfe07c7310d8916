using System.Text.RegularExpressions;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Web;
using Edge.Core;
using Edge.Core.Languages;

namespace Edge.Console.Tests.Parts;

public sealed partial class LanguageTests : IDisposable
{
    private const string Spanish = """
        { "name": "Español", "tag": "es-MX", "phrases": { "session.start-run": "Ronda {run}/{runs}", "stop": "", "gone": "x" } }
        """;

    /// <summary>Keys that the code puts together from a name in the feed or in a result.</summary>
    private static readonly string[] Composed =
    [
        "origin.synthetic", "origin.replay", "origin.imported", "contact.lead-off", "contact.railed", "contact.flat",
        "run.yes", "run.no", "run.yes-keys", "run.no-keys", "result.too-few-trials", "result.unproven-model", "result.unfamiliar-recording",
    ];

    private readonly SmallLibrary _small = new();

    private static Language Arabic => LanguageFile.BuiltIn("ar")!;

    private LanguageFolder Languages => _small.Library.Languages;

    public void Dispose() => _small.Dispose();

    [Fact]
    public void EveryPhraseThatIsSaidExistsAndEveryOneIsSaid()
    {
        string source = string.Concat(
            from folder in (string[])["firmware-host/Edge.Console", "trainer/Edge.Trainer"]
            from file in Directory.EnumerateFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories)
            where Path.GetExtension(file) is ".cs" or ".js"
            select File.ReadAllText(file));

        Assert.Empty(Said().Matches(source).Select(match => match.Groups[1].Value).Except(Language.English.Phrases.Keys));
        Assert.Empty(Composed.Except(Language.English.Phrases.Keys));
        Assert.DoesNotContain(
            Language.English.Phrases.Keys.Except(Composed), key => !source.Contains($"'{key}'") && !source.Contains($"\"{key}\""));
    }

    [Fact]
    public void TheExampleIsCompleteAndSaysThatItIsModelTranslated()
    {
        var texts = _small.Library.Protocols.All.SelectMany(listing => listing.Protocol!.Texts())
            .Concat(_small.Library.TargetBoards.All.SelectMany(listing => listing.Board!.Texts()));

        Assert.Empty(Language.English.Phrases.Keys.Except(Arabic.Phrases.Keys));
        Assert.Empty(Arabic.Phrases.Keys.Except(Language.English.Phrases.Keys));
        Assert.Empty(texts.Where(text => text.Count(char.IsLetter) > 1).Except(Arabic.Texts.Keys));
        Assert.StartsWith("Model-translated", Arabic.Credit);
    }

    [Fact]
    public void TheFileForATranslatorReadsBackAsItsLanguageWithNewTextsLeftEmpty()
    {
        string file = LanguageFile.Write(Arabic, ["Say \"ah\"\nnow"]);

        Language read = LanguageFile.Parse(file, "ar.jsonc");

        Assert.Equal((Arabic.Name, "ar", "rtl"), (read.Name, read.Tag, read.Direction));
        Assert.Equal(Arabic.Phrases.ToDictionary(), read.Phrases.ToDictionary());
        Assert.Equal(Arabic.Texts.ToDictionary(), read.Texts.ToDictionary());
        Assert.Contains("""
            "Say \"ah\"\nnow": ""
            """, file);
    }

    [Fact]
    public void WhatATranslationLacksIsSaidInEnglish()
    {
        Languages.Add(Spanish, "es.jsonc");

        Assert.Equal("Ronda 1/3", Languages.Chosen.Say("session.start-run", ("runs", 3), ("run", 1)));
        Assert.Equal("Stop", LanguageRoutes.ForPages(_small.Library).Phrases["stop"]);
        Assert.Equal(Language.English.Phrases.Count - 1, Languages.All.Single(listing => listing.Id == "es-mx").Missing);
    }

    [Fact]
    public void EverySentenceThatTheLibraryKeepsIsKnownAgain() => Assert.All(
        Language.English.Phrases.Where(phrase => phrase.Key.StartsWith("record.", StringComparison.Ordinal)),
        phrase =>
        {
            (string, object)[] values = [.. Language.NamesIn(phrase.Value).Select((name, index) => (name, (object)$"O{index}"))];
            Assert.Equal(Arabic.Say(phrase.Key, values), Arabic.Translate(Language.English.Say(phrase.Key, values)));
        });

    [Fact]
    public void PagesAreSentTheStoredSentencesWithTheirGroupsTranslated()
    {
        const string Verdict = "Resembles the patient group";
        _small.AddRun("P1", change: run => run with { Sheet = new ResultSheet(Verdict, [], ["Not one of ours."]) });
        Languages.Choose("ar");

        IReadOnlyDictionary<string, string> texts = LanguageRoutes.ForPages(_small.Library).Texts;

        Assert.Equal("تشبه مجموعة \u2068المرضى\u2069", texts[Verdict]);
        Assert.DoesNotContain("Not one of ours.", texts.Keys);
        var planner = new Planner(_small.ZeroBack, Array.Empty<string>().ToLookup(text => text), new(1)) { Language = Arabic };
        Assert.Equal("استعد", planner.Plan(1)[0].Notice);
    }

    [Theory]
    [InlineData("{runs}", "{total}", "'session.start-run' has other names")]
    [InlineData("{runs}", "{runs", "'session.start-run' has other names")]
    [InlineData("es-MX", "../es", "no usable \"tag\"")]
    [InlineData("\"Español\",", "\"Español\"", "line 1: is not JSON")]
    [InlineData("\"x\"", "7", "other than text")]
    [InlineData("\"phrases\"", "\"direction\": \"up\", \"phrases\"", "unknown \"direction\"")]
    public void AFaultyFileIsRefusedWithItsCause(string original, string replacement, string message)
    {
        string file = Spanish.Replace(original, replacement);

        Assert.Contains(message, Assert.Throws<InputException>(() => Languages.Add(file, "es.jsonc")).Message);
        Assert.Equal(["ar", "en"], Languages.All.Select(listing => listing.Id));
    }

    [Fact]
    public void AChosenFileThatIsDamagedOnDiskLeavesEnglishAndSaysWhy()
    {
        Languages.Add(Spanish, "es.jsonc");
        File.WriteAllText(_small.Library.PathOf("languages/es-mx.jsonc"), "{");

        Assert.Equal("en", Languages.Chosen.Tag);
        Assert.Contains("is not JSON", Languages.All.Single(listing => listing.IsOwn).Error);
    }

    [GeneratedRegex("""\b[sS]ay\(\s*['"]([a-z.-]+)['"]""")]
    private static partial Regex Said();
}
