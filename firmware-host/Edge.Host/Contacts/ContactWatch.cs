using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Host.Reporting;

namespace Edge.Host.Contacts;

/// <summary>
/// Watches every electrode, whether or not a model uses it. It reports lasting trouble when it starts and when it ends, and gathers all
/// flags for the quality lines.
/// </summary>
internal sealed class ContactWatch
{
    private const SignalFault Lasting = SignalFault.LeadOff | SignalFault.Railed | SignalFault.Flat | SignalFault.Mains;
    private const SignalFault Shared = SignalFault.LeadOff | SignalFault.Railed | SignalFault.ReferenceOff;
    private const double HumWarmUpSeconds = 2;
    private const string Restored = "contact-restored";

    private readonly Reporter _reporter;
    private readonly InputChannel[] _channels;
    private readonly SignalMonitor _monitor;
    private readonly SignalFault[] _gathered;
    private readonly Trouble[] _troubles;
    private readonly double _rate;
    private Trouble _shared;
    private long _resumedAt;
    private bool _wasReset;

    public ContactWatch(InputChannel[] channels, double rate, Reporter reporter)
    {
        _reporter = reporter;
        _channels = channels;
        _rate = rate;
        _monitor = new SignalMonitor(channels, rate, JudgeAll);
        _gathered = new SignalFault[channels.Length];
        _troubles = new Trouble[channels.Length];
    }

    /// <summary>Whether some electrode has lasting trouble. Hum is only a warning.</summary>
    public bool IsTroubled { get; private set; }

    /// <summary>Each channel's limits: a model's for its electrodes, and the usual ones for the rest.</summary>
    public static ElectrodeLimits[] LimitsOf(Model model, IReadOnlyList<InputChannel> channels)
    {
        ElectrodeLimits[] limits = [.. channels.Select((_, c) => new SignalLimits().For(c))];
        string[] names = [.. channels.Select(channel => channel.Name)];
        for (int c = 0; c < model.Channels.Count; c++)
        {
            if (ChannelNames.IndexOf(names, model.Channels[c]) is >= 0 and int input)
            {
                limits[input] = model.FrontEnd.Limits.For(c);
            }
        }

        return limits;
    }

    /// <summary>Judges by these limits from now on. Allocates nothing.</summary>
    public void JudgeBy(ReadOnlySpan<ElectrodeLimits> limits) => limits.CopyTo(_monitor.Limits);

    /// <param name="microvolts">The next frame.</param>
    /// <param name="leadOff">Bit i is set if input i is off.</param>
    public void Push(ReadOnlySpan<float> microvolts, int leadOff)
    {
        for (int c = 0; leadOff >> c != 0; c++)
        {
            _monitor.Flag(c, ((leadOff >> c) & 1) != 0 ? SignalFault.LeadOff : SignalFault.None);
        }

        _monitor.Push(microvolts);
    }

    public void Skip(long frames)
    {
        _wasReset |= !_monitor.Skip(frames);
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
        (SignalFault.ReferenceOff, _) =>
            ("reference-off", "Every channel drifts the same way, so the reference electrode is probably loose. Press its clip on."),
        (SignalFault.LeadOff, _) => ("lead-off", "The electrode has come off. Press it on, and add gel."),
        (SignalFault.Railed, _) => ("railed", "The input is at the end of its range. Reseat the electrode, or lower --gain."),
        (SignalFault.Flat, _) => ("flat", "The input does not move. Look for a short to the reference, such as a bridge of gel."),
        (SignalFault.Mains, _) =>
            ("mains", "Warning: strong mains hum, which points to poor contact. Reseat the electrode, and move away from cables."),
        _ => (Restored, "The signal is good again."),
    };

    private void JudgeAll()
    {
        _resumedAt = _wasReset ? _monitor.Index : _resumedAt;
        _wasReset = false;
        ReadOnlySpan<SignalFault> faults = _monitor.Faults;
        SignalFault common = faults.Length > 1 ? Shared : SignalFault.ReferenceOff;
        for (int c = 0; c < faults.Length; c++)
        {
            _gathered[c] |= faults[c];
            common &= faults[c];
        }

        // What every channel has is the fault of an electrode that they share.
        Judge(ref _shared, common, _monitor.Index, null);
        IsTroubled = _shared.Fault != SignalFault.None;
        for (int c = 0; c < faults.Length && _shared.Fault == SignalFault.None; c++)
        {
            Judge(ref _troubles[c], faults[c] & Lasting, _monitor.Index, _channels[c].Name);
            IsTroubled |= _troubles[c].Fault is not (SignalFault.None or SignalFault.Mains);
        }
    }

    /// <summary>Reports a fault that is new or graver, and what is left of it after a second without it.</summary>
    private void Judge(ref Trouble trouble, SignalFault faults, long index, string? channel)
    {
        if (faults == SignalFault.None && trouble.Fault == SignalFault.None)
        {
            return;
        }

        SignalFault now = SignalFaults.Gravest(faults);
        if (now != SignalFault.None && !SignalFaults.IsGraver(trouble.Fault, now))
        {
            trouble.SeenAt = index;
        }

        // A gap shows nothing, and after it the checks start afresh: most need part of a second to see a fault again, and hum longer.
        long seeingFrom = _resumedAt + (trouble.Fault == SignalFault.Mains ? (long)(HumWarmUpSeconds * _rate) : 0);
        if (SignalFaults.IsGraver(now, trouble.Fault) || index - Math.Max(trouble.SeenAt, seeingFrom) >= _rate)
        {
            trouble.Fault = now;
            trouble.SeenAt = index;
            (string name, string message) = Describe(now, channel is null);
            _reporter.Fault(index / _rate, name, message, channel);
        }
    }

    private struct Trouble
    {
        public SignalFault Fault;
        public long SeenAt;
    }
}
