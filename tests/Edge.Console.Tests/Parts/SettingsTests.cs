using Edge.Console.Setup;
using Edge.Console.Web;
using Edge.Core;

namespace Edge.Console.Tests.Parts;

/// <summary>What depends on the address is tested here, without listening on it.</summary>
public sealed class SettingsTests
{
    [Theory]
    [InlineData(Settings.DefaultAddress, false)]
    [InlineData("localhost:80", false)]
    [InlineData("[::1]:8080", false)]
    [InlineData("0.0.0.0:8080", true)]
    [InlineData("[::]:8080", true)]
    [InlineData("192.0.2.1:8080", true)]
    public void AnyAddressButLoopbackNeedsAToken(string address, bool needed) => Assert.Equal(needed, With("listen", address).NeedsToken);

    [Fact]
    public void AWeakTokenIsRefused() => Assert.Throws<InputException>(() => With("token", "secret"));

    [Fact]
    public void OnANetworkTheConsoleAnswersToAddressesAndItsOwnNameOnly()
    {
        var guard = new Guard(With("listen", "0.0.0.0:8080"), "token");

        Assert.All(["192.0.2.1", "[2001:db8::1]", $"{Environment.MachineName}.local"], host => Assert.True(guard.KnowsHost(host)));
        Assert.All(["", "elsewhere.example", "192.0.2.1.elsewhere.example"], host => Assert.False(guard.KnowsHost(host)));
    }

    private static Settings With(string name, string value) =>
        Settings.From(new Dictionary<string, string> { ["board"] = "simulated", ["data"] = "library", [name] = value });
}
