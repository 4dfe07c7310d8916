using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Edge.Console.Tests.Browser;

public sealed class CommandJourney
{
    [Fact]
    public async Task ABoardThatIsMadeInTheFormMovesTheExamplePagesDotUntilTheWearerPauses()
    {
        const string Token = "correct-horse-battery";
        using var site = new TcpListener(IPAddress.Loopback, 0);
        site.Start();
        string origin = $"http://{site.LocalEndpoint}";
        await using RunningConsole console = await RunningConsole.StartAsync(["--board", "simulated", "--allow-origin", origin], Token);
        console.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);

        _ = ServeExampleAsync(site);
        await using Tab guest = await Tab.OpenAsync(new Uri(origin));
        await guest.TypeAsync("Console", console.Http.BaseAddress!.ToString());
        await guest.TypeAsync("Token", Token);
        await guest.PressAsync("Connect");
        await guest.Page.GetByText("Connected.", new() { Exact = true }).WaitForAsync();

        await using Tab tab = await Tab.OpenAsync(console.Address, Tab.Phone, BoardTab.Screen());
        await MakeBoardAsync(tab);
        await tab.PressAsync("Use My game");
        await tab.PressAsync("I accept, go on");
        await tab.LookAtAsync("<b>Go</b>");
        await tab.LookAtAsync("<b>Go</b>");
        await guest.SeeAsync("Command: right 12Hz");

        await tab.LookAtAsync("Pause");
        await Wait.UntilAsync(console.DeviceAsync, device => device.Flag("muted"));
        Assert.Equal("2px", await guest.Page.EvaluateAsync<string>("document.querySelector('circle').style.translate"));
        await tab.LookAtAsync("Resume");
        await tab.LookAtAsync("Confirm");
        await Wait.UntilAsync(console.DeviceAsync, device => !device.Flag("muted") && device.Text("activity") == "run");
    }

    private static async Task MakeBoardAsync(Tab tab)
    {
        await tab.FollowAsync("Boards");
        await tab.PressAsync("New board");
        await tab.TypeAsync("Title", "My game");
        await tab.TypeAsync("Target 1: text", "<b>Go</b>");
        await tab.Page.GetByLabel("Target 1: action").SelectOptionAsync("command");
        await tab.PressAsync("Target 2: remove");
        await tab.PressAsync("Save");
        await tab.SeeAsync("target 1: has no usable name for its command");
        await tab.CheckAsync();
        await tab.TypeAsync("Target 1: value", "right");
        await tab.PressAsync("Save");
    }

    /// <summary>A builder's own web server, which has one page.</summary>
    private static async Task ServeExampleAsync(TcpListener site)
    {
        byte[] page = await File.ReadAllBytesAsync(Repository.PathOf("firmware-host/Edge.Console/examples/feed.html"));
        string head = $"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: {page.Length}\r\nConnection: close\r\n\r\n";
        using TcpClient browser = await site.AcceptTcpClientAsync();
        using var request = new StreamReader(browser.GetStream());
        while (await request.ReadLineAsync() is [_, ..])
        {
        }

        await browser.GetStream().WriteAsync((byte[])[.. Encoding.ASCII.GetBytes(head), .. page]);
    }
}
