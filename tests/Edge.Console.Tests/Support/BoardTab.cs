using Microsoft.Playwright;

namespace Edge.Console.Tests.Support;

/// <summary>What a test does with a board.</summary>
internal static class BoardTab
{
    /// <summary>Gathers what the page asks the device to say in <c>spoken</c>, and each sound's loudest sample in <c>peaks</c>.</summary>
    public const string SpeechSpy = """
        window.spoken = [];
        window.peaks = [];
        speechSynthesis.getVoices = () => [{ lang: 'en-US', localService: false, default: true }];
        const send = fetch;
        window.fetch = (address, options) => {
          if (address.endsWith('/speech')) spoken.push(JSON.parse(options.body).text);
          return send(address, options);
        };
        const play = AudioBufferSourceNode.prototype.start;
        AudioBufferSourceNode.prototype.start = function () {
          peaks.push(this.buffer.getChannelData(0).reduce((a, b) => Math.max(a, b)));
          play.call(this);
        };
        """;

    private const string CountSelections = """
        () => {
          if (window.selections === undefined) {
            window.selections = 0;
            const isNew = ({ target, oldValue }) => target.matches('.target.chosen') && !oldValue?.includes('chosen');
            new MutationObserver((all) => (selections += all.some(isNew)))
              .observe(document, { attributeFilter: ['class'], attributeOldValue: true, subtree: true });
          }
          return selections;
        }
        """;

    /// <summary>
    /// A simulated screen: a headless browser has no real one, and draws as steadily as the machine is idle. Its frames come at this
    /// rate in real time, but for the next <c>framesToMiss</c>. <c>afterFrame</c> hears of each, with its time.
    /// </summary>
    public static string Screen(int rate = 60) => $$"""
        (() => {
          const interval = 1000 / {{rate}};
          const waiting = new Map();
          let frame = Math.ceil(performance.now() / interval);
          let requests = 0;
          window.framesToMiss = 0;
          window.requestAnimationFrame = (callback) => (waiting.set(++requests, callback), requests);
          window.cancelAnimationFrame = (request) => waiting.delete(request);
          function draw() {
            const time = interval * frame++;
            for (const request of [...waiting.keys()]) {
              const callback = waiting.get(request);
              waiting.delete(request);
              callback?.(time);
            }
            frame += framesToMiss;
            framesToMiss = 0;
            setTimeout(() => {
              window.afterFrame?.(time);
              draw();
            }, interval * frame - performance.now());
          }
          draw();
        })();
        """;

    public static ILocator Target(this Tab tab, string text) => tab.Page.Locator($".stage .target:has(span:text-is('{text}'))");

    /// <summary>Points at a target, so that the synthetic wearer looks at it, until that is selected.</summary>
    public static async Task LookAtAsync(this Tab tab, string text)
    {
        await tab.Page.Mouse.MoveAsync(0, 0);
        int selections = await tab.Page.EvaluateAsync<int>(CountSelections);
        await tab.Target(text).HoverAsync();
        await Wait.UntilAsync(() => tab.Page.EvaluateAsync<int>("selections"), now => now > selections, $"{text} is selected");
    }

    public static async Task<string> TranscriptAsync(this Tab tab) => await tab.Page.Locator(".transcript").TextContentAsync() ?? "";

    public static Task<string> FocusAsync(this Tab tab) => tab.Page.EvaluateAsync<string>("document.activeElement.textContent");
}
