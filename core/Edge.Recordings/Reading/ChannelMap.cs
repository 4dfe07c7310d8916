using Edge.Core;
using Edge.Core.Signal;

namespace Edge.Recordings.Reading;

/// <summary>A channel as its file describes it. The name and unit are empty where it does not.</summary>
internal sealed record StoredChannel(string Name, string Unit = "", ChannelKind? Kind = null, double Rail = double.PositiveInfinity);

/// <summary>A channel to read: its place in the file, and the factor from stored values to its unit.</summary>
internal sealed record MappedChannel(int Index, Channel Channel, double Scale);

/// <summary>Settles the names, kinds and units of a file's channels, the same way for every format.</summary>
internal static class ChannelMap
{
    public static MappedChannel[] Resolve(ReadContext context, IReadOnlyList<StoredChannel> stored)
    {
        context.CheckSize(stored.Count, 0);
        stored = [.. stored.Select(channel => WithDeclared(context, channel))];
        string[] names = [.. stored.Select(channel => ReadContext.Printable(channel.Name))];
        ChannelKind[] kinds = Classify(stored, names);
        if (context.Options.ChannelNames is { } given)
        {
            Rename(context, names, kinds, given);
            kinds = Classify(stored, names);
        }
        else if (names.Contains(""))
        {
            context.Warn("The file does not name its channels, so they are numbered. Give their electrodes with --channel-names.");
        }

        MakeDistinct(context, names);
        double? forced = context.Options.Unit is not { } unit ? null : Units.ParseStep(unit)
            ?? throw new InputException("--unit", $"{ReadContext.Quote(unit)} is not a voltage", "Use V, mV, uV, nV or a step like 0.5uV.");

        var mapped = new MappedChannel[stored.Count];
        for (int i = 0; i < mapped.Length; i++)
        {
            double? scale = Units.InMicrovolts(stored[i].Unit);
            if (kinds[i] != ChannelKind.Other || scale is not null)
            {
                context.AssumedUnit |= kinds[i] == ChannelKind.Eeg && forced is null && scale is null;
                scale = forced ?? scale ?? 1;
            }

            string shown = scale is null ? ReadContext.Printable(stored[i].Unit) : Units.Microvolts;
            mapped[i] = new MappedChannel(i, new Channel(names[i], kinds[i], shown, stored[i].Rail * (scale ?? 1)), scale ?? 1);
        }

        return context.Options.Pick is { Count: > 0 } pick
            ? [.. pick.Select(name => mapped[Find(context, names, name)]).Distinct()]
            : mapped;
    }

    private static StoredChannel WithDeclared(ReadContext context, StoredChannel channel) =>
        context.Declared.GetValueOrDefault(channel.Name) is not { } declared ? channel : channel with
        {
            Kind = declared.Kind ?? channel.Kind,
            Unit = Units.InMicrovolts(channel.Unit) is null && Units.InMicrovolts(declared.Unit) is not null ? declared.Unit : channel.Unit,
        };

    private static int Find(ReadContext context, string[] names, string name) =>
        ChannelNames.IndexOf(names, name) is >= 0 and int index
            ? index
            : throw context.Error($"has no channel {ReadContext.Quote(name)}", $"Give --pick some of {ReadContext.Some(names)}.");

    private static ChannelKind[] Classify(IReadOnlyList<StoredChannel> stored, string[] names)
    {
        bool hasElectrodes = names.Count(ChannelKinds.IsElectrode) >= 2;
        bool hasVoltages = stored.Any(channel => Units.InMicrovolts(channel.Unit) is not null);
        var kinds = new ChannelKind[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            // Exporters type every channel as EEG by default, so a name that says otherwise wins.
            ChannelKind? named = names[i] == "" ? ChannelKind.Eeg : ChannelKinds.Of(names[i]);
            ChannelKind? typed = stored[i].Kind;
            bool otherUnit = hasVoltages && stored[i].Unit.Trim() != "" && Units.InMicrovolts(stored[i].Unit) is null;
            kinds[i] = otherUnit ? ChannelKind.Other
                : typed is null or ChannelKind.Eeg ? named ?? typed ?? (hasElectrodes ? ChannelKind.Other : ChannelKind.Eeg)
                : typed.Value;
        }

        return kinds;
    }

    private static void Rename(ReadContext context, string[] names, ChannelKind[] kinds, IReadOnlyList<string> given)
    {
        int eeg = kinds.AsSpan().Count(ChannelKind.Eeg);
        if (given.Count != names.Length && given.Count != eeg)
        {
            throw context.Error(
                $"has {names.Length} channels{(eeg == names.Length ? "" : $" ({eeg} of them EEG)")}, but {given.Count} names were given",
                "Give --channel-names one name for each, in file order.");
        }

        for (int i = 0, next = 0; i < names.Length; i++)
        {
            if (given.Count == names.Length || kinds[i] == ChannelKind.Eeg)
            {
                names[i] = ReadContext.Printable(given[next++]);
            }
        }
    }

    private static void MakeDistinct(ReadContext context, string[] names)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (int i = 0; i < names.Length; i++)
        {
            string name = names[i] = names[i] == "" ? $"ch{i + 1}" : names[i];
            for (int copy = 2; !seen.Add(names[i]); copy++)
            {
                names[i] = $"{name} #{copy}";
                context.Warn($"Several channels are named {ReadContext.Quote(name)}; the later ones are numbered.");
            }
        }
    }
}
