using System.Diagnostics;
using System.Globalization;
using System.Net.WebSockets;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Edge.Benchmarks.Suites;

/// <summary>
/// What drains a battery: wake-ups and processor time, from the scheduler's counts for each thread. The peer is a loop that only sleeps
/// 250 times a second, measured over the same seconds.
/// </summary>
internal static partial class PowerSuite
{
    private const int SettleSeconds = 3, MeasuredSeconds = 30, ParkingSeconds = 65;

    public static void Run()
    {
        using var folder = new TempFolder();
        string recording = Repository.PublicData("mental-tasks/s01/relax-1.edf");
        Console.WriteLine($"{"",-34}{"Wake-ups/s",11}{"µs/s",8}{"Loop µs/s",11}{"Ratio",7}  Latency: median, 99th percentile");

        // Each source has a model of its own signal, since a window that is refused takes less work.
        string cued = folder.PathOf("cued.bdf");
        Programs.Host("record", "--board", "simulated", "--cues", "rest:5,letter:5,rotation:5,counting:5", "--seconds", "300", "--fast",
            "-o", cued).Succeeded();
        Decide("synthetic wearer", RecipeSuite.Train("auto", folder, cued), ["--board", "simulated"]);
        Decide("replayed EEG", RecipeSuite.TrainOnRealEeg("auto", folder), ["--replay", recording, "--loop"]);

        using Process console = Start("edge-console", ["--board", "simulated", "--listen", "127.0.0.1:0", "--data", folder.PathOf("data")]);
        try
        {
            Uri address = AddressOf(console);
            string row = Watch("Console and host, nobody watching", console, ParkingSeconds);
            Console.WriteLine($"{row}  Samples {Measure.Seconds(() => WaitForSamples(address)):0.00} s after a browser joins");
        }
        finally
        {
            console.Kill(entireProcessTree: true);
        }

        void Decide(string name, string model, string[] source)
        {
            string[] run = ["run", "--model", model, .. source, "--record", folder.PathOf($"{name}.bdf"), "--stop-on-eof"];
            using Process host = Start("edge-host", run);
            Task<string> output = host.StandardOutput.ReadToEndAsync();
            string row = Watch($"Deciding, {name}", host, SettleSeconds);
            host.StandardInput.Close();
            JsonElement summary = new Outcome(0, output.Result, "").Lines("summary")[0];
            Console.WriteLine($"{row}  {summary.GetProperty("latencyP50Ms")} ms, {summary.GetProperty("latencyP99Ms")} ms");
        }
    }

    private static Process Start(string program, string[] arguments) => Process.Start(
        new ProcessStartInfo(Programs.PathOf(program), arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;

    private static Uri AddressOf(Process console)
    {
        while (console.StandardOutput.ReadLine() is string line)
        {
            if (line.Split(' ') is ["Open", string address])
            {
                return new Uri(address);
            }
        }

        throw new InvalidOperationException("The console did not start.");
    }

    private static void WaitForSamples(Uri console)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var feed = new ClientWebSocket { Options = { Proxy = null } };
        feed.ConnectAsync(new Uri($"ws://{console.Authority}/api/feed"), patience.Token).Wait();
        byte[] message = new byte[1 << 16];
        while (message.AsSpan(0, feed.ReceiveAsync(message, patience.Token).Result.Count).IndexOf("\"type\":\"samples\""u8) < 0)
        {
        }
    }

    private static string Watch(string name, Process process, int settleSeconds)
    {
        Thread.Sleep(TimeSpan.FromSeconds(settleSeconds));
        Dictionary<string, Cost> before = ThreadsOf(process.Id).ToDictionary(thread => thread, Cost.Of);
        double loop = BareLoop() / MeasuredSeconds;
        Cost[] spent = [.. ThreadsOf(process.Id).Select(thread => Cost.Of(thread).Since(before.GetValueOrDefault(thread)))];
        double wakeUps = spent.Sum(cost => cost.WakeUps) / MeasuredSeconds;
        double microseconds = spent.Sum(cost => cost.Microseconds) / MeasuredSeconds;
        return $"{name,-34}{wakeUps,11:0}{microseconds,8:0}{loop,11:0}{microseconds / loop,7:0.00}";
    }

    /// <summary>Runs the peer on this thread, and gives its microseconds.</summary>
    private static double BareLoop()
    {
        const int Monotonic = 1, Absolute = 1, Rate = 250;
        const long Second = 1_000_000_000;
        Cost before = Cost.Of("/proc/thread-self");
        long start = Stopwatch.GetTimestamp();
        for (long tick = 1; tick <= Rate * MeasuredSeconds; tick++)
        {
            long due = start + (tick * Second / Rate);
            Sleep(Monotonic, Absolute, [due / Second, due % Second], 0);
        }

        return Cost.Of("/proc/thread-self").Since(before).Microseconds;
    }

    /// <summary>The /proc folders of a process's threads, and of its children's.</summary>
    private static IEnumerable<string> ThreadsOf(int process) =>
        Programs.Run(new ProcessStartInfo("pgrep", ["-P", $"{process}"])).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Append($"{process}")
            .SelectMany(id => Directory.GetDirectories($"/proc/{id}/task"));

    [LibraryImport("libc", EntryPoint = "clock_nanosleep")]
    private static partial void Sleep(int clock, int flags, ReadOnlySpan<long> time, nint remaining);

    private readonly record struct Cost(double Microseconds, double WakeUps)
    {
        public static Cost Of(string thread)
        {
            const string Key = "voluntary_ctxt_switches:";
            string nanoseconds = File.ReadAllText($"{thread}/schedstat").Split(' ')[0];
            string sleeps = File.ReadLines($"{thread}/status").First(line => line.StartsWith(Key, StringComparison.Ordinal))[Key.Length..];
            return new Cost(Number(nanoseconds) / 1000, Number(sleeps));

            static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        }

        public Cost Since(Cost earlier) => new(Microseconds - earlier.Microseconds, WakeUps - earlier.WakeUps);
    }
}
