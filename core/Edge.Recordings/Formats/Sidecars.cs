using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Formats;

/// <summary>Finds the tables that describe a recording from beside it, as BIDS and MNE arrange them.</summary>
internal static class Sidecars
{
    public const string EventsSuffix = "_events.tsv";

    private const string BidsSuffix = "_eeg";

    /// <summary>Where the events of a recording outside BIDS are looked for.</summary>
    public static string EventsPath(string recording) => Path.ChangeExtension(recording, null) + EventsSuffix;

    public static string? FindEvents(ReadContext context)
    {
        if (FindBids(context.Path, "events.tsv") is { } table)
        {
            return table;
        }

        // A text file needs help with durations, and MNE keeps events apart. A BDF of the same name has its own.
        string? beside = FileFormats.Detect(context) switch
        {
            FileFormat.Text when File.Exists(EventsPath(context.Path)) => EventsPath(context.Path),
            FileFormat.Fif when context.Options.MarkerColumn is null => FindFifEvents(context.Path),
            _ => null,
        };
        if (beside is null)
        {
            return null;
        }

        context.Warn($"The events were taken from {Path.GetFileName(beside)}, beside it.");
        return beside;
    }

    /// <summary>Takes each channel's type from channels.tsv. One whose status is bad is not EEG to train on.</summary>
    public static void ReadChannels(ReadContext context)
    {
        if (FindBids(context.Path, "channels.tsv") is not { } path || TextTable.Read(path, "name") is not { } table)
        {
            return;
        }

        int name = table.Find("name"), type = table.Find("type"), status = table.Find("status"), units = table.Find("units");
        TextRow[] bad = [.. table.Rows.Where(row => row[status].Equals("bad", StringComparison.OrdinalIgnoreCase))];
        foreach (TextRow row in table.Rows)
        {
            context.Declared[row[name]] = new StoredChannel(row[name], row[units], ChannelKinds.OfType(row[type]));
        }

        foreach (TextRow row in bad)
        {
            context.Declared[row[name]] = context.Declared[row[name]] with { Kind = ChannelKind.Other };
        }

        if (bad.Length > 0)
        {
            context.Warn($"Marked bad in channels.tsv, and so not taken for EEG: {ReadContext.Some(bad.Select(row => row[name]))}.");
        }
    }

    /// <summary>
    /// By the inheritance principle: the nearest table, up to the dataset's root, whose entities are all in the recording's name.
    /// </summary>
    public static string? FindBids(string recording, string suffix)
    {
        string stem = Path.GetFileNameWithoutExtension(recording);
        if (!stem.EndsWith(BidsSuffix, StringComparison.Ordinal)
            || !stem.StartsWith("sub-", StringComparison.Ordinal) || !File.Exists(recording))
        {
            return null;
        }

        string[] entities = [.. stem.Split('_'), suffix];
        string? folder = Path.GetDirectoryName(Path.GetFullPath(recording));
        for (; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            string? best = null;
            foreach (string table in Directory.GetFiles(folder, $"*{suffix}"))
            {
                best = Path.GetFileName(table).Split('_').All(entities.Contains) && table.Length > (best?.Length ?? 0) ? table : best;
            }

            if (best is not null || Path.GetFileName(folder) is not ("eeg" or ['s', 'u', 'b', '-', ..] or ['s', 'e', 's', '-', ..]))
            {
                return best;
            }
        }

        return null;
    }

    // For NAME_raw.fif: NAME_raw-eve.fif or NAME-eve.fif, with either sign before "eve".
    private static string? FindFifEvents(string recording)
    {
        string name = Path.GetFileName(recording);
        string stem = name.LastIndexOf(".fif", StringComparison.OrdinalIgnoreCase) is >= 0 and int dot ? name[..dot] : name;
        string bare = stem is [.., '_' or '-', 'r', 'a', 'w'] or [.., '_', 'e', 'e', 'g'] ? stem[..^4] : stem;
        string[] names = [$"{stem}-eve.fif", $"{stem}_eve.fif", $"{bare}-eve.fif", $"{bare}_eve.fif"];
        string folder = Path.GetDirectoryName(recording) ?? "";
        return names.Select(events => LoosePath.Find(folder, events)).FirstOrDefault(path => path is not null);
    }
}
