using System.Text;
using Edge.Core.Models;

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
    public void ANewerVersionIsNamed() => Assert.Contains("format version 2, newer", Refusal([.. Good[..8], 2, .. Good[9..]]));

    [Fact]
    public void AnUnknownStageIsNamed() => Assert.Contains(
        "stage 'log-tower'",
        Refusal(ModelFile.Seal(Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(Good).Replace("log-power", "log-tower")))));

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
