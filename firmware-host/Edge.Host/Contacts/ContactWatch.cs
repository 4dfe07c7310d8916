using Edge.Core.Signal;
using Edge.Hardware.Boards;
using Edge.Host.Reporting;

namespace Edge.Host.Contacts;

/// <summary>
/// Watches every electrode, whether or not a model uses it. It reports lasting trouble when it starts and when it ends, and gathers all
/// flags for the quality lines.
/// </summary>
internal sealed class ContactWatch
{
    private const SignalFault Lasting = SignalFault.LeadOff | SignalFault.Railed | SignalFault.Flat | SignalFault.Mains;
    private const string Restored = "contact-restored";

    private readonly Reporter _reporter;
    private readonly InputChannel[] _channels;
    private readonly SignalMonitor _monitor;
    private readonly SignalFault[] _gathered;
    private readonly Trouble[] _troubles;
    private readonly int _rate;
    private Trouble _shared;

    public ContactWatch(BoardProfile board, Reporter reporter)
    {
        (_reporter, _channels, _rate) = (reporter, board.Channels(), board.Rate);
        (_monitor, _gathered, _troubles) =
            (new SignalMonitor(_channels, _rate), new SignalFault[_channels.Length], new Trouble[_channels.Length]);
    }

    /// <summary>Whether some electrode has lasting trouble.</summary>
    public bool IsTroubled { get; private set; }

    public void Push(long index, ReadOnlySpan<float> microvolts, int leadOff)
    {
        for (int c = 0; leadOff >> c != 0; c++)
        {
            _monitor.Flag(c, ((leadOff >> c) & 1) != 0 ? SignalFault.LeadOff : SignalFault.None);
        }

        _monitor.Push(microvolts);
        ReadOnlySpan<SignalFault> faults = _monitor.Faults;
        SignalFault common = faults.Length > 1 ? SignalFault.LeadOff | SignalFault.Railed : SignalFault.None;
        for (int c = 0; c < faults.Length; c++)
        {
            _gathered[c] |= faults[c];
            common &= faults[c];
        }

        // What every channel has is the fault of an electrode that they share.
        Judge(ref _shared, common, index, null);
        IsTroubled = _shared.Fault != SignalFault.None;
        for (int c = 0; c < faults.Length && _shared.Fault == SignalFault.None; c++)
        {
            Judge(ref _troubles[c], faults[c] & Lasting, index, _channels[c].Name);
            IsTroubled |= _troubles[c].Fault != SignalFault.None;
        }
    }

    public void Skip()
    {
        _monitor.Reset();
        foreach (ref SignalFault faults in _gathered.AsSpan())
        {
            faults |= SignalFault.Gap;
        }
    }

    public void ReportQuality(double time, long lostSamples)
    {
        _reporter.Quality(time, lostSamples, _gathered);
        Array.Clear(_gathered);
    }

    private static (string Name, string Message) Describe(SignalFault fault, bool isShared) => (fault, isShared) switch
    {
        (SignalFault.LeadOff, true) => ("bias-off", "Every electrode reads as off. If they are on the head, the bias electrode is loose."),
        (SignalFault.Railed, true) =>
            ("reference-off", "Every channel is at the end of its range, so the reference electrode is probably off."),
        (SignalFault.LeadOff, _) => ("lead-off", "The electrode has come off. Press it on, and add gel."),
        (SignalFault.Railed, _) => ("railed", "The input is at the end of its range. Reseat the electrode, or lower --gain."),
        (SignalFault.Flat, _) => ("flat", "The input does not move. Look for a short to the reference, such as a bridge of gel."),
        (SignalFault.Mains, _) => ("mains", "Mains hum is far above the EEG. Improve the contact, and move away from cables."),
        _ => (Restored, "The signal is good again."),
    };

    /// <summary>Reports a fault that is new or graver, and its end after a second without it.</summary>
    private void Judge(ref Trouble trouble, SignalFault faults, long index, string? channel)
    {
        if (faults == SignalFault.None && trouble.Fault == SignalFault.None)
        {
            return;
        }

        SignalFault now = SignalFaults.Gravest(faults);
        trouble.SeenAt = now == SignalFault.None ? trouble.SeenAt : index;
        if (now == SignalFault.None ? index - trouble.SeenAt >= _rate : trouble.Fault == SignalFault.None || now < trouble.Fault)
        {
            trouble.Fault = now;
            (string name, string message) = Describe(now, channel is null);
            _reporter.Fault((double)index / _rate, name, message, channel);
        }
    }

    private struct Trouble
    {
        public SignalFault Fault;
        public long SeenAt;
    }
}
