using Edge.Core.Signal;

namespace Edge.Core.Tests;

public class NameComparerTests
{
    [Theory]
    [InlineData("ferm\u00E9", " FERME\u0301", true)]
    [InlineData("vi\u1EC7t", "vie\u0323\u0302t", true)]
    [InlineData("vi\u1EC7t", "vi\u00EA\u0323t", true)]
    [InlineData("поко\u0439", "Поко\u0438\u0306", true)]
    [InlineData("みぎ", "みき\u3099", true)]
    [InlineData("\uC67C\uC190", "\u110B\u116C\u11AB\u1109\u1169\u11AB", true)]
    [InlineData("Ｃ３", "c3", true)]
    [InlineData("ferm\u00E9", "ferme", false)]
    [InlineData("ferm\u00E9", "ferme\u0300", false)]
    public void SpellingsOfOneNameAreTheSame(string first, string second, bool same)
    {
        Assert.Equal(same, NameComparer.Same(first, second));
        Assert.Equal(same, NameComparer.StableHash(first) == NameComparer.StableHash(second));
    }

    [Fact]
    public void ComparingAllocatesNothing()
    {
        NameComparer.Same("a", "b");
        long before = GC.GetAllocatedBytesForCurrentThread();
        bool same = NameComparer.Same("ferm\u00E9", "ferme\u0301");
        Assert.Equal((true, before), (same, GC.GetAllocatedBytesForCurrentThread()));
    }

    [Fact]
    public void NamesThatAHeaderCannotHoldAreStillFound()
    {
        string[] names = ["Forehead electrode left", "Forehead electrode right", "Лоб1", "Шея1", "Stirn \u00FCber", "EEG Fp1-linked ears"];
        string[] stored = Array.ConvertAll(names, ChannelNames.Shorten);

        Assert.All(stored, name => Assert.Matches("^[ -~]{1,16}$", name));
        Assert.Equal([0, 1, 2, 3, 4, 5], names.Select(name => ChannelNames.IndexOf(stored, name)));
        Assert.Equal([0, 1, 2, 3, 4, 5], stored.Select(name => ChannelNames.IndexOf(names, name)));
        Assert.Equal((4, 5), (ChannelNames.IndexOf(stored, "stirn u\u0308ber"), ChannelNames.IndexOf(stored, "Fp1")));
    }
}
