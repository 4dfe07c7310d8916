using Edge.Core.Languages;
using Edge.Core.Numerics;

namespace Edge.Console.Storage;

/// <summary>What a screening result says besides the trainer's numbers. It outlives its model.</summary>
/// <param name="Verdict">The result in a few words.</param>
/// <param name="Reasons">Why the console gave no outcome.</param>
/// <param name="Warnings">Reasons to trust it less.</param>
internal sealed record ResultSheet(string Verdict, IReadOnlyList<string> Reasons, IReadOnlyList<string> Warnings)
{
    /// <summary>The model's title and recipe.</summary>
    public string? Model { get; set; }

    /// <summary>The group that a score of 0 resembles.</summary>
    public string? OtherGroup { get; set; }

    public Interval? Sensitivity { get; set; }

    public Interval? Specificity { get; set; }

    public Interval? HitRate { get; set; }

    public Interval? FalseAlarmRate { get; set; }

    /// <summary>What has come to light since, and puts the result in doubt.</summary>
    public IReadOnlyList<string> Outdated { get; set; } = [];

    /// <summary>The verdict that the session had before it was scored again.</summary>
    public string? Replaces { get; set; }

    public IEnumerable<string> Sentences() => [Verdict, Replaces ?? "", .. Reasons, .. Warnings, .. Outdated];

    /// <summary>Its warnings, below the news that it is outdated if it is.</summary>
    public IEnumerable<string> AllWarnings() =>
        Outdated.Count > 0 ? [Language.English.Say("record.outdated"), .. Outdated, .. Warnings] : Warnings;
}

/// <summary>A 95 % confidence interval.</summary>
internal sealed record Interval(double Low, double High)
{
    /// <summary>Of a share of so many cases; null if there are none.</summary>
    public static Interval? Wilson(double share, int count)
    {
        if (count <= 0)
        {
            return null;
        }

        (double low, double high) = WilsonInterval.Of(share, count);
        return new Interval(Math.Round(Math.Max(0, low), 4), Math.Round(high, 4));
    }
}
