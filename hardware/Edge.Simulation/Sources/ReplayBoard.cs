using Edge.Core;
using Edge.Core.Signal;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Recordings;

namespace Edge.Simulation.Sources;

/// <summary>Chooses the simulated board that a recording is played into.</summary>
internal static class ReplayBoard
{
    /// <summary>A board named after the file's channels, and the channel on each of its inputs.</summary>
    /// <param name="recording">The file.</param>
    /// <param name="wanted">The electrodes to take first, if the file has more than a board can.</param>
    public static (BoardProfile Board, int[] Channels) For(Recording recording, IReadOnlyList<string> wanted)
    {
        IReadOnlyList<Channel> all = recording.Channels;
        string[] names = [.. all.Select(channel => channel.Name)];
        int[] needed = [.. wanted.Select(name => ChannelNames.IndexOf(names, name)).Where(c => c >= 0).Distinct()];
        if (needed.Length > BoardProfile.MaxInputs)
        {
            throw new InputException(
                recording.Source,
                $"the model needs {needed.Length} channels, and a board has 16",
                "Train with --channels set to 16 or fewer.");
        }

        IEnumerable<int> voltages = Enumerable.Range(0, all.Count).Where(c => all[c].Unit == "uV");
        int[] channels =
            [.. needed.Union(voltages.Where(c => all[c].Kind == ChannelKind.Eeg)).Union(voltages).Take(BoardProfile.MaxInputs)];
        Array.Sort(channels);
        if (channels.Length == 0 || recording.Samples == 0)
        {
            throw new InputException(
                recording.Source,
                "has no voltage samples to replay",
                "Look at it with `edge-trainer inspect`; --unit sets a missing unit.");
        }

        // Lead-off detection stays on, so that faults can trip it; it adds nothing to a recorded signal.
        BoardProfile board = KnownBoards.SimulatedFor([.. channels.Select(c => names[c])]) with
        {
            Name = recording.Source,
            Rate = recording.Rate % 1 == 0 && Datasheet.Rates.Contains((int)recording.Rate) ? (int)recording.Rate : 250,
            Gains = channels.Length <= 8 ? [.. channels.Select(c => GainFor(all[c].Rail))] : [channels.Min(c => GainFor(all[c].Rail))],
        };
        return (board with { Electrodes = Distinct(board.Electrodes!) }, channels);
    }

    /// <summary>The highest gain that holds whatever the original amplifier could.</summary>
    private static int GainFor(double rail) =>
        double.IsFinite(rail) ? Datasheet.Gains.ToArray().LastOrDefault(gain => Datasheet.FullScale(gain) >= 0.999 * rail, 1) : 24;

    /// <summary>Names that fit a board: short, ASCII and all different.</summary>
    private static string[] Distinct(IReadOnlyList<string> names)
    {
        List<string> result = [];
        foreach (string name in names)
        {
            string plain = ChannelNames.Shorten(name);
            bool usable = plain.Length > 0 && !result.Contains(plain, NameComparer.Instance);
            result.Add(usable ? plain : $"{plain[..Math.Min(13, plain.Length)]}#{result.Count + 1}");
        }

        return [.. result];
    }
}
