namespace Edge.Hardware.Acquisition;

/// <summary>What the reader noticed about the chip or the bus.</summary>
internal enum DeviceFault
{
    LostEdge,
    LateEdge,
    LateRead,
    TornFrame,
    BadFrame,
    SpiError,
    Dropout,
    BrownOut,
    NoAnswer,
    RegistersChanged,
    IdRetried,
    WriteRetried,
    ClockError,
    Recovered,
}

internal static class DeviceFaults
{
    public const int Count = (int)DeviceFault.Recovered + 1;

    /// <summary>Its name in JSON, and what it means to the person with the board.</summary>
    public static (string Name, string Message) Describe(this DeviceFault fault) => fault switch
    {
        DeviceFault.LostEdge => ("lost-edge", "A data-ready edge never came, so its sample is lost. Check the DRDY wire."),
        DeviceFault.LateEdge =>
            ("late-edge", "Data-ready interrupts came too late to be sure of their samples, which are discarded. Lower the rate."),
        DeviceFault.LateRead =>
            ("late-read", "Samples were overwritten before they were read. Allow real-time priority, or lower the rate."),
        DeviceFault.TornFrame =>
            ("torn-frame", "A read ran into the next sample and was discarded. Allow real-time priority, or lower the rate."),
        DeviceFault.BadFrame => ("bad-frame", "A frame had a wrong status word and was discarded. Check the MISO and SCLK wires."),
        DeviceFault.SpiError => ("spi-error", "Linux could not make an SPI transfer. Resetting the chip; `dmesg` may say why."),
        DeviceFault.Dropout => ("dropout", "The stream stopped although the chip answers. Resetting it; check the DRDY wire."),
        DeviceFault.BrownOut => ("brown-out", "The chip lost power and forgot its settings. Resetting it; check the battery."),
        DeviceFault.NoAnswer => ("no-answer", "The chip does not answer on SPI. Retrying; check its power and the MISO wire."),
        DeviceFault.RegistersChanged =>
            ("registers-changed", "The chip's registers are not as written. Resetting it; check the MOSI wire."),
        DeviceFault.IdRetried => ("id-retried", "The chip's ID read wrong at first, and right after another reset."),
        DeviceFault.WriteRetried => ("write-retried", "A register write did not take at first, and was repeated and verified."),
        DeviceFault.ClockError => ("clock-error", "The chip's clock is over 2 % from its nominal rate. The summary has the measured rate."),
        _ => ("recovered", "The chip was reset and verified, and is streaming again."),
    };
}
