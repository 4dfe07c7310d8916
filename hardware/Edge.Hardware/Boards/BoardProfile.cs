using Edge.Core.Signal;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Boards;

internal enum Topology
{
    Single,

    /// <summary>Two chips on one clock and one chip select, read in one transfer. They share every register value.</summary>
    DaisyChain,

    /// <summary>Two chips, each with its own oscillator, chip select and data-ready line, as on the PiEEG-16.</summary>
    TwoClocks,
}

/// <summary>An input that has an electrode on it.</summary>
/// <param name="Name">The electrode.</param>
/// <param name="Slot">Its place among all the board's inputs, from 0.</param>
/// <param name="Gain">Its amplifier's gain.</param>
internal readonly record struct BoardInput(string Name, int Slot, int Gain);

/// <summary>How a board is wired and set up. Pins are BCM numbers.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Electrodes">The electrode on each input, in order; null for an input that is not used.</param>
internal sealed record BoardProfile(string Name, IReadOnlyList<string?> Electrodes)
{
    public const int MaxInputs = 16;

    public Topology Topology { get; init; }

    public int ChannelsPerChip { get; init; } = 8;

    public int Rate { get; init; } = 250;

    /// <summary>One for all inputs, or one for each.</summary>
    public IReadOnlyList<int> Gains { get; init; } = [24];

    public bool CommonReference { get; init; } = true;

    public bool Bias { get; init; } = true;

    public bool BiasLoop { get; init; }

    public bool VendorBias { get; init; }

    /// <summary>0 (no lead-off detection), 6 or 24.</summary>
    public int LeadOffNanoamps { get; init; } = 6;

    /// <summary>The board's own resistance in series with each electrode.</summary>
    public int SeriesOhms { get; init; }

    public bool Led { get; init; }

    public int SpiBus { get; init; }

    public int ChipSelect { get; init; }

    public int CommandHertz { get; init; } = 500_000;

    /// <summary>Null for 2 MHz, or as much more as the rate needs.</summary>
    public int? FrameHertz { get; init; }

    /// <summary>The label of the GPIO controller; null for a Raspberry Pi's.</summary>
    public string? GpioChip { get; init; }

    public int DataReadyPin { get; init; } = 26;

    public int SecondDataReadyPin { get; init; } = 13;

    /// <summary>The second chip's select, which is an ordinary pin that the driver lowers around each transfer.</summary>
    public int SecondSelectPin { get; init; } = 19;

    public int? ResetPin { get; init; }

    public int? StartPin { get; init; }

    public int? PowerDownPin { get; init; }

    public int Chips => Topology == Topology.Single ? 1 : 2;

    /// <summary>The chips, or chains of chips, that are commanded and read on their own.</summary>
    public int Ports => Topology == Topology.TwoClocks ? 2 : 1;

    public int Slots => Chips * ChannelsPerChip;

    /// <summary>The bytes in one port's frame.</summary>
    public int FrameBytes => Chips / Ports * Datasheet.FrameBytes(ChannelsPerChip);

    /// <summary>A Pi may clock SPI at 40 % of the request while its core is scaled down, so a sample must fit 2.5 times.</summary>
    public int MinFrameHertz => 20 * FrameBytes * Ports * Rate;

    public int FrameClock => FrameHertz ?? Math.Max(2_000_000, MinFrameHertz);

    public int GainOf(int slot) => Gains[Gains.Count == 1 ? 0 : slot];

    public BoardInput[] Inputs() =>
        [.. Enumerable.Range(0, Slots).Where(IsUsed).Select(slot => new BoardInput(Electrodes[slot]!, slot, GainOf(slot)))];

    public InputChannel[] Channels() => [.. Inputs().Select(input => new InputChannel(input.Name, Datasheet.FullScale(input.Gain)))];

    public int[] DataReadyPins() => Ports == 2 ? [DataReadyPin, SecondDataReadyPin] : [DataReadyPin];

    /// <summary>Every pin that the board takes, those of SPI bus 0 included.</summary>
    public int[] Pins() =>
    [
        .. SpiBus == 0 ? [7, 8, 9, 10, 11] : Array.Empty<int>(),
        .. DataReadyPins(),
        .. new[] { Ports == 2 ? SecondSelectPin : null, ResetPin, StartPin, PowerDownPin }.OfType<int>(),
    ];

    /// <summary>The bits, by channel, of the slots that a port's registers govern.</summary>
    public byte MaskOf(int port, Func<int, bool> includesSlot) =>
        (byte)Enumerable.Range(0, ChannelsPerChip).Sum(c => SlotsOf(port, c).Any(slot => IsUsed(slot) && includesSlot(slot)) ? 1 << c : 0);

    /// <summary>The settings for recording.</summary>
    public ChipSettings SettingsOf(int port)
    {
        byte used = MaskOf(port, _ => true);
        int[] gains = [.. Enumerable.Range(0, ChannelsPerChip).Select(c => SlotsOf(port, c).Where(IsUsed).Select(GainOf).FirstOrDefault())];
        return new ChipSettings(Rate, gains)
        {
            CommonReference = CommonReference,

            // Where two chips' bias circuits may be joined, only one amplifier may drive them.
            Bias = Bias && port == 0,
            BiasLoop = Bias && BiasLoop ? used : (byte)0,
            VendorBias = VendorBias,
            LeadOff = LeadOffNanoamps > 0 ? used : (byte)0,
            StrongLeadOff = LeadOffNanoamps == 24,
            Led = Led,
        };
    }

    private bool IsUsed(int slot) => slot < Electrodes.Count && Electrodes[slot] is not null;

    private int[] SlotsOf(int port, int channel) =>
        Topology == Topology.DaisyChain ? [channel, channel + ChannelsPerChip] : [(port * ChannelsPerChip) + channel];
}
