using Edge.Hardware.Chips;

namespace Edge.Simulation.Chips;

/// <summary>A simulated chip's registers: their reset values, their read-only bits, and the values that must never be written.</summary>
internal sealed class RegisterFile(int channels, Violations violations)
{
    private readonly byte[] _values = new byte[Register.Count];

    public int Rate => Datasheet.Rates[Math.Min(_values[Register.Config1] & 7, 6)];

    private static ReadOnlySpan<byte> AtReset =>
        [0x3E, 0x96, 0xC0, 0x60, 0x00, 0x61, 0x61, 0x61, 0x61, 0x61, 0x61, 0x61, 0x61, 0, 0, 0, 0, 0, 0, 0, 0x0F, 0, 0, 0];

    public byte this[int address] => _values[address];

    public void Reset()
    {
        AtReset.CopyTo(_values);
        _values[Register.Id] = (byte)(0x3C + ((channels - 4) / 2));
        _values.AsSpan(Register.Channel1 + channels, 8 - channels).Clear();
    }

    public void SetLeadOffStatus(int positive) => _values[Register.LeadOffStatusP] = (byte)positive;

    public void Write(int address, byte value)
    {
        if (Objection(address, value) is string violation)
        {
            violations.Add(violation);
        }

        _values[address] = address switch
        {
            Register.Id or Register.LeadOffStatusP or Register.LeadOffStatusN => _values[address],
            Register.Config3 => (byte)(value & 0xFE),
            Register.Gpio => (byte)(value & ~(value << 4)),
            _ => value,
        };
    }

    private string? Objection(int address, byte value) => address switch
    {
        Register.Config1 when (value & 0x98) != 0x90 => Violations.ReservedBits,
        Register.Config1 when (value & 7) == 7 => Violations.ForbiddenCode,
        Register.Config2 when (value & 0xE8) != 0xC0 => Violations.ReservedBits,
        Register.Config2 when (value & 3) == 2 => Violations.ForbiddenCode,
        Register.Config3 when (value & 0x60) != 0x60 => Violations.ReservedBits,
        Register.LeadOff when (value & 0x10) != 0 => Violations.ReservedBits,
        Register.LeadOff when (value & 0x08) != 0 => "unsafe: a microampere lead-off current",
        >= Register.Channel1 and < Register.BiasSenseP when address >= Register.Channel1 + channels && value != 0 =>
            Violations.MissingChannel,
        >= Register.Channel1 and < Register.BiasSenseP when (value & 0x70) == 0x70 => Violations.ForbiddenCode,
        >= Register.Channel1 and < Register.BiasSenseP when (value & 0x08) != 0 => "unsafe: SRB2 joined to an electrode",
        >= Register.Channel1 and < Register.BiasSenseP when (value & 7) >= 6 => "unsafe: the bias amplifier driving an input",
        >= Register.BiasSenseP and <= Register.LeadOffFlip when value >> channels != 0 => Violations.MissingChannel,
        Register.Misc1 when (value & 0xDF) != 0 => Violations.ReservedBits,
        Register.Misc2 when value != 0 => Violations.ReservedBits,
        Register.Config4 when (value & 0xF5) != 0 => Violations.ReservedBits,
        _ => null,
    };
}
