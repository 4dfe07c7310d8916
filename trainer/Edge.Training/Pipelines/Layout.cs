using Edge.Core.Windows;

namespace Edge.Training.Pipelines;

internal enum DataKind
{
    /// <summary>Samples by channels.</summary>
    Signal,

    /// <summary>A covariance matrix.</summary>
    Covariance,

    /// <summary>A vector.</summary>
    Features,
}

/// <summary>What the values between two steps mean.</summary>
/// <param name="Kind">Their kind.</param>
/// <param name="Names">Each column's name.</param>
/// <param name="Rate">A signal's samples per second.</param>
/// <param name="Start">The time of its first row, from the stimulus.</param>
/// <param name="Groups">Named ranges of columns: a signal's bands, or groups of features.</param>
internal sealed record Layout(DataKind Kind, string[] Names, double Rate, double Start, (string Name, int Start, int End)[] Groups)
{
    /// <summary>The db4 depth at which a packet is about 4 Hz wide, so that the second is theta.</summary>
    public int ThetaLevels => Math.Max(1, (int)Math.Round(Math.Log2(Rate / 8)));

    public static Layout Of(FrontEnd frontEnd)
    {
        int channels = frontEnd.Channels.Length;
        string[] bands = [.. frontEnd.Bands.Select(band => $"{band.Low:0.##}–{band.High:0.##} Hz")];
        string[] names =
            [.. bands.SelectMany(band => frontEnd.Channels.Select(channel => bands.Length == 1 ? channel : $"{channel} {band}"))];
        return new Layout(
            DataKind.Signal,
            names,
            frontEnd.Rate,
            frontEnd.Epochs?.Start ?? 0,
            [.. bands.Select((band, b) => (band, b * channels, (b + 1) * channels))]);
    }

    /// <summary>The electrode that a column's name starts with, if any.</summary>
    public static string? ElectrodeOf(string column, IEnumerable<string> channels) =>
        channels.Where(channel => $"{column} ".StartsWith($"{channel} ", StringComparison.Ordinal)).MaxBy(channel => channel.Length);

    /// <summary>New columns, as one group.</summary>
    public Layout As(DataKind kind, IEnumerable<string> names)
    {
        string[] all = [.. names];
        return this with { Kind = kind, Names = all, Groups = [("all", 0, all.Length)] };
    }

    /// <summary>The same few features for each column, column by column.</summary>
    public Layout PerColumn(params IEnumerable<string> features) =>
        As(DataKind.Features, Names.SelectMany(name => features.Select(feature => $"{name} {feature}")));

    /// <summary>The rows between two times, kept within the window and never empty.</summary>
    public (int Start, int End) Rows(double from, double to, int rows)
    {
        int start = Math.Clamp((int)Math.Round((from - Start) * Rate), 0, rows - 1);
        return (start, Math.Clamp((int)Math.Round((to - Start) * Rate), start + 1, rows));
    }
}
