namespace Edge.Recordings.Reading;

/// <summary>Chooses among channels of different rates, as EDF and GDF allow.</summary>
internal static class CommonRate
{
    /// <summary>The channels at the rate of most of the EEG; of rates with equally many channels, the highest.</summary>
    public static MappedChannel[] Keep(ReadContext context, MappedChannel[] mapped, Func<MappedChannel, double> rateOf)
    {
        double best = 0;
        int bestVotes = -1;
        foreach (MappedChannel candidate in mapped)
        {
            double rate = rateOf(candidate);
            int votes = mapped.Count(other => other.Channel.Kind == ChannelKind.Eeg && rateOf(other) == rate);
            if (votes > bestVotes || (votes == bestVotes && rate > best))
            {
                best = rate;
                bestVotes = votes;
            }
        }

        string others = ReadContext.Some(mapped.Where(m => rateOf(m) != best).Select(m => $"{m.Channel.Name} ({rateOf(m):0.###} Hz)"));
        if (others != "" && context.Options.Pick is { Count: > 0 })
        {
            throw context.Error($"{others} must have the same rate as the other chosen channels", "Give --pick channels of one rate.");
        }

        if (others != "")
        {
            context.Warn($"Left out, since their rate is not {best:0.###} Hz: {others}. Read them with --pick.");
        }

        return Array.FindAll(mapped, channel => rateOf(channel) == best);
    }
}
