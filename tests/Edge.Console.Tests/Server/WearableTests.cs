using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;

namespace Edge.Console.Tests.Server;

public sealed class WearableTests
{
    [Fact]
    public async Task WithNobodyWatchingTheChipIsParkedUnlessAModelIsLive()
    {
        await using RunningConsole console = await RunningConsole.StartAsync(["--board", "simulated", "--park-after", "0.2"]);
        await Wait.UntilAsync(console.DeviceAsync, device => device.Text("activity") == "parked");
        Assert.Empty(console.Children());

        using (FeedClient client = await FeedClient.JoinAsync(console))
        {
            await client.ReachAsync(0.5);
            string? model = (await console.UploadAsync("models", Examples.ModelBytes()).JsonAsync()).Text("id");
            await console.PostAsync("device/run", new { model }).ExpectAsync();
            await client.StreamingAsync("run");
        }

        await Wait.UntilAsync(() => console.GetAsync("status"), status => status.Number("clients") == 0);
        await Task.Delay(500);
        Assert.Equal("run", (await console.DeviceAsync()).Text("activity"));
        await console.PostAsync("device/stop").ExpectAsync();
        await Wait.UntilAsync(console.DeviceAsync, device => device.Text("activity") == "parked");
    }

    [Fact]
    public async Task SettingsFromABrowserAreCheckedWinOverOptionsAndOutliveARestart()
    {
        using var folder = new TempFolder();
        using var listener = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        string[] arguments = ["--board", "simulated", "--board-options=--gain 24 --electrodes=F3,F4,C3,C4,P3,P4,O1,O2"];
        string[] electrodes = ["O1", "O2", "-", "-", "-", "-", "-", "-"];
        await using (RunningConsole first = await RunningConsole.StartAsync(arguments, data: folder.Root))
        {
            await first.ConfigureAsync(new { gain = 5 }).RefusedAsync(HttpStatusCode.Conflict);
            await first.ConfigureAsync(new { electrodes = "AA".Select(name => $"{name}") }).RefusedAsync(HttpStatusCode.Conflict);
            await first.ConfigureAsync(new { osc = "--record x.bdf" }).RefusedAsync(HttpStatusCode.BadRequest);
            await first.ConfigureAsync(new { electrodes, gain = 12, osc = $"{listener.Client.LocalEndPoint}" }).ExpectAsync();
            await first.PostAsync(
                "device/run", new { model = (await first.UploadAsync("models", Examples.ModelBytes()).JsonAsync()).Text("id") });
            byte[] message = (await listener.ReceiveAsync().WaitAsync(Wait.Patience)).Buffer;
            Assert.StartsWith("/edge/", Encoding.ASCII.GetString(message));
        }

        // Nobody asked for Live to resume.
        await using RunningConsole second = await RunningConsole.StartAsync(arguments, data: folder.Root);
        using FeedClient client = await FeedClient.JoinAsync(second);
        Assert.Equal(["O1", "O2"], (await client.NextAsync("start")).Texts("channels"));
        Assert.Equal("monitor", (await second.DeviceAsync()).Text("activity"));
    }

    [Fact]
    public async Task AnImportedRecordingIsShownWithItsEventsAndGapsAndOnlyOnce()
    {
        // Each sample is its own index, and rows 300 to 399 are missing.
        var rows = Enumerable.Range(0, 1000).Where(n => n / 100 != 3).Select(n => $"{n / 100.0},{n},{-n},{(n == 500 ? "go" : "")}");
        byte[] file = Encoding.ASCII.GetBytes($"time,C3,C4,marker\n{string.Join('\n', rows)}\n");
        await using RunningConsole console = await RunningConsole.StartAsync();
        const string Route = "recordings?participant=p1&name=Go%20task%201.csv";

        JsonElement entry = await console.UploadAsync(Route, file).JsonAsync();
        JsonElement overview = await console.GetAsync($"recordings/{entry.Text("id")}/overview");
        JsonElement frames = (await console.GetAsync($"recordings/{entry.Text("id")}/samples?from=2.5&seconds=2")).GetProperty("data");

        JsonElement gap = overview.GetProperty("gaps").EnumerateArray().Single();
        Assert.Equal((3, 1), (gap.Number("onset"), gap.Number("duration")));
        Assert.Equal(5, overview.GetProperty("events").EnumerateArray().Single(marker => marker.Text("label") == "go").Number("onset"));
        Assert.Equal((250, -400), (Math.Round(frames[0][0].GetDouble()), Math.Round(frames[150][1].GetDouble())));
        Assert.Equal(100, frames.EnumerateArray().Count(frame => frame.ValueKind == JsonValueKind.Null));
        Assert.Equal("Go task 1.csv", entry.Text("fileName"));
        Assert.Contains("already", await console.UploadAsync(Route, file).RefusedAsync(HttpStatusCode.Conflict));

        JsonElement other = await console.UploadAsync("recordings?participant=p1&name=stop.csv", [.. file, .. "10,1,1,\n"u8]).JsonAsync();
        Assert.NotEqual(entry.Text("study"), other.Text("study"));
        await console.Http.DeleteAsync("api/participants/p1").ExpectAsync();
        Assert.Contains("erased", await console.UploadAsync(Route, file).RefusedAsync(HttpStatusCode.Conflict));
    }

    [Fact]
    public async Task ASelfMadeCertificateIsKeptAndServesAsTheUsersOwn()
    {
        using var folder = new TempFolder();
        string pem = folder.PathOf("certificate.pem");
        foreach (string certificate in (string[])["self", "self", pem])
        {
            byte[]? before = File.Exists(pem) ? File.ReadAllBytes(pem) : null;
            string[] arguments = ["--board", "simulated", "--https", certificate];
            await using RunningConsole console = await RunningConsole.StartAsync(arguments, data: folder.Root);

            // It is the only certificate that this client trusts, and must be valid for the address.
            var policy =
                new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            policy.CustomTrustStore.ImportFromPemFile(pem);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = policy } });
            await http.GetAsync(new Uri(console.Address, "api/status")).ExpectAsync();
            Assert.Equal("https", console.Address.Scheme);
            Assert.Equal(before ?? File.ReadAllBytes(pem), File.ReadAllBytes(pem));
        }

        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(pem) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }
}
