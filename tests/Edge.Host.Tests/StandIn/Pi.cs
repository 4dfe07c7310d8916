using System.Diagnostics;

namespace Edge.Host.Tests.StandIn;

/// <summary>
/// A Pi 5's device nodes, played by pi_nodes.c, which is compiled on first use. The header's controller is neither the first nor a
/// one-digit one.
/// </summary>
internal sealed class Pi : IDisposable
{
    private static readonly Lazy<string> Library = CLibrary.From("pi_nodes");
    private readonly TempFolder _dev = new();

    public Pi()
    {
        _dev.Write("gpiochip0", "gpio-brcmstb@107d508500");
        _dev.Write("gpiochip11", "pinctrl-rp1");
        _dev.Write("spidev0.0", "");
        _dev.Write("spidev0.1", "");
    }

    /// <summary>What the program did to the nodes, a line each.</summary>
    public string[] Log => File.Exists(_dev.PathOf("log")) ? File.ReadAllLines(_dev.PathOf("log")) : [];

    public ProcessStartInfo Host(params string[] arguments) =>
        new(Programs.PathOf("edge-host"), arguments) { Environment = { ["LD_PRELOAD"] = Library.Value, ["STAND_IN"] = _dev.Root } };

    public void Remove(string node) => File.Delete(_dev.PathOf(node));

    public void Drive(int pin, params int[] levels) =>
        File.AppendAllText(_dev.PathOf("edges"), string.Concat(levels.Select(level => $"{pin} {level}\n")));

    public void WaitForLog(string start, int count = 1) => Assert.True(
        SpinWait.SpinUntil(() => Log.Count(line => line.StartsWith(start, StringComparison.Ordinal)) >= count, LiveProgram.Patience),
        $"No '{start}' in the log.");

    public void Dispose() => _dev.Dispose();
}
