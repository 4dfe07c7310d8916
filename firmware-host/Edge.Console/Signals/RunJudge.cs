using System.Text.Json;

namespace Edge.Console.Signals;

/// <summary>What was wrong with a run's signal, and whether that is enough to leave it out of training.</summary>
internal sealed record SignalVerdict(IReadOnlyList<string> Problems, bool IsBad);

/// <summary>Judges a run as it is recorded, from the host's quality lines.</summary>
internal sealed class RunJudge
{
    private const string Bias = "The bias clip", Reference = "The reference clip", Everywhere = "The signal";

    /// <summary>
    /// Each fault in words, and the share of the run from which it is told and from which it spoils the run. A blink is expected
    /// every few seconds, and hum is filtered out.
    /// </summary>
    private static readonly Rule Detached = new("was detached", Told: 0.02, Spoils: 0.1);
    private static readonly Rule Loose = new("was loose", Told: 0.02, Spoils: 0.1);
    private static readonly Rule OutOfRange = new("was out of range", Told: 0.02, Spoils: 0.1);
    private static readonly Rule Flat = new("was flat", Told: 0.02, Spoils: 0.1);
    private static readonly Rule Movement = new("showed movement or muscle", Told: 0.4, Spoils: 0.7);
    private static readonly Rule Lost = new("was missing", Told: 0.02, Spoils: 0.1);

    private readonly OrderedDictionary<(string Where, Rule Rule), int> _counts = [];
    private int _reports;

    public void Add(JsonElement quality)
    {
        _reports++;
        Electrode[] electrodes = [.. quality.GetProperty("channels").EnumerateArray().Select(Electrode.Read)];
        foreach (var fault in Faults(electrodes))
        {
            _counts[fault] = _counts.GetValueOrDefault(fault) + 1;
        }
    }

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
            [.. shares.Select(fault => $"{fault.Where} {fault.Rule.Words} for {100 * fault.Share:0} % of the run.")],
            shares.Exists(fault => fault.Share >= fault.Rule.Spoils));
    }

    /// <summary>What every electrode has is the fault of a clip that they share.</summary>
    private static List<(string, Rule)> Faults(Electrode[] electrodes)
    {
        bool All(string fault) => electrodes.Length > 1 && electrodes.All(electrode => electrode.Has(fault));
        if (All("lead-off"))
        {
            return [(Bias, Loose)];
        }

        if (All("railed") || electrodes.Any(electrode => electrode.Has("reference-off")))
        {
            return [(Reference, Loose)];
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

    private sealed record Rule(string Words, double Told, double Spoils);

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

        public bool Has(string fault) => Faults.Contains(fault);
    }
}
