using System.Diagnostics;
using System.Net;
using System.Text.Json;

namespace Edge.Console.Tests.Server;

public sealed class StartUpTests
{
    [Theory]
    [InlineData("", "--board simulated")]
    [InlineData("--board simulated --replay x.bdf", "either --board or --replay")]
    [InlineData("--replay missing.bdf", "missing.bdf: does not exist")]
    [InlineData("--board simulated --listen 8080", "is not an address and port")]
    [InlineData("--settings missing.conf", "missing.conf: cannot be read")]
    [InlineData("--board simulated --lsl-input EEG", "or else --lsl-input")]
    [InlineData("--board simulated --park-after soon", "is not a time")]
    [InlineData("--colour", "--colour")]
    public void BadUsageGetsOneMessage(string arguments, string message)
    {
        Outcome outcome = Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task TwoConsolesShareNeitherALibraryNorAPort()
    {
        using var folder = new TempFolder();
        await using RunningConsole first = await RunningConsole.StartAsync();

        Assert.Contains("no other edge-console", Run("--board", "simulated", "--listen", "127.0.0.1:0", "--data", first.Data).Error);
        Assert.Contains(
            "cannot be listened on", Run("--board", "simulated", "--listen", first.Address.Authority, "--data", folder.Root).Error);
    }

    [Fact]
    public async Task ASettingsFileIsReadAndOptionsWinOverIt()
    {
        using var folder = new TempFolder();
        string file = folder.Write("console.conf", """
            # A name for a proxy calls for a token.
            EDGE_CONSOLE_REPLAY=missing.bdf
            EDGE_CONSOLE_HOSTS="edge.example"
            """);
        await using RunningConsole console = await RunningConsole.StartAsync(["--settings", file, "--board", "simulated"]);
        console.Http.DefaultRequestHeaders.Host = "edge.example";
        await console.Http.GetAsync("api/status").RefusedAsync(HttpStatusCode.Unauthorized);

        string token = File.ReadAllText(Path.Combine(console.Data, "token"));
        console.Http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        Assert.Equal($"#token={token}", console.Address.Fragment);
        Assert.Equal("synthetic", (await console.DeviceAsync()).Text("origin"));
        Assert.Contains("line 2: is not a setting", Run("--settings", folder.Write("typo.conf", "\nEDGE_CONSOLE_BORED=x")).Error);
    }

    [Fact]
    public async Task ABoardThatCannotBeUsedIsShownAndTheLibraryStillWorks()
    {
        await using RunningConsole console = await RunningConsole.StartAsync(["--board", "no-such-board"]);

        JsonElement device = await Wait.UntilAsync(console.DeviceAsync, state => state.Number("restarts") >= 2);

        Assert.Contains("no-such-board", device.Text("problem"));
        Assert.Equal(10, (await console.ListAsync("protocols")).Length);
    }

    [Fact]
    public async Task ARealBoardThatIsOnlySimulatedIsLabelledSynthetic()
    {
        await using RunningConsole console = await RunningConsole.StartAsync(["--board", "pieeg", "--board-options=--simulate"]);
        using FeedClient client = await FeedClient.JoinAsync(console);

        Assert.Equal("synthetic", (await client.StreamingAsync("monitor")).Text("origin"));
    }

    private static Outcome Run(params string[] arguments) => Programs.Run(new ProcessStartInfo(Programs.PathOf("edge-console"), arguments));
}
