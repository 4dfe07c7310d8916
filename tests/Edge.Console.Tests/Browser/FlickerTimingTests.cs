using System.Text.Json;
using Edge.Core.Signal;

namespace Edge.Console.Tests.Browser;

public sealed class FlickerTimingTests
{
    /// <summary>
    /// Presents the first trials of the keyboard's calibration, and misses so many frames in each of the first few. The link is
    /// simulated too. Gives the markers on the page's clock, and each flickering frame's lights with the time at which they reach the
    /// screen: the next frame's.
    /// </summary>
    private const string Present = """
        async ({ rate, trials, spoilt, missed, clockErrorMs }) => {
          const modules = ['session/presenter', 'link/api', 'link/clock', 'link/feed'].map((name) => import(`/${name}.js`));
          const [{ present }, { request }, { onDeviceClock }, { when }] = await Promise.all(modules);
          await when('catalogue');
          await when('device', ({ streaming }) => streaming);
          const study = await request('POST', `boards/keyboard/study?refresh=${rate}`);
          const plan = await request('GET', `studies/${study.id}/plan`);
          plan.trials = plan.trials.slice(0, trials).map((trial) => ({ ...trial, restSeconds: 0.1 }));
          plan.protocol = { ...plan.protocol, seconds: 0.6, restSeconds: 0.1 };

          const markers = [];
          const frames = [];
          WebSocket.prototype.send = function (text) {
            const message = JSON.parse(text);
            if (message.type === 'ping') {
              const pong = () => ({ type: 'pong', sent: performance.now() - 2 * clockErrorMs, clock: performance.now() / 1000 });
              setTimeout(() => this.onmessage({ data: JSON.stringify(pong()) }));
            } else if (!message.label.startsWith('gaze:')) {
              markers.push({ label: message.label, time: message.at - onDeviceClock(0).at });
            }
          };

          // The page forgets the real link's round trips when it has been hidden.
          await new Promise((resolve) => setTimeout(resolve, 1000));
          document.dispatchEvent(new Event('visibilitychange'));

          const stage = document.body.appendChild(Object.assign(document.createElement('div'), { className: 'stage inline' }));
          let lit = 0;
          window.afterFrame = (time) => {
            const lights = [...stage.querySelectorAll('.lit .light')].map(({ style }) => Number(style.opacity));
            lit = lights.length ? lit + 1 : 0;
            framesToMiss = lit === 5 && spoilt-- > 0 ? missed : 0;
            if (lit) frames.push({ time: (time + 1000 / rate) / 1000, lights });
          };
          const outcome = await present(plan, new Map(), stage, new AbortController().signal).catch(String);
          return JSON.stringify({ outcome, markers, frames, planned: plan.trials, targets: plan.layout.targets });
        }
        """;

    [Theory]
    [InlineData(60)]
    [InlineData(90)]
    [InlineData(120)]
    public async Task EachKeyIsDrawnAtTheFrequencyAndPhaseThatItsNameStatesCountedFromItsMarker(int rate)
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#library"), script: BoardTab.Screen(rate));
        JsonElement run = await PresentAsync(tab, rate, trials: 1);

        double onset = run.GetProperty("markers").EnumerateArray().Single().Number("time");
        JsonElement[] frames = [.. run.GetProperty("frames").EnumerateArray()];
        double[] times = [.. frames.Select(frame => frame.Number("time") - onset)];
        Assert.Equal(0, times[0], 1e-4);
        Assert.Equal(0.6 * rate, frames.Length, 1.0);
        Assert.Equal(32, run.GetProperty("targets").GetArrayLength());
        foreach (var (key, target) in run.GetProperty("targets").EnumerateArray().Index())
        {
            FlickerTarget named = FlickerNames.Parse(target.Text("label"))!.Value;
            double[] wave = [.. frames.Select(frame => (2 * Math.Pow(frame.GetProperty("lights")[key].GetDouble(), 2.2)) - 1)];
            double hertz = Frequency(wave, rate);
            Assert.Equal(named.Hertz, hertz, 0.01);
            Assert.Equal(0, Math.IEEERemainder(Degrees(wave, times, hertz) - named.Degrees!.Value, 360), 1.0);
        }
    }

    [Fact]
    public async Task ATrialWithLateFramesIsShownAgainAndAnUnsteadyScreenOrLinkIsNamed()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#library"), script: BoardTab.Screen());

        JsonElement run = await PresentAsync(tab, trials: 2, spoilt: 1, missed: 4);
        Assert.Equal(Labels(run, "planned").Reverse(), Labels(run, "markers"));
        Assert.Equal(1, run.GetProperty("outcome").Number("droppedTrials"));

        run = await PresentAsync(tab, trials: 2, spoilt: 1, missed: 1);
        Assert.Equal(Labels(run, "planned"), Labels(run, "markers"));

        run = await PresentAsync(tab, trials: 1, spoilt: 99, missed: 4);
        Assert.Contains("The screen is too unsteady", run.Text("outcome"));
        Assert.Empty(Labels(run, "markers"));

        run = await PresentAsync(tab, trials: 1, clockErrorMs: 20);
        Assert.Contains("The link to the device is too unsteady", run.Text("outcome"));

        const string TooSlow =
            "import('/session/flicker.js').then(({ Flicker }) => new Flicker([{ target: { hertz: 14 } }], 50)).catch(String)";
        Assert.Contains("20 frames a second, too few for 14 Hz", await tab.Page.EvaluateAsync<string>(TooSlow));

        static IEnumerable<string?> Labels(JsonElement run, string list) =>
            run.GetProperty(list).EnumerateArray().Select(item => item.Text("label"));
    }

    private static async Task<JsonElement> PresentAsync(
        Tab tab, int rate = 60, int trials = 1, int spoilt = 0, int missed = 0, int clockErrorMs = 1) =>
        JsonElement.Parse(await tab.Page.EvaluateAsync<string>(Present, new { rate, trials, spoilt, missed, clockErrorMs }));

    /// <summary>A sampled sine obeys x[n − 1] + x[n + 1] = 2 cos(ω) x[n], here solved for ω by least squares.</summary>
    private static double Frequency(double[] wave, int rate)
    {
        int[] inner = [.. Enumerable.Range(1, wave.Length - 2)];
        double cosine = inner.Sum(n => wave[n] * (wave[n - 1] + wave[n + 1])) / (2 * inner.Sum(n => wave[n] * wave[n]));
        return Math.Acos(cosine) * rate / Math.Tau;
    }

    /// <summary>The phase of the least-squares fit a sin(ωt) + b cos(ωt).</summary>
    private static double Degrees(double[] wave, double[] times, double hertz)
    {
        double[] sin = [.. times.Select(time => Math.Sin(Math.Tau * hertz * time))];
        double[] cos = [.. times.Select(time => Math.Cos(Math.Tau * hertz * time))];
        double a = (Dot(wave, sin) * Dot(cos, cos)) - (Dot(wave, cos) * Dot(sin, cos));
        double b = (Dot(wave, cos) * Dot(sin, sin)) - (Dot(wave, sin) * Dot(sin, cos));
        return double.RadiansToDegrees(Math.Atan2(b, a));

        static double Dot(double[] x, double[] y) => x.Zip(y, (first, second) => first * second).Sum();
    }
}
