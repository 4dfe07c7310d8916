namespace Edge.Hardware.Chips;

/// <summary>The ADS1299's commands (TI datasheet SBAS499C, pages 40–43).</summary>
internal enum Opcode : byte
{
    None = 0x00,
    Wakeup = 0x02,
    Standby = 0x04,
    Reset = 0x06,
    Start = 0x08,
    Stop = 0x0A,
    ReadContinuously = 0x10,
    StopReadingContinuously = 0x11,
    ReadData = 0x12,

    /// <summary>Plus the first address; then the count less one.</summary>
    ReadRegisters = 0x20,

    /// <summary>Plus the first address; then the count less one, then the values.</summary>
    WriteRegisters = 0x40,
}
