using Edge.Core;
using Edge.Core.Signal;

namespace Edge.Recordings.Reading;

/// <summary>A channel as its file describes it. The name and unit are empty where it does not.</summary>
internal sealed record StoredChannel(string Name, string Unit = "", ChannelKind? Kind = null, double Rail = double.PositiveInfinity)
{
    /// <summary>Whether the format knows an electrode to be here, so that a dead one is not taken for housekeeping.</summary>
    public bool IsAmplifierInput { get; init; }

    /// <summary>Whether the format says that it does, or does not, hold the markers; null leaves that to its name.</summary>
    public bool? IsTrigger { get; init; }
}

/// <summary>A channel to read: its place in the file, and the factor from stored values to its unit.</summary>
internal sealed record MappedChannel(int Index, Channel Channel, double Scale)
{
    /// <summary>Why its values show that it is no EEG, though nothing else does.</summary>
    public string? Oddity { get; init; }
}

/// <summary>Settles the names, kinds and units of a file's channels, the same way for every format.</summary>
internal static class ChannelMap
{
    /// <param name="context">The file.</param>
    /// <param name="stored">Its channels.</param>
    /// <param name="shapeOf">Looks at a channel's values, where its name leaves doubt.</param>
    public static MappedChannel[] Resolve(ReadContext context, IReadOnlyList<StoredChannel> stored, Func<int, SignalShape>? shapeOf = null)
    {
        context.CheckSize(stored.Count, 0);
        stored = [.. stored.Select(channel => WithDeclared(context, channel))];
        string[] names = [.. stored.Select(channel => ReadContext.Printable(channel.Name))];
        ChannelKind[] kinds = Classify(stored, names);
        string?[] oddities = FindHousekeeping(stored, names, kinds, shapeOf);
        if (context.Options.ChannelNames is { } given)
        {
            Rename(context, names, kinds, oddities, given);
            kinds = Classify(stored, names);
            oddities = FindHousekeeping(stored, names, kinds, shapeOf);
        }
        else if (names.Contains(""))
        {
            context.Warn("The file does not name its channels, so they are numbered. Give their electrodes with --channel-names.");
        }

        MakeDistinct(context, names);
        var mapped = new MappedChannel[stored.Count];
        for (int i = 0; i < mapped.Length; i++)
        {
            ChannelKind kind = oddities[i] is null ? kinds[i] : ChannelKind.Other;
            double? scale = ScaleOf(context, stored[i], kind);
            string unit = scale is null ? ReadContext.Printable(stored[i].Unit) : Units.Microvolts;
            var channel = new Channel(names[i], kind, unit, stored[i].Rail * (scale ?? 1));
            mapped[i] = new MappedChannel(i, channel, scale ?? 1) { Oddity = oddities[i] };
        }

        return context.Options.Pick is { Count: > 0 } pick
            ? [.. pick.Select(name => mapped[Find(context, names, name)]).Distinct()]
            : mapped;
    }

    /// <summary>Says which of the channels that are read were not taken for EEG because of their values.</summary>
    public static void ReportHousekeeping(ReadContext context, MappedChannel[] mapped)
    {
        string odd = ReadContext.Some(mapped.Where(m => m.Oddity is not null).Select(m => $"{m.Channel.Name} ({m.Oddity})"));
        if (odd != "")
        {
            context.Warn($"Not taken for EEG: {odd}. If one holds the events, give it to --marker-column.");
        }
    }

    private static StoredChannel WithDeclared(ReadContext context, StoredChannel channel)
    {
        if (context.Declared.GetValueOrDefault(channel.Name) is not { } declared)
        {
            return channel;
        }

        bool addsUnit = Units.InMicrovolts(channel.Unit) is null && Units.InMicrovolts(declared.Unit) is not null;
        return channel with { Kind = declared.Kind ?? channel.Kind, Unit = addsUnit ? declared.Unit : channel.Unit };
    }

    // Microvolts per stored value; null for a channel that is no voltage.
    private static double? ScaleOf(ReadContext context, StoredChannel channel, ChannelKind kind)
    {
        double? given = context.Options.Unit is { } unit ? GivenScale(unit) : null;
        double? stated = Units.InMicrovolts(channel.Unit);
        if (kind == ChannelKind.Eeg)
        {
            context.AssumedUnit |= given is null && stated is null;
            context.EegScale = given ?? stated ?? 1;
        }

        return kind == ChannelKind.Other && stated is null ? null : given ?? stated ?? 1;
    }

