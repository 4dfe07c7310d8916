using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Edge.EndToEnd.Tests;

/// <summary>The rules of docs/architecture.md.</summary>
public partial class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["core/Edge.Core"] = [],
        ["core/Edge.Native"] = ["Edge.Core"],
        ["core/Edge.Recordings"] = ["Edge.Core"],
        ["hardware/Edge.Hardware"] = ["Edge.Core"],
        ["hardware/Edge.Simulation"] = ["Edge.Hardware", "Edge.Recordings"],
        ["trainer/Edge.Training"] = ["Edge.Recordings"],
        ["trainer/Edge.Trainer"] = ["Edge.Training"],
        ["firmware-host/Edge.Host"] = ["Edge.Simulation"],
        ["firmware-host/Edge.Console"] = ["Edge.Recordings"],
    };

    public static TheoryData<string> Projects => [.. MayUse.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void ProjectsPointDownOnly(string project)
    {
        var references = ProjectFile(project).Descendants("ProjectReference");
        Assert.Equal(
            MayUse[project],
            references.Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value)).Order());
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void InternalsAreShownOnlyToProjectsThatUseThem(string project)
    {
        string name = Path.GetFileName(project);
        var friends = ProjectFile(project).Descendants("InternalsVisibleTo")
            .SelectMany(entry => entry.Attribute("Include")!.Value.Split(';'));
        Assert.DoesNotContain("InternalsVisibleTo", File.ReadAllText(Repository.PathOf("Directory.Build.targets")));
        Assert.All(friends, friend => Assert.Contains(
            Directory.EnumerateFiles(FolderOf(friend), "*.cs", SearchOption.AllDirectories),
            file => File.ReadAllText(file).Contains($"using {name}", StringComparison.Ordinal)));

        static string FolderOf(string assembly) =>
            Repository.PathOf(MayUse.Keys.FirstOrDefault(other => AssemblyOf(other) == assembly) ?? $"tests/{assembly}");

        static string AssemblyOf(string other) =>
            ProjectFile(other).Descendants("AssemblyName").FirstOrDefault()?.Value ?? Path.GetFileName(other);
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void FoldersAreNamespacesAndFormNoCycle(string project)
    {
        string root = Repository.PathOf(project);
        Dictionary<string, string> code = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) != "Program.cs")
            .GroupBy(file => Path.GetRelativePath(Path.GetDirectoryName(root)!, Path.GetDirectoryName(file)!).Replace('/', '.'))
            .ToDictionary(
                folder => folder.Key,
                folder => string.Concat(folder.Select(file => CommentsAndText().Replace(File.ReadAllText(file), ""))));
        Assert.All(
            code, folder => Assert.All(Declarations().Matches(folder.Value), match => Assert.Equal(folder.Key, match.Groups[1].Value)));

        // Peel off the folders that use none of the rest. Whatever remains is in a cycle, or above one.
        List<string> left = [.. code.Keys];
        while (left.Find(folder => !left.Exists(other => other != folder && Uses(folder, other))) is { } bottom)
        {
            left.Remove(bottom);
        }

        Assert.Empty(
            left.SelectMany(folder => left.Where(other => other != folder && Uses(folder, other)).Select(other => $"{folder} → {other}")));

        // A folder sees the types of the folders around it without a using.
        bool Uses(string folder, string other) => code[folder].Contains($"using {other};", StringComparison.Ordinal)
            || (folder.StartsWith($"{other}.", StringComparison.Ordinal)
            && Types().Matches(code[other]).Any(type => Regex.IsMatch(code[folder], $@"\b{type.Groups[1].Value}\b")));
    }

    [Fact]
    public void TheBuildRunsEveryTestProject()
    {
        var lanes =
            File.ReadLines(Repository.PathOf("build.sh")).Where(line => line.StartsWith("  test_projects", StringComparison.Ordinal));
        Assert.All(
            Directory.GetDirectories(Repository.PathOf("tests"), "Edge.*.Tests"),
            folder => Assert.Contains(Path.GetFileName(folder).Split('.')[1], lanes.SelectMany(line => line.Split(' '))));
    }

    private static XDocument ProjectFile(string project) =>
        XDocument.Load(Repository.PathOf($"{project}/{Path.GetFileName(project)}.csproj"));

    [GeneratedRegex("//.*|\".*\"")]
    private static partial Regex CommentsAndText();

    [GeneratedRegex(@"^namespace (\S+);", RegexOptions.Multiline)]
    private static partial Regex Declarations();

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*(?:class|struct|record|enum|interface) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Types();
}
