using System.Text.Json;
using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Training.Recipes;

namespace Edge.EndToEnd.Tests;

/// <summary>Files that a release wrote, from synthetic data. Add to them with tests/reference/golden.sh; never rewrite them.</summary>
public class GoldenTests
{
    private static readonly string Folder = Repository.PathOf("tests/Edge.EndToEnd.Tests/Golden");
    private static readonly string[] Files =
        [.. Directory.GetFiles(Folder, "*.edge", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Folder, path)).Order()];

    public static TheoryData<string> Models => [.. Files];

    [Fact]
    public void EveryRecipeHasAGoldenModel() => Assert.Empty(RecipeBook.Names.Except(Files.Select(Path.GetFileNameWithoutExtension)));

    [Fact]
    public void EveryFormatHasAGoldenModel() => Assert.Equal(
        Enumerable.Range(1, ModelFile.Version), Files.Select(name => Model.Load(Path.Combine(Folder, name)).FrontEnd.Format).Distinct());

    [Theory]
    [MemberData(nameof(Models))]
    public void AReleasedModelStillDecidesAsItDid(string name)
    {
        string model = Path.Combine(Folder, name), session = Path.Combine(Path.GetDirectoryName(model)!, "session.bdf");
        JsonElement[] expected = [.. File.ReadLines(Path.ChangeExtension(model, "jsonl")).Select(line => JsonElement.Parse(line))];
        Sessions.AssertSame(expected, Programs.Trainer("predict", model, session, "--json").Decisions(), 1e-3);
    }

    [Fact]
    public void ModelsAreWrittenBackByteForByte() => Assert.All(
        Files.Select(name => Path.Combine(Folder, name)),
        path => Assert.Equal(File.ReadAllBytes(path), ModelFile.ToBytes(Model.Load(path))));

    [Theory]
    [MemberData(nameof(Models))]
    public void AMutatedModelWithAGoodChecksumIsRefusedOrRuns(string name)
    {
        byte[] original = File.ReadAllBytes(Path.Combine(Folder, name));
        int refused = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            byte[] bytes = Mutations.Apply(original, seed);
            Exception? failure = Record.Exception(() => Exercise(Model.FromBytes(bytes.Length < 20 ? bytes : ModelFile.Seal(bytes))));
            Assert.True(failure is null or InputException, $"Seed {seed}: {failure}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 50, 199);
    }

    private static void Exercise(Model model)
    {
        const int Rate = 250;
        Assert.InRange(Decoder.Plan(model, Rate).TotalBytes, 0, 256 << 20);
        var random = new Random(1);
        var decoder = new Decoder(model, [.. model.Channels.Select(name => new InputChannel(name))], Rate, decision =>
            Assert.All(decision.Probabilities.ToArray(), probability => Assert.InRange(probability, 0, 1)));
        decoder.Mark("trigger", Rate / 2);
        for (int frame = 0; frame < (2 * Rate) + 20; frame++)
        {
            decoder.Push([.. model.Channels.Select(_ => 20 * random.NextSingle())]);
        }

        decoder.Finish();
    }
}