    private static double GivenScale(string unit) => Units.ParseStep(unit)
        ?? throw new InputException("--unit", $"{ReadContext.Quote(unit)} is not a voltage", "Use V, mV, uV, nV or a step like 0.5uV.");

    private static int Find(ReadContext context, string[] names, string name) =>
        ChannelNames.IndexOf(names, name) is >= 0 and int index
            ? index
            : throw context.Error($"has no channel {ReadContext.Quote(name)}", $"Give --pick some of {ReadContext.Some(names)}.");

    private static ChannelKind[] Classify(IReadOnlyList<StoredChannel> stored, string[] names)
    {
        ChannelKind unknown = names.Count(ChannelKinds.IsElectrode) >= 2 ? ChannelKind.Other : ChannelKind.Eeg;
        bool hasVoltages = stored.Any(channel => Units.InMicrovolts(channel.Unit) is not null);
        var kinds = new ChannelKind[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            ChannelKind? named = names[i] == "" ? ChannelKind.Eeg : ChannelKinds.Of(names[i]);
            bool hasOtherUnit = hasVoltages && stored[i].Unit.Trim() != "" && Units.InMicrovolts(stored[i].Unit) is null;
            kinds[i] = stored[i].Kind switch
            {
                _ when hasOtherUnit => ChannelKind.Other,
                null => named ?? unknown,

                // Exporters type every channel as EEG by default, so a name that says otherwise wins.
                ChannelKind.Eeg => named ?? ChannelKind.Eeg,
                ChannelKind typed => typed,
            };
        }

        return kinds;
    }

    // For each channel that would pass for EEG without being named after an electrode, why its values say otherwise.
    private static string?[] FindHousekeeping(
        IReadOnlyList<StoredChannel> stored, string[] names, ChannelKind[] kinds, Func<int, SignalShape>? shapeOf)
    {
        string?[] oddities = new string?[names.Length];
        bool hasEeg = false;
        for (int i = 0; i < names.Length && shapeOf is not null; i++)
        {
            if (kinds[i] == ChannelKind.Eeg && !stored[i].IsAmplifierInput && !ChannelKinds.IsElectrode(names[i]))
            {
                // A flat "EEG 3" is an electrode that came off, which the signal checks report.
                SignalShape shape = shapeOf(i);
                oddities[i] = shape.IsConstant && ChannelKinds.Of(names[i]) == ChannelKind.Eeg ? null : shape.Oddity;
            }

            hasEeg |= kinds[i] == ChannelKind.Eeg && oddities[i] is null;
        }

        // With nothing livelier beside them, they are a test signal or a dead amplifier.
        return hasEeg ? oddities : new string?[names.Length];
    }

    // The names may be for every channel, for those that might be EEG, or for those that are.
    private static void Rename(ReadContext context, string[] names, ChannelKind[] kinds, string?[] oddities, IReadOnlyList<string> given)
    {
        List<int> all = [.. Enumerable.Range(0, names.Length)];
        List<int> possible = all.FindAll(i => kinds[i] == ChannelKind.Eeg), eeg = possible.FindAll(i => oddities[i] is null);
        string ofThem = eeg.Count == all.Count ? "" : $" ({eeg.Count} of them EEG)";
        List<int> renamed = Array.Find([all, possible, eeg], channels => channels.Count == given.Count) ?? throw context.Error(
            $"has {all.Count} channels{ofThem}, but {given.Count} names were given",
            "Give --channel-names one name for each, in file order.",
            new NeededOption("--channel-names"));
        for (int i = 0; i < renamed.Count; i++)
        {
            names[renamed[i]] = ReadContext.Printable(given[i]);
        }
    }

    private static void MakeDistinct(ReadContext context, string[] names)
    {
        var seen = new HashSet<string>(NameComparer.Instance);
        for (int i = 0; i < names.Length; i++)
        {
            string name = names[i] == "" ? $"ch{i + 1}" : names[i];
            names[i] = name;
            for (int copy = 2; !seen.Add(names[i]); copy++)
            {
                names[i] = $"{name} #{copy}";
                context.Warn($"Several channels are named {ReadContext.Quote(name)}; the later ones are numbered.");
            }
        }
    }
}
