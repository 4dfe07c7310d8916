using System.Runtime.CompilerServices;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Support;

/// <summary>A page of the console in the system's Chromium.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public static readonly ViewportSize Laptop = new() { Width = 1280, Height = 800 }, Phone = new() { Width = 360, Height = 740 };

    /// <summary>A name for the loopback address, which the browser takes for another machine's.</summary>
    public const string RemoteName = "edge.test";

    private static readonly string[] Arguments =
        ["--disable-gpu", "--disable-quic", "--disable-background-networking", $"--host-resolver-rules=MAP {RemoteName} 127.0.0.1"];

    private readonly IPlaywright _playwright;
    private readonly IBrowser _browser;
    private readonly List<string> _errors = [];
    private int _checks;

    private Tab(IPlaywright playwright, IBrowser browser, IPage page)
    {
        (_playwright, _browser, Page) = (playwright, browser, page);
        page.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        page.PageError += (_, error) => _errors.Add(error);
        page.Console += (_, message) => _errors.AddRange(message.Text.Contains("Content Security Policy") ? [message.Text] : []);
    }

    public IPage Page { get; }

    public static async Task<Tab> OpenAsync(Uri address, ViewportSize? size = null, string? script = null)
    {
        string chromium = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(_ => (string[])["chromium", "chromium-browser"], Path.Combine)
            .FirstOrDefault(File.Exists) ?? throw new FileNotFoundException("Browser tests need Chromium on PATH: apt install chromium");
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = Arguments });
        var tab = new Tab(playwright, browser, await browser.NewPageAsync(new() { ViewportSize = size ?? Laptop }));
        if (script is not null)
        {
            await tab.Page.AddInitScriptAsync(script);
        }

        await tab.Page.GotoAsync(address.ToString());
        return tab;
    }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task PressAsync(string button) => Button(button).ClickAsync();

    public Task FollowAsync(string link) => Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();

    public Task SeeAsync(string text) => Page.GetByText(text).Filter(new() { Visible = true }).First.WaitForAsync();

    public Task TypeAsync(string label, string text) => Page.GetByLabel(label, new() { Exact = true }).FillAsync(text);

    public async Task<string> DownloadAsync(string link, string path)
    {
        await (await Page.RunAndWaitForDownloadAsync(() => FollowAsync(link))).SaveAsAsync(path);
        return path;
    }

    /// <summary>The text under a figure's name.</summary>
    public Task<string> FigureAsync(string name) => Page.Locator($"dt:text-is('{name}') + dd").InnerTextAsync();

    /// <summary>No script has failed, the page is no wider than the screen, and axe finds nothing against WCAG 2.1 AA.</summary>
    public async Task CheckAsync([CallerMemberName] string test = "", [CallerLineNumber] int line = 0)
    {
        Assert.Empty(_errors);
        Assert.True(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{Page.Url} scrolls sideways.");
        AxeResult audit =
            await Page.RunAxe(new AxeRunOptions { RunOnly = new() { Type = "tag", Values = ["wcag2a", "wcag2aa", "wcag21aa"] } });
        Assert.Empty(audit.Violations.Select(violation => $"{violation.Help}: {violation.Nodes[0].Html}"));
        if (Environment.GetEnvironmentVariable("EDGE_SCREENSHOTS") is { } folder)
        {
            await PhotographAsync(Path.Combine(folder, $"{test}-{line}-{_checks++}"));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    /// <summary>For looking at: the page at both sizes.</summary>
    private async Task PhotographAsync(string stem)
    {
        PageViewportSizeResult own = Page.ViewportSize!;
        foreach (ViewportSize size in (ViewportSize[])[Laptop, Phone])
        {
            await Page.SetViewportSizeAsync(size.Width, size.Height);
            await Page.ScreenshotAsync(new() { Path = $"{stem}-{size.Width}.png", FullPage = true });
        }

        await Page.SetViewportSizeAsync(own.Width, own.Height);
    }
}
