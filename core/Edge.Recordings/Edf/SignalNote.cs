using System.Globalization;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Edf;

/// <summary>
/// What Edge writes in a signal's transducer field, since the eight digits of EDF's own ranges cannot hold an exact scale.
/// </summary>
/// <param name="FullScale">The value of code 2²³.</param>
/// <param name="Rail">Where the amplifier saturates; infinite if unknown.</param>
/// <param name="Kind">What the channel measures.</param>
internal sealed record SignalNote(double FullScale, double Rail, ChannelKind Kind)
{
    public const int FullScaleCode = 1 << 23;

    private static readonly string[] Kinds = ["EEG", "EOG", "ECG", "EMG", "MISC"];

    public double Step => FullScale / FullScaleCode;

    public static SignalNote? Parse(string text) =>
        text.Split(' ') is [string kind, "Edge", "scale", string scale, "rail", string rail]
        && Kinds.Contains(kind) && Numbers.TryParse(scale, out double fullScale)
            ? new SignalNote(
                fullScale,
                Numbers.TryParse(rail, out double value) ? value : double.PositiveInfinity,
                (ChannelKind)Array.IndexOf(Kinds, kind))
            : null;

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Kinds[(int)Kind]} Edge scale {FullScale:R} rail {RailText}");

    private string RailText => double.IsFinite(Rail) ? Rail.ToString("R", CultureInfo.InvariantCulture) : "unknown";
}
