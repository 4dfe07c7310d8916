using System.ComponentModel.DataAnnotations;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Training.Windows;

internal enum Cut
{
    /// <summary>Epochs if the data is made of stimuli or short trials, else windows.</summary>
    Auto,
    Windows,
    Epochs,
}

internal enum FilterKind
{
    Butterworth,
    Hamming,
}

/// <summary>The "signal" part of a recipe: how recordings are filtered and cut. Hertz, seconds and microvolts throughout.</summary>
internal sealed record SignalSettings
{
    [Range(16, 4000)]
    public double Rate { get; init; } = 128;

    public Mains Mains { get; init; } = Mains.Both;

    /// <summary>Pairs of low and high edge.</summary>
    [Range(0.01, 2000)]
    public double[][] Bands { get; init; } = [[1, 40]];

    /// <summary>So many leading bands are widened to hold the flicker: the first every target, the second their second harmonics.</summary>
    [Range(0, 8)]
    public int FlickerBands { get; init; }

    /// <summary>If set, sliding windows are whitened by the signal of about so many seconds before them.</summary>
    [Range(1.0, 86_400)]
    public double? Recentre { get; init; }

    /// <summary>With <see cref="Recentre"/>, these bands are added and whitened, and the others are left as they are.</summary>
    [Range(0.01, 2000)]
    public double[][] RecentredBands { get; init; } = [];

    public FilterKind Filter { get; init; }

    /// <summary>Of a Butterworth filter.</summary>
    [Range(1, 8)]
    public int Order { get; init; } = 4;

    /// <summary>The length of a Hamming filter.</summary>
    [Range(0.01, 4)]
    public double FilterSeconds { get; init; } = 0.196;

    public Cut Cut { get; init; }

    [Range(0.1, 60)]
    public double Window { get; init; } = 1;

    [Range(0.005, 600)]
    public double Hop { get; init; } = 0.2;

    [Range(-5.0, 5)]
    public double EpochStart { get; init; }

    [Range(-5.0, 60)]
    public double EpochEnd { get; init; } = 0.8;

    /// <summary>From a marker to its stimulus.</summary>
    [Range(-5.0, 5)]
    public double Latency { get; init; }

    [Range(1, 1000)]
    public int Average { get; init; } = 1;

    [Range(0.0, 1e6)]
    public double BlinkLimit { get; init; } = new SignalLimits().Blink;

    [Range(0.0, 1e6)]
    public double MuscleLimit { get; init; } = new SignalLimits().Muscle;

    [Range(0.0, 1e6)]
    public double MainsLimit { get; init; } = new SignalLimits().Mains;

    /// <summary>Whether the model refuses a signal that is unlike its training signal.</summary>
    public bool RefuseUnfamiliar { get; init; } = true;

    internal int Samples(double seconds) => (int)Math.Round(seconds * Rate);

    internal Epochs EpochsAt(string[] triggers, double start) => new(triggers, Samples(start) / Rate, Latency, Average);
}
