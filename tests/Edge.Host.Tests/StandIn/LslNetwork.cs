using System.Diagnostics;
using System.Net.NetworkInformation;

namespace Edge.Host.Tests.StandIn;

/// <summary>
/// An LSL network of one test's own: lsl_stand_in.c, or the real liblsl if <c>EDGE_LSL_LIBRARY</c> names it. The real one listens on every
/// interface, so it runs only where loopback is the only one.
/// </summary>
internal sealed class LslNetwork : IDisposable
{
    private static readonly string? RealLibrary = Environment.GetEnvironmentVariable("EDGE_LSL_LIBRARY");
    private static readonly Lazy<string> StandIn = CLibrary.From("lsl_stand_in");
    private readonly TempFolder _folder = new();
    private readonly string _settings;

    public LslNetwork()
    {
        Assert.True(
            RealLibrary is null || NetworkInterface.GetAllNetworkInterfaces().All(IsLoopbackOrDown),
            "With the real liblsl, run the tests in `unshare -n sh -c 'ip link set lo up; dotnet test …'`.");
        _settings = _folder.Write("lsl_api.cfg", $$"""
            [ports]
            IPv6 = disable
            [multicast]
            ResolveScope = machine
            [lab]
            KnownPeers = {127.0.0.1}
            SessionID = {{Guid.NewGuid():N}}
            [log]
            level = -3

            """);

        static bool IsLoopbackOrDown(NetworkInterface link) =>
            link.NetworkInterfaceType == NetworkInterfaceType.Loopback || link.GetIPProperties().UnicastAddresses.Count == 0;
    }

    /// <summary>With the stand-in, senders are on another computer, whose clock is so many seconds ahead.</summary>
    public int ClockShift { get; init; } = 4;

    public ProcessStartInfo Host(params string[] arguments) => Start(Programs.PathOf("edge-host"), arguments, clockShift: 0);

    /// <summary>Starts lsl_peer.py.</summary>
    public LiveProgram Peer(params string[] arguments)
    {
        string script = Repository.PathOf("tests/Edge.Host.Tests/StandIn/lsl_peer.py");
        return new LiveProgram(Start("/usr/bin/python3", [script, .. arguments], clockShift: arguments[0] == "listen" ? 0 : ClockShift));
    }

    public void Dispose() => _folder.Dispose();

    private ProcessStartInfo Start(string program, string[] arguments, int clockShift) => new(program, arguments)
    {
        Environment =
        {
            ["EDGE_LSL_LIBRARY"] = RealLibrary ?? StandIn.Value,
            ["LSLAPICFG"] = _settings,
            ["LSL_STAND_IN"] = _folder.Root,
            ["LSL_STAND_IN_CLOCK_SHIFT"] = $"{clockShift}",
        },
    };
}
