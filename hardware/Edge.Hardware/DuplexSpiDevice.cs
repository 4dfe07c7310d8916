using System.Device.Spi;

namespace Edge.Hardware;

/// <summary>An SPI device whose reads and writes are all full-duplex transfers, as they are on the wire.</summary>
internal abstract class DuplexSpiDevice : SpiDevice
{
    public override void Read(Span<byte> buffer) => TransferFullDuplex(new byte[buffer.Length], buffer);

    public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, new byte[buffer.Length]);
}
