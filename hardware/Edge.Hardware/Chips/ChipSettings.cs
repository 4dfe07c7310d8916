namespace Edge.Hardware.Chips;

/// <summary>
/// What the channels convert. The values are the MUX bits; those that drive current into an electrode are left out on purpose.
/// </summary>
internal enum InputSource
{
    Electrodes = 0,
    Shorted = 1,
    TestSignal = 5,
}

/// <summary>
/// One chip's whole configuration. It is the only way to the registers, and it cannot express what could harm a wearer:
/// SRB2, microampere lead-off currents, or the bias amplifier on an input.
/// </summary>
/// <param name="Rate">Samples per second.</param>
/// <param name="Gains">One per channel of the chip; 0 switches the channel off.</param>
internal sealed record ChipSettings(int Rate, int[] Gains)
{
    public InputSource Source { get; init; }

    /// <summary>Every channel is measured against the SRB1 pin, not against its own negative pin.</summary>
    public bool CommonReference { get; init; } = true;

    public bool Bias { get; init; }

    /// <summary>The channels that feed the bias amplifier's common-mode loop.</summary>
    public byte BiasLoop { get; init; }

    /// <summary>CONFIG3 as PiEEG's vendor writes it (0xFF), for a board on which the usual 0xEC turns out not to work.</summary>
    public bool VendorBias { get; init; }

    /// <summary>The channels that carry lead-off current.</summary>
    public byte LeadOff { get; init; }

    /// <summary>24 nA instead of 6 nA.</summary>
    public bool StrongLeadOff { get; init; }

    /// <summary>The current alternates at 31.25 Hz, to measure impedance, and the comparators are off.</summary>
    public bool AlternatingLeadOff { get; init; }

    /// <summary>The chip's GPIO4 is an output, and high: PiEEG's LED. The other three are never driven high.</summary>
    public bool Led { get; init; }

    /// <summary>Every register's value, by address.</summary>
    public byte[] ToRegisters()
    {
        byte[] image = new byte[Register.Count];
        image[Register.Config1] = (byte)(0x90 | Bits(Datasheet.Rates, Rate));
        image[Register.Config2] = (byte)(Source == InputSource.TestSignal ? 0xD1 : 0xC0);
        image[Register.Config3] = this switch
        {
            { Bias: false } => 0xE0,
            { VendorBias: true } => 0xFE,
            _ => 0xEC,
        };
        image[Register.LeadOff] = (byte)((StrongLeadOff ? 0x04 : 0) | (AlternatingLeadOff ? 0x02 : 0));
        for (int c = 0; c < Gains.Length; c++)
        {
            image[Register.Channel1 + c] = (byte)(Gains[c] == 0
                ? Register.ChannelOff | (int)InputSource.Shorted
                : (Bits(Datasheet.Gains, Gains[c]) << 4) | (int)Source);
        }

        image[Register.BiasSenseP] = BiasLoop;
        image[Register.BiasSenseN] = BiasLoop;
        image[Register.LeadOffSenseP] = LeadOff;

        // With SRB1 closed, the negative comparators sit on pins that lead nowhere, and would always say "off".
        image[Register.LeadOffSenseN] = CommonReference ? (byte)0 : LeadOff;
        image[Register.Gpio] = (byte)(Led ? 0x80 : 0x0F);
        image[Register.Misc1] = (byte)(CommonReference ? 0x20 : 0);
        image[Register.Config4] = LeadOff != 0 && !AlternatingLeadOff ? Register.ComparatorsOn : (byte)0;
        return image;
    }

    /// <summary>Never −1, whose bits would spill into the neighbouring fields.</summary>
    private static int Bits(ReadOnlySpan<int> choices, int value) =>
        choices.Contains(value)
            ? choices.IndexOf(value)
            : throw new ArgumentOutOfRangeException(nameof(value), value, "The chip has no such setting.");
}
