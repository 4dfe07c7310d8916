using System.Device.Spi;

namespace Edge.Hardware.Chips;

/// <summary>What a look at the registers shows.</summary>
internal enum ChipHealth
{
    Configured,

    /// <summary>The ID is not that of the expected chip.</summary>
    WrongId,

    /// <summary>The registers hold their power-on values.</summary>
    WasReset,

    WrongRegisters,
}

/// <summary>
/// The driver of one ADS1299, or of a daisy chain behind one chip select. It allocates nothing, so it can recover in mid-run.
/// </summary>
/// <param name="commands">The chip at a slow clock: commands fail on real boards at speeds that suit frames.</param>
/// <param name="frames">The same chip at a fast clock.</param>
/// <param name="clock">For the waits that the chip needs.</param>
/// <param name="channels">4, 6 or 8.</param>
internal sealed class Ads1299(SpiDevice commands, SpiDevice frames, Clock clock, int channels)
{
    private const int Attempts = 5, Header = 2, MaxTransfer = 64;
    private const long CommandGap = 20 * Clock.Microsecond, AfterReset = 50 * Clock.Millisecond, SlowestPeriod = 5 * Clock.Millisecond;

    // The chip decodes its input even while it sends a frame, so the filler must stay zero.
    private readonly byte[] _filler = new byte[MaxTransfer];

    /// <summary>The ID as last read.</summary>
    public byte Id { get; private set; }

    /// <summary>The first register that differed at the last read-back.</summary>
    public (int Address, byte Wrote, byte Read) Mismatch { get; private set; }

    /// <summary>Whether the last configuration needed a second look at the ID.</summary>
    public bool RetriedId { get; private set; }

    /// <summary>Whether the last configuration needed a second write.</summary>
    public bool RetriedWrite { get; private set; }

    /// <summary>The channels of the chip with this ID; 0 if it is no ADS1299. The revision bits may change, and are ignored.</summary>
    public static int ChannelsOf(byte id) => (id & 0x1F) switch
    {
        0x1C => 4,
        0x1D => 6,
        0x1E => 8,
        _ => 0,
    };

    /// <summary>
    /// Resets the chip, checks its ID, writes every register and reads them back. The reference then needs time to start.
    /// </summary>
    public ChipHealth Configure(ReadOnlySpan<byte> image)
    {
        RetriedId = RetriedWrite = false;
        for (int attempt = 1; !ResetAndIdentify(); attempt++)
        {
            if (attempt == Attempts)
            {
                return ChipHealth.WrongId;
            }

            RetriedId = true;
        }

        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            Write(Register.Config1, image[Register.Config1..Register.LeadOffStatusP]);
            Write(Register.Gpio, image[Register.Gpio..]);
            if (Verify(image) == ChipHealth.Configured)
            {
                return ChipHealth.Configured;
            }

            RetriedWrite = true;
        }

        return ChipHealth.WrongRegisters;
    }

    /// <summary>Leaves continuous reading, in which registers cannot be read, and compares them with an image.</summary>
    public ChipHealth Verify(ReadOnlySpan<byte> image)
    {
        Send(Opcode.StopReadingContinuously);
        Span<byte> found = stackalloc byte[Register.Count];
        Read(Register.Id, found);
        Id = found[Register.Id];
        if (ChannelsOf(Id) != channels)
        {
            return ChipHealth.WrongId;
        }

        for (int address = Register.Config1; address < Register.Count; address++)
        {
            if (((found[address] ^ image[address]) & SettledBits(address, image[address])) != 0)
            {
                Mismatch = (address, image[address], found[address]);
                return (found[Register.Config3] & 0xFE) == Register.Config3AtReset ? ChipHealth.WasReset : ChipHealth.WrongRegisters;
            }
        }

        return ChipHealth.Configured;
    }

    /// <returns>The times between which START was sent.</returns>
    public (long Earliest, long Latest) StartStreaming()
    {
        Send(Opcode.ReadContinuously);
        long earliest = clock.Now;
        commands.TransferFullDuplex([(byte)Opcode.Start], stackalloc byte[1]);
        return (earliest, clock.Now);
    }

    public void ReadFrame(Span<byte> frame) => frames.TransferFullDuplex(_filler.AsSpan(0, frame.Length), frame);

    public void Stop()
    {
        Send(Opcode.StopReadingContinuously);
        Send(Opcode.Stop);
        clock.Sleep(SlowestPeriod);
    }

    /// <summary>The chip keeps its state when the process ends, so leave no current on the wearer: no lead-off, no bias.</summary>
    public void Park()
    {
        Stop();
        Write(Register.BiasSenseP, [0, 0, 0, 0]);
        Write(Register.Config3, [Register.Config3AtReset]);
        Write(Register.Gpio, [0x0F]);
    }

    public void Send(Opcode opcode) => Transfer([(byte)opcode], stackalloc byte[1]);

    /// <summary>The bits that read back as written: not the status flags, nor the levels of input pins.</summary>
    private static int SettledBits(int address, byte wrote) => address switch
    {
        Register.Config3 => 0xFE,
        Register.LeadOffStatusP or Register.LeadOffStatusN => 0,
        Register.Gpio => ~(wrote << 4) & 0xFF,
        _ => 0xFF,
    };

    private bool ResetAndIdentify()
    {
        Send(Opcode.Wakeup);
        Send(Opcode.StopReadingContinuously);
        Send(Opcode.Stop);
        Send(Opcode.Reset);
        clock.Sleep(AfterReset);

        // A reset puts the chip back into continuous reading, where it ignores register commands.
        Send(Opcode.StopReadingContinuously);
        Span<byte> id = stackalloc byte[1];
        Read(Register.Id, id);
        Id = id[0];
        return ChannelsOf(Id) == channels;
    }

    private void Read(int address, Span<byte> values)
    {
        Span<byte> request = stackalloc byte[Header + values.Length], reply = stackalloc byte[MaxTransfer];
        request[0] = (byte)((int)Opcode.ReadRegisters + address);
        request[1] = (byte)(values.Length - 1);
        Transfer(request, reply[..request.Length]);
        reply[Header..request.Length].CopyTo(values);
    }

    private void Write(int address, ReadOnlySpan<byte> values)
    {
        Span<byte> request = stackalloc byte[Header + values.Length];
        request[0] = (byte)((int)Opcode.WriteRegisters + address);
        request[1] = (byte)(values.Length - 1);
        values.CopyTo(request[Header..]);
        Transfer(request, stackalloc byte[request.Length]);
    }

    /// <summary>One command is one transfer, because raising chip select aborts it.</summary>
    private void Transfer(ReadOnlySpan<byte> request, Span<byte> reply)
    {
        commands.TransferFullDuplex(request, reply);
        clock.Sleep(CommandGap);
    }
}
