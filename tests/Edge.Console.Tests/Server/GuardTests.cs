using System.Net;
using System.Net.WebSockets;
using System.Text.Json;

namespace Edge.Console.Tests.Server;

public sealed class GuardTests : IAsyncLifetime
{
    private const string Token = "correct-horse-battery", Guest = "http://localhost:3000";
    private RunningConsole _console = null!;

    private HttpClient Http => _console.Http;

    public async Task InitializeAsync()
    {
        _console = await RunningConsole.StartAsync(["--board", "simulated", "--allow-origin", Guest], Token);
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
    }

    public async Task DisposeAsync() => await _console.DisposeAsync();

    [Fact]
    public async Task DataNeedsTheTokenHoweverTheRouteIsSpelt()
    {
        using HttpResponseMessage session = await _console.PostAsync("session");
        string cookie = session.Headers.GetValues("Set-Cookie").Single();
        Assert.All(["httponly", "samesite=strict"], flag => Assert.Contains(flag, cookie));

        foreach (string? given in (string?[])[null, "wrong", Token[..^1], Token + "x"])
        {
            Http.DefaultRequestHeaders.Authorization = given is null ? null : new("Bearer", given);
            foreach (string route in (string[])["api/library", "API/Library", "api/library/", "api/feed", "api/recordings/any"])
            {
                await Http.GetAsync(route).RefusedAsync(HttpStatusCode.Unauthorized);
            }
        }

        await _console.PostAsync("device/stop").RefusedAsync(HttpStatusCode.Unauthorized);
        await Http.GetAsync("/").ExpectAsync();
        await GetWithAsync("Cookie", cookie.Split(';')[0]).ExpectAsync();
    }

    [Fact]
    public async Task OtherSitesAndOtherNamesAreRefusedEvenWithTheToken()
    {
        await GetWithAsync("Origin", $"http://{_console.Address.Authority}").ExpectAsync();
        await GetWithAsync("Host", $"localhost:{_console.Address.Port}").ExpectAsync();
        foreach (var (header, value) in new[]
        {
            ("Origin", "http://elsewhere.example"), ("Origin", "null"), ("Origin", "http://127.0.0.1:1"),
            ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Site", "same-site"),
            ("Host", "elsewhere.example"), ("Host", "127.0.0.1.elsewhere.example"),
        })
        {
            await GetWithAsync(header, value).RefusedAsync(HttpStatusCode.Forbidden);
        }

        using var client = new FeedClient();
        client.Socket.Options.SetRequestHeader("Authorization", $"Bearer {Token}");
        client.Socket.Options.SetRequestHeader("Origin", "http://elsewhere.example");
        await Assert.ThrowsAsync<WebSocketException>(() => client.OpenAsync(_console));
        Assert.Equal(HttpStatusCode.Forbidden, client.Socket.HttpStatusCode);
    }

    [Fact]
    public async Task AnAllowedSiteGetsTheFeedAloneAndOnlyByShowingTheToken()
    {
        await GetWithAsync("Origin", Guest).RefusedAsync(HttpStatusCode.Forbidden);
        Assert.Equal(HttpStatusCode.SwitchingProtocols, await JoinAsync(Guest, Token));
        Assert.Equal(HttpStatusCode.Unauthorized, await JoinAsync(Guest, "wrong"));
        Assert.Equal(HttpStatusCode.Forbidden, await JoinAsync($"{Guest}1", Token));

        async Task<HttpStatusCode> JoinAsync(string origin, string token)
        {
            using var client = new FeedClient();
            client.Socket.Options.SetRequestHeader("Origin", origin);
            client.Socket.Options.SetRequestHeader("Cookie", $"edge-{_console.Address.Port}={Token}");
            client.Socket.Options.AddSubProtocol("edge");
            client.Socket.Options.AddSubProtocol(token);
            await Record.ExceptionAsync(() => client.OpenAsync(_console));
            return client.Socket.HttpStatusCode;
        }
    }

