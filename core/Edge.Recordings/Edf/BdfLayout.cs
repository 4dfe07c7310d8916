using System.Globalization;
using System.Text;
using Edge.Core.Signal;

namespace Edge.Recordings.Edf;

/// <summary>A channel to write.</summary>
/// <param name="Channel">Its name (see <see cref="ChannelNames.Shorten"/>), kind, unit and rail.</param>
/// <param name="FullScale">The value of code 2²³. Edge reads a code back as exactly <c>(float)(code × FullScale / 2²³)</c>.</param>
internal sealed record BdfChannel(Channel Channel, double FullScale);

/// <summary>The shape of the records of a BDF+ file that Edge writes, and its header.</summary>
internal sealed class BdfLayout
{
    /// <summary>Room for an annotation's onset, duration and separators.</summary>
    public const int TimingBytes = 44;

    private const int LabelLength = 16;

    private readonly IReadOnlyList<BdfChannel> _channels;
    private readonly string _seconds = "1";

    public BdfLayout(double rate, IReadOnlyList<BdfChannel> channels, int annotationBytesPerSecond)
    {
        ArgumentOutOfRangeException.ThrowIfZero(channels.Count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rate);
        _channels = channels;

        // The shortest record of at least half a second whose duration, in eight characters, gives the rate best.
        double bestError = double.PositiveInfinity;
        for (int samples = (int)Math.Ceiling(rate / 2); samples <= Math.Ceiling(rate) && bestError > 0; samples++)
        {
            string seconds = Fit(samples / rate);
            double error = Math.Abs((samples / double.Parse(seconds, CultureInfo.InvariantCulture)) - rate);
            error += double.IsInteger(rate) && rate % samples != 0 ? 1 : 0;
            if (error < bestError)
            {
                Samples = samples;
                _seconds = seconds;
                bestError = error;
            }
        }

        Seconds = double.Parse(_seconds, CultureInfo.InvariantCulture);
        EventBytes = Math.Max((int)(annotationBytesPerSecond * Seconds), 256);
        AnnotationSamples = (EventBytes + TimingBytes + TimingBytes + Padding.MaxLength(Samples) + 2) / 3;
    }

    /// <summary>Samples of each channel in a record.</summary>
    public int Samples { get; }

    public double Seconds { get; }

    public bool IsSynthetic { get; init; }

    /// <summary>The room that every record has for events, beside its time stamp and its padding mark.</summary>
    public int EventBytes { get; }

    public int Channels => _channels.Count;

    public int SignalBytes => 3 * Samples * Channels;

    public int RecordBytes => SignalBytes + (3 * AnnotationSamples);

    private int AnnotationSamples { get; }

    private static string Ascii(string text, int width) =>
        string.Concat(text.Take(width).Select(letter => letter is >= ' ' and <= '~' ? letter : '_')).PadRight(width);

    /// <summary>The header of a continuous file with no records yet. It names nobody.</summary>
    public byte[] Header(DateTime? start)
    {
        var text = new StringBuilder(" BIOSEMI");
        void Field(string value, int width) => text.Append(Ascii(value, width));
        void Fields(Func<BdfChannel, string> value, string annotations, int width)
        {
            foreach (BdfChannel channel in _channels)
            {
                Field(value(channel), width);
            }

            Field(annotations, width);
        }

        start = start is { Year: >= 1985 and < 2085 } ? start : null;
        Field(IsSynthetic ? EdfHeader.SyntheticPatient : "X X X X", 80);
        Field($"Startdate {start?.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant() ?? "X"} X X Edge", 80);
        Field(start?.ToString("dd.MM.yyHH.mm.ss", CultureInfo.InvariantCulture) ?? "01.01.8500.00.00", 16);
        Field(Fit((Channels + 2) * EdfHeader.BlockBytes), 8);
        Field("BDF+C", 44);
        Field("0", 8);
        Field(_seconds, 8);
        Field(Fit(Channels + 1), 4);
        Fields(channel => ChannelNames.Shorten(channel.Channel.Name), "BDF Annotations", LabelLength);
        Fields(channel => new SignalNote(channel.FullScale, channel.Channel.Rail, channel.Channel.Kind).ToString(), "", 80);
        Fields(channel => channel.Channel.Unit, "", 8);
        Fields(channel => Fit(-channel.FullScale), "-1", 8);
        Fields(channel => Fit(channel.FullScale * (1 - (1.0 / SignalNote.FullScaleCode))), "1", 8);
        Fields(_ => "-8388608", "-8388608", 8);
        Fields(_ => "8388607", "8388607", 8);
        Fields(_ => "", "", 80);
        Fields(_ => Fit(Samples), Fit(AnnotationSamples), 8);
        Fields(_ => "", "", 32);
        byte[] header = Encoding.ASCII.GetBytes(text.ToString());
        header[0] = 0xFF;
        return header;
    }

    // The nearest number that eight characters can spell.
    private static string Fit(double value)
    {
        for (int decimals = 6; decimals >= 0; decimals--)
        {
            if (Math.Round(value, decimals).ToString("0.######", CultureInfo.InvariantCulture) is { Length: <= 8 } text)
            {
                return text;
            }
        }

        return value.ToString("0000E0", CultureInfo.InvariantCulture);
    }
}
