using System.Globalization;
using Edge.Core;
using Edge.Core.Signal;
using Edge.Core.Windows;
using Edge.Host.Sources;
using Edge.Recordings;
using Edge.Recordings.Reading;
using Edge.Simulation.Chips;

namespace Edge.Host.Lsl;

/// <summary>A channel that is taken from a stream.</summary>
/// <param name="Position">Its place in the stream's samples.</param>
/// <param name="Channel">Its name and range.</param>
/// <param name="MicrovoltsPerUnit">The scale of its values.</param>
internal sealed record LslInput(int Position, InputChannel Channel, double MicrovoltsPerUnit);

/// <summary>An LSL stream as the source: its own names, unit and rate, and the flags' where it has none.</summary>
internal sealed record LslRig : Rig
{
    public const string Option = "--lsl-input";

    // The widest range among common EEG amplifiers. In 24 bits it gives steps of 0.09 µV.
    private const double DefaultRail = 750_000;

    private readonly LslStream _stream;
    private readonly string _option;
    private readonly LslInput[] _inputs;
    private readonly List<string> _warnings = [];

    /// <exception cref="InputException">The stream is no signal, or needs a flag.</exception>
    public LslRig(LslStream stream, ReadOptions options)
        : this(stream, LslListing.Of(stream.Sender!.Value), options)
    {
    }

    private LslRig(LslStream stream, LslListing listing, ReadOptions options)
        : base($"LSL stream {listing.Name} from {listing.Host}")
    {
        const int MaxChannels = LslStream.MaxChannels;
        _stream = stream;
        _option = $"{Option} {listing.Name}";
        Pace = Pace.Live;
        double rate = options.Rate ?? listing.Rate;
        Require(!listing.IsText, "holds text, not a signal", "Take markers with --lsl-markers.");
        Require(listing.Channels <= MaxChannels, $"has {listing.Channels} channels", $"Use a stream of at most {MaxChannels}.");
        Require(rate != 0, "states no rate", "Give its samples per second with --rate.");
        Require(
            rate is >= FrontEnd.MinRate and <= FrontEnd.MaxRate,
            $"its rate is {rate:G6} Hz",
            $"Use a stream of {FrontEnd.MinRate} to {FrontEnd.MaxRate} Hz.");

        (StatedChannel[] stated, IsSynthetic) = stream.Describe(
            info => (ChannelsOf(info), info.Description.Child("acquisition"u8).Value("synthetic"u8).SequenceEqual("true"u8)));
        _inputs = Choose(Named(stated, options.ChannelNames), options);
        Layout = new StreamLayout(_option, rate, [.. _inputs.Select(input => input.Channel)]);
    }

    public override StreamLayout Layout { get; }

    public SenderClock SenderClock => _stream.SenderClock;

    public override bool IsSynthetic { get; }

    public override IReadOnlyList<string> Warnings => _warnings;

    public override string NamingFix(IReadOnlyList<string> needed) => "Name the stream's channels, in its order, with --channel-names.";

    public override SampleReader Open() => new LslReader(_stream, _inputs, Layout.Rate);

    public override void Dispose() => _stream.Dispose();

    private static StatedChannel[] ChannelsOf(LslInfo info)
    {
        var channels = new StatedChannel[info.Channels];
        LslXml channel = info.FirstChannel;
        for (int c = 0; c < channels.Length; c++)
        {
            bool hasRail = double.TryParse(channel.Value("rail"u8), CultureInfo.InvariantCulture, out double rail)
                && rail is >= 1 and <= 1e7;
            string name = LslInfo.Text(channel.Value("label"u8)).Trim();
            ChannelKind? kind = ChannelKinds.OfType(LslInfo.Text(channel.Value("type"u8)));

            // Many senders call every channel EEG, their counters too.
            kind = kind is null or ChannelKind.Eeg ? ChannelKinds.Of(name) : kind;
            string unit = LslInfo.Text(channel.Value("unit"u8)).Trim();
            channels[c] = new StatedChannel(c, name, unit, kind ?? ChannelKind.Eeg, hasRail ? rail : DefaultRail);
            channel = channel.NextSibling("channel"u8);
        }

        return channels;
    }

    private StatedChannel[] Named(StatedChannel[] channels, IReadOnlyList<string>? names)
    {
        StatedChannel[] eeg = Array.FindAll(channels, channel => channel.Kind == ChannelKind.Eeg);
        if (names is not null)
        {
            Require(
                names.Count == channels.Length || names.Count == eeg.Length,
                $"has {channels.Length} channels, {eeg.Length} of them EEG, and --channel-names gives {names.Count} names",
                "Name either all of them or the EEG ones, in order.");
            foreach ((StatedChannel channel, string name) in (names.Count == channels.Length ? channels : eeg).Zip(names))
            {
                channels[channel.Position] = channel with { Name = name, Kind = ChannelKinds.Of(name) ?? ChannelKind.Eeg };
            }
        }
        else if (eeg.Any(channel => channel.Name.Length == 0))
        {
            _warnings.Add("the stream does not name its channels, so they are numbered. Give their electrodes with --channel-names.");
        }

        return [.. channels.Select(channel => channel.Name.Length > 0 ? channel : channel with { Name = $"Ch{channel.Position + 1}" })];
    }

    private LslInput[] Choose(StatedChannel[] channels, ReadOptions options)
    {
        string[] names = [.. channels.Select(channel => channel.Name)];
        StatedChannel[] chosen = options.Pick is null
            ? Array.FindAll(channels, channel => channel.Kind == ChannelKind.Eeg)
            : [.. options.Pick.Select(Picked)];
        Require(chosen.Length > 0, $"has no EEG among its channels ({string.Join(", ", names)})", "Choose some with --pick.");
        string? twice = chosen.Select(channel => channel.Name).GroupBy(name => name, NameComparer.Instance)
            .FirstOrDefault(namesakes => namesakes.Count() > 1)?.Key;
        Require(twice is null, $"has several channels named {twice}", "Tell them apart with --channel-names.");
        if (options.Unit is null && chosen.Any(channel => channel.Unit.Length == 0))
        {
            _warnings.Add("the stream states no unit, so microvolts are assumed. Set another with --unit.");
        }

        return
        [
            .. chosen.Select(channel => new LslInput(
                channel.Position, new InputChannel(ChannelNames.Shorten(channel.Name), channel.Rail), Scale(channel, options.Unit))),
        ];

        StatedChannel Picked(string name)
        {
            int index = ChannelNames.IndexOf(names, name);
            Require(index >= 0, $"has no channel {name}", $"Pick among {string.Join(", ", names)}.");
            return channels[index];
        }
    }

    private double Scale(StatedChannel channel, string? givenUnit)
    {
        string unit = givenUnit ?? (channel.Unit.Length > 0 ? channel.Unit : Units.Microvolts);
        double? scale = Units.ParseStep(unit);
        Require(
            scale is not null,
            $"the unit of {channel.Name}, '{unit}', is no voltage",
            "Give --unit: V, mV, uV, or a step such as 0.195uV.");
        return scale!.Value;
    }

    private void Require(bool holds, string cause, string fix)
    {
        if (!holds)
        {
            throw new InputException(_option, cause, fix);
        }
    }

    private sealed record StatedChannel(int Position, string Name, string Unit, ChannelKind Kind, double Rail);
}