    [Fact]
    public async Task PagesAllowOnlyTheirOwnScriptAndAreNotCached()
    {
        using HttpResponseMessage page = await Http.GetAsync("/");
        string policy = page.Headers.GetValues("Content-Security-Policy").Single();

        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
        Assert.DoesNotContain("unsafe", policy);
        Assert.True(page.Headers.CacheControl!.NoStore);
    }

    [Fact]
    public async Task UploadsAreBoundedAndChecked()
    {
        Http.DefaultRequestHeaders.ExpectContinue = true;
        Assert.Contains(
            "limit", await _console.UploadAsync("models", new byte[(64 << 20) + 1]).RefusedAsync(HttpStatusCode.RequestEntityTooLarge));
        await _console.UploadAsync("pictures?category=a", new byte[(4 << 20) + 1]).RefusedAsync(HttpStatusCode.RequestEntityTooLarge);
        var oversized = new { model = new string('x', 20_000) };
        Assert.Contains("16 KB", await _console.PostAsync("device/run", oversized).RefusedAsync(HttpStatusCode.RequestEntityTooLarge));
        Assert.StartsWith(
            "cut:", await _console.UploadAsync("models?title=cut", Examples.ModelBytes()[..^9]).RefusedAsync(HttpStatusCode.BadRequest));
        await _console.UploadAsync("pictures?category=a", "<svg></svg>"u8.ToArray()).RefusedAsync(HttpStatusCode.BadRequest);
        await _console.PostAsync("device/run", "not an object").RefusedAsync(HttpStatusCode.BadRequest);

        using var huge = new StreamContent(Stream.Null) { Headers = { ContentLength = 9L << 30 } };
        Assert.Contains("8 GB", await Http.PostAsync("api/studies", huge).RefusedAsync(HttpStatusCode.RequestEntityTooLarge));
        await _console.UploadAsync("studies", "not a zip"u8.ToArray()).RefusedAsync(HttpStatusCode.BadRequest);

        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(_console.Data, "work")));
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(_console.Data, "models")));
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(_console.Data, "pictures")));
    }

    [Theory]
    [InlineData("../../outside")]
    [InlineData("--replay=x")]
    [InlineData("=1+1,\"x\"\n$(y)")]
    public async Task NamesNeverBecomePathsOrArguments(string name)
    {
        string escaped = Uri.EscapeDataString(name);
        JsonElement model = await _console.UploadAsync($"models?title={escaped}", Examples.ModelBytes()).JsonAsync();
        await _console.UploadAsync($"pictures?category={escaped}", [0xFF, 0xD8, 0xFF]).ExpectAsync();
        using var protocol = new StringContent(Examples.Protocol("n-back", 1, 10, 1, 1));
        await Http.PutAsync($"api/protocols/{escaped}", protocol).RefusedAsync(HttpStatusCode.BadRequest);
        await Http.GetAsync($"api/protocols/{escaped}").RefusedAsync(HttpStatusCode.NotFound);
        await Http.GetAsync($"api/recordings/{escaped}").RefusedAsync(HttpStatusCode.BadRequest);
        await Http.DeleteAsync($"api/models/{escaped}").RefusedAsync(HttpStatusCode.NotFound);
        await _console.PostAsync("device/run", new { model = name }).RefusedAsync(HttpStatusCode.NotFound);
        await _console.PostAsync("job/train", new { dataset = name }).RefusedAsync(HttpStatusCode.NotFound);
        await _console.PostAsync("device/record", new { protocol = "eyes", participant = name }).RefusedAsync(HttpStatusCode.BadRequest);
        await _console.PostAsync("device/record", new { protocol = "eyes", participant = "P1", group = name })
            .RefusedAsync(HttpStatusCode.BadRequest);

        string parent = Path.GetDirectoryName(_console.Data)!;
        Assert.Equal(name.Replace("\n", ""), model.Text("title"));
        Assert.All(
            Directory.GetFiles(parent, "*", SearchOption.AllDirectories),
            path => Assert.Matches(@"^library(/[a-z0-9][a-z0-9-]*)+\.[a-z]+$", Path.GetRelativePath(parent, path)));
    }

    private async Task<HttpResponseMessage> GetWithAsync(string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "api/library") { Headers = { { header, value } } };
        return await Http.SendAsync(request);
    }
}
