using System.Text.Json;
using Edge.Core.Languages;
using Edge.Core.Signal;

namespace Edge.Console.Signals;

/// <summary>What was wrong with a run's signal, and whether that is enough to leave it out of training.</summary>
internal sealed record SignalVerdict(IReadOnlyList<string> Problems, bool IsBad);

/// <summary>Judges a run as it is recorded, from the host's quality lines.</summary>
internal sealed class RunJudge
{
    private const string Everywhere = "";

    /// <summary>
    /// Each fault's phrase, and the share of the run from which it is told and from which it spoils the run. A blink is expected
    /// every few seconds, and hum is filtered out.
    /// </summary>
    private static readonly Rule Detached = new("record.detached", Told: 0.02, Spoils: 0.1);
    private static readonly Rule LooseBias = new("record.bias-loose", Told: 0.02, Spoils: 0.1);
    private static readonly Rule LooseReference = new("record.reference-loose", Told: 0.02, Spoils: 0.1);
    private static readonly Rule OutOfRange = new("record.out-of-range", Told: 0.02, Spoils: 0.1);
    private static readonly Rule Flat = new("record.flat", Told: 0.02, Spoils: 0.1);
    private static readonly Rule Movement = new("record.movement", Told: 0.4, Spoils: 0.7);
    private static readonly Rule Lost = new("record.missing", Told: 0.02, Spoils: 0.1);

    private readonly OrderedDictionary<(string Where, Rule Rule), int> _counts = [];
    private int _reports;

    public void Add(JsonElement quality) => Add([.. quality.GetProperty("channels").EnumerateArray().Select(Electrode.Read)]);

    /// <summary>Takes what a quality line would say.</summary>
    public void Add(string[] names, SignalFault[] faults) => Add([.. names.Zip(faults, Electrode.Of)]);

    /// <param name="lostShare">The share of samples that were lost.</param>
    public SignalVerdict Verdict(double lostShare)
    {
        var shares = _counts
            .Select(count => (count.Key.Where, count.Key.Rule, Share: (double)count.Value / _reports))
            .Append((Where: Everywhere, Rule: Lost, Share: lostShare))
            .Where(fault => fault.Share >= fault.Rule.Told)
            .OrderByDescending(fault => fault.Share >= fault.Rule.Spoils)
            .ToList();
        return new SignalVerdict(
            [.. shares.Select(fault => fault.Rule.Say(fault.Where, fault.Share))],
            shares.Exists(fault => fault.Share >= fault.Rule.Spoils));
    }

    private void Add(Electrode[] electrodes)
    {
        _reports++;
        foreach (var fault in Faults(electrodes))
        {
            _counts[fault] = _counts.GetValueOrDefault(fault) + 1;
        }
    }

    /// <summary>What every electrode has is the fault of a clip that they share.</summary>
    private static List<(string, Rule)> Faults(Electrode[] electrodes)
    {
        bool All(string fault) => electrodes.Length > 1 && electrodes.All(electrode => electrode.Has(fault));
        if (All("lead-off"))
        {
            return [(Everywhere, LooseBias)];
        }

        if (All("railed") || electrodes.Any(electrode => electrode.Has("reference-off")))
        {
            return [(Everywhere, LooseReference)];
        }

        List<(string, Rule)> faults = [];
        foreach (Electrode electrode in electrodes)
        {
            if (electrode.ContactFault is { } rule)
            {
                faults.Add((electrode.Name, rule));
            }
        }

        if (electrodes.Any(electrode => electrode.ContactFault is null && (electrode.Has("blink") || electrode.Has("muscle"))))
        {
            faults.Add((Everywhere, Movement));
        }

        return faults;
    }

    private sealed record Rule(string Phrase, double Told, double Spoils)
    {
        public string Say(string electrode, double share) =>
            Language.English.Say(Phrase, ("electrode", electrode), ("percent", $"{100 * share:0}"));
    }

    private sealed record Electrode(string Name, string[] Faults)
    {
        public Rule? ContactFault => this switch
        {
            _ when Has("lead-off") => Detached,
            _ when Has("railed") => OutOfRange,
            _ when Has("flat") => Flat,
            _ => null,
        };

        public static Electrode Read(JsonElement json) =>
            new(json.GetProperty("name").ToString(), [.. json.GetProperty("faults").EnumerateArray().Select(fault => fault.ToString())]);

        public static Electrode Of(string name, SignalFault faults) =>
            new(name, [.. Enum.GetValues<SignalFault>().Where(fault => (faults & fault) != 0).Select(SignalFaults.Name)]);

        public bool Has(string fault) => Faults.Contains(fault);
    }
}
