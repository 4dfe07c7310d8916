namespace Edge.Hardware.Chips;

/// <summary>The ADS1299's register addresses (datasheet pages 44–60), and the bits that more than one place needs.</summary>
internal static class Register
{
    public const int Id = 0x00, Config1 = 0x01, Config2 = 0x02, Config3 = 0x03, LeadOff = 0x04, Channel1 = 0x05;
    public const int BiasSenseP = 0x0D, BiasSenseN = 0x0E, LeadOffSenseP = 0x0F, LeadOffSenseN = 0x10, LeadOffFlip = 0x11;
    public const int LeadOffStatusP = 0x12, LeadOffStatusN = 0x13, Gpio = 0x14, Misc1 = 0x15, Misc2 = 0x16, Config4 = 0x17, Count = 0x18;

    public const byte Config3AtReset = 0x60, ReferenceOn = 0x80, BiasOn = 0x04, ComparatorsOn = 0x02, ChannelOff = 0x80;
}
