using System.Text;
using Edge.Core.Features;
using Edge.Core.Kernels;
using Edge.Core.Models;
using Edge.Core.Stages;

namespace Edge.Core.Tests.Models;

public class ModelFileTests
{
    private static readonly byte[] Good = ModelFile.ToBytes(Examples.LouderSide());

    [Fact]
    public void EveryCutIsRefusedAsOne()
    {
        for (int length = 1; length < Good.Length; length++)
        {
            Assert.Contains("cut short", Refusal(Good[..length]));
        }
    }

    [Fact]
    public void EveryFlippedBitIsRefused()
    {
        for (int bit = 0; bit < 8 * Good.Length; bit++)
        {
            byte[] bytes = [.. Good];
            bytes[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.StartsWith("m.edge: ", Refusal(bytes));
        }
    }

    [Fact]
    public void ANewerVersionIsNamed() => Assert.Contains("format version 3, newer", Refusal([.. Good[..8], 3, .. Good[9..]]));

    [Fact]
    public void AnUnknownStageIsNamed() => Assert.Contains(
        "stage 'log-tower'",
        Refusal(ModelFile.Seal(Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(Good).Replace("log-power", "log-tower")))));

    [Fact]
    public void AnUnknownSectionIsNamed()
    {
        byte[] bytes = ModelFile.ToBytes(Examples.LouderSide().With(provenance: new Provenance("example") { Synthetic = true }));
        byte[] renamed = Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(bytes).Replace("origin", "orange"));

        Assert.True(Model.FromBytes(bytes).Provenance.Synthetic);
        Assert.Contains("section 'orange'", Refusal(ModelFile.Seal(renamed)));
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(3e38f)]
    public void ASupportVectorThatIsNotFiniteIsRefused(float value)
    {
        Model model = Examples.LouderSide();
        var machine = new KernelMachine(SupportVectors.From([1, value], 2), new KernelSum(KernelTerm.Rbf(1)), [1, -1], [0, 0]);
        var pipeline = new Chain(model.FrontEnd.Window, new LogPower(model.FrontEnd.Window), machine);

        Assert.Contains("not a finite number", Refusal(ModelFile.ToBytes(model.With(pipeline: pipeline))));
    }

    [Fact]
    public void AnOversizedFileIsRefusedUnread()
    {
        using var folder = new TempFolder();
        using (FileStream file = File.Create(folder.PathOf("huge.edge")))
        {
            file.SetLength(1L << 32);
        }

        Assert.Contains("at most 64 MB", Assert.Throws<InputException>(() => Model.Load(folder.PathOf("huge.edge"))).Message);
    }

    private static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => ModelFile.Parse(bytes, "m.edge")).Message;
}
