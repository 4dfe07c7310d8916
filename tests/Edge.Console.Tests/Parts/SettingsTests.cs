using Edge.Console.Device;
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
    public void AllowedOriginsAreSpeltAsABrowserSpellsThemAndNeedAToken()
    {
        Settings settings = With("allow-origin", "HTTP://LocalHost:3000/game.html, https://game.example:443,http://[::1]:81");

        Assert.Equal(["http://localhost:3000", "https://game.example", "http://[::1]:81"], settings.AllowedOrigins);
        Assert.True(settings.NeedsToken);
        Assert.All(
            ["*", "null", "localhost:3000", "file:///game.html"],
            origin => Assert.Throws<InputException>(() => With("allow-origin", origin)));
    }

    [Fact]
    public void KeysGoToTheHostUnlessTheModelIsMuted()
    {
        using var folder = new TempFolder();
        var keys = new Dictionary<string, string> { ["left 14Hz"] = "left", ["of another model"] = "a" };
        var memory = new DeviceMemory(folder.PathOf("device.json"), TextWriter.Null) { Settings = new DeviceSettings(Keys: keys) };
        var source = new Source(With("live-options", "--osc 127.0.0.1:9000 --led-pin 5 --pin=rest=4"), memory);

        Assert.Contains("--key=left 14Hz=left", source.LiveOptions(["left 14Hz", "rest"], muted: false));
        Assert.Single(source.LiveOptions(["left 14Hz", "rest"], muted: false), option => option.Contains("--key"));
        Assert.Equal(["--led-pin", "5"], source.LiveOptions(["left 14Hz", "rest"], muted: true));
        Assert.Throws<InputException>(new DeviceSettings(Keys: new Dictionary<string, string> { ["left"] = "a b" }).Check);
    }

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
