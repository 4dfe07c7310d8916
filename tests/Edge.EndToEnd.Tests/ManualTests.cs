using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Edge.Training.Pipelines;
using Edge.Training.Recipes;

namespace Edge.EndToEnd.Tests;

/// <summary>
/// The manual says only what is so. Blocks marked "sh test" are run; every other command is checked against its program's help.
/// </summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
    [
        "README.md",
        .. ((string[])["docs", "hardware"]).SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.md"))
            .Select(path => Path.GetRelativePath(Repository.Root, path)),
    ];

    private static readonly ConcurrentDictionary<string, string> Helps = new();

    public static TheoryData<string> AllPages => [.. Pages];

    public static TheoryData<string> PagesWithScripts => [.. Pages.Where(page => Blocks(page, "sh test").Any())];

    [Theory]
    [MemberData(nameof(PagesWithScripts))]
    public void ItsExamplesRun(string page)
    {
        using var folder = new TempFolder();
        var start = new ProcessStartInfo("bash", ["-euo", "pipefail", "-c", string.Concat(Blocks(page, "sh test"))])
        {
            WorkingDirectory = folder.Root,
        };
        start.Environment["PATH"] = $"{Path.GetDirectoryName(Programs.PathOf("edge-host"))}:{start.Environment["PATH"]}";
        Assert.NotEmpty(Programs.Run(start).Succeeded().Output);
    }

    [Theory]
    [MemberData(nameof(AllPages))]
    public void ItsFlagsAndLinksExist(string page)
    {
        string text = Read(page).Replace("\\\n", " ");
        Assert.All(CommandLine().Matches(text), line => Assert.All(
            Flag().Matches(line.Groups[2].Value), flag => Assert.Matches($@"{flag.Value}\b", Help(line.Groups[1].Value))));
        Assert.All(
            Link().Matches(text),
            link => Assert.True(
                Path.Exists(Path.Combine(Repository.Root, Path.GetDirectoryName(page)!, link.Groups[1].Value)), link.Value));
    }

    [Theory]
    [MemberData(nameof(AllPages))]
    public void ItsLinksToHeadingsFindThem(string page) => Assert.All(HeadingLink().Matches(Read(page)), link =>
    {
        string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
        IEnumerable<string> anchors = Read(target).Split('\n').Where(line => line.StartsWith('#'))
            .Select(line => string.Concat(line.TrimStart('#', ' ').Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-')))
            .Select(heading => heading.Replace(' ', '-'));
        Assert.True(anchors.Contains(link.Groups[2].Value, StringComparer.OrdinalIgnoreCase), link.Value);
    });

    [Fact]
    public void ItsRecipesParse() =>
        Assert.All(
            Blocks("docs/recipe-files.md", "jsonc").DefaultIfEmpty(""),
            text => Assert.NotNull(RecipeBook.Parse(text, "example").Classifier));

    [Fact]
    public void ItsCodeIsTheCodeThatTheTestsRun()
    {
        string tested = Squeezed(File.ReadAllText(Repository.PathOf("tests/Edge.EndToEnd.Tests/LibraryExamples.cs")));
        IEnumerable<string> blocks = Blocks("docs/library.md", "csharp").Concat(Blocks("docs/bench-tests.md", "csharp"));
        Assert.All(blocks.SelectMany(block => block.Split("\n\n")), part => Assert.Contains(Squeezed(part), tested));

        static string Squeezed(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));
    }

    [Fact]
    public void ItNamesEveryRecipePartAndStage()
    {
        var parts = RecipeBinder.PartsOf(typeof(Step)).Concat(RecipeBinder.PartsOf(typeof(Classifier))).Select(part => part.Name);
        Assert.All(parts, name => Assert.Contains($"`{name}`", Read("docs/recipe-files.md")));
        Assert.All(RecipeBook.Names, name => Assert.Contains($"`{name}`", Read("docs/recipes.md")));
        Assert.All(RecipeBook.Names, name => Assert.Contains($"`{name}`", Read("docs/accuracy.md")));
        var stages = typeof(Core.Stages.Stage).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Core.Stages.Stage)) && !type.IsAbstract);
        Assert.All(stages.Select(type => (string)type.GetField("Id")!.GetValue(null)!), name =>
        {
            Assert.NotNull(Core.Models.StageRegistry.Find(name));
            Assert.Contains($"| `{name}` |", Read("docs/model-format.md"));
        });
    }

    [Theory]
    [InlineData("edge-trainer")]
    [InlineData("edge-host")]
    [InlineData("edge-console")]
    public void EveryHelpHasAnExample(string program)
    {
        var commands = Help(program).Split("Commands:").Skip(1).SelectMany(list => Subcommand().Matches(list))
            .Select(match => $"{program} {match.Groups[1].Value}");
        Assert.All(commands.Prepend(program), command => Assert.Matches($@"Examples?:\s+{command}", Help(command)));
    }

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    private static IEnumerable<string> Blocks(string page, string kind) =>
        Regex.Matches(Read(page), $"^```{kind}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(match => match.Groups[1].Value);

    private static string Help(string command) => Helps.GetOrAdd(command, _ =>
        Programs.Run(new ProcessStartInfo(Programs.PathOf(command.Split(' ')[0]), [.. command.Split(' ')[1..], "--help"]))
            .Succeeded().Output);

    [GeneratedRegex(@"(edge-(?:trainer|host) [a-z]+|edge-console)( [^`|#\n]*)")]
    private static partial Regex CommandLine();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#([^)]+)\)")]
    private static partial Regex HeadingLink();

    [GeneratedRegex(@"^  ([a-z]+) ", RegexOptions.Multiline)]
    private static partial Regex Subcommand();
}
