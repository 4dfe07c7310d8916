using System.Device.Spi;
using System.Runtime.CompilerServices;
using Edge.Hardware;
using Edge.Hardware.Chips;

namespace Edge.Simulation.Chips;

/// <summary>
/// The digital side of an ADS1299: its command decoder, its modes, the timing of its conversions and its one result register.
/// </summary>
internal sealed class SimulatedChip
{
    private const int ResetTicks = 18, SettleTicks = 9;
    private readonly Violations _violations;
    private readonly byte[] _result;
    private readonly double _tick;
    private long _readyAt = long.MinValue, _startedAt, _referenceAt, _nextResultAt;
    private bool _isUnread, _isStandingBy;

    /// <param name="channels">4, 6 or 8.</param>
    /// <param name="clockError">How much too fast its oscillator runs, as a share.</param>
    /// <param name="violations">Where it complains.</param>
    public SimulatedChip(int channels, double clockError, Violations violations)
    {
        _violations = violations;
        _result = new byte[Datasheet.FrameBytes(channels)];
        _tick = Clock.Second / (Datasheet.MasterHertz * (1 + clockError));
        Registers = new RegisterFile(channels, violations);
        Reset(long.MinValue);
    }

    public RegisterFile Registers { get; }

    public bool IsConverting { get; private set; }

    /// <summary>RDATAC: every result is shifted out unasked, and register commands are ignored.</summary>
    public bool IsContinuous { get; private set; }

    /// <summary>Results since START.</summary>
    public long Conversions { get; private set; }

    /// <summary>Counts whatever may have changed its settings or its timing.</summary>
    public long Commands { get; private set; }

    public double Period { get; private set; }

    public long NextResultAt => IsConverting ? _nextResultAt : long.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasCommand(ReadOnlySpan<byte> input)
    {
        int bits = 0;
        foreach (byte value in input)
        {
            bits |= value;
        }

        return bits != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TimeOf(long conversion) => _startedAt + (long)(SettleTicks * _tick) + (long)((4 + conversion) * Period);

    public double PeriodAt(int rate) => _tick * (Datasheet.MasterHertz / rate);

    public bool HasReference(long now) => (Registers[Register.Config3] & Register.ReferenceOn) != 0 && now >= _referenceAt;

    public void PowerUp(long now) => Reset(now + Datasheet.PowerOnReset);

    /// <summary>Stops converting, as though it had latched up, until it is started again.</summary>
    public void Hang() => IsConverting = false;

    /// <summary>Overwrites the result, whether or not it was read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(in Conversion conversion)
    {
        bool compares = (Registers[Register.Config4] & Register.ComparatorsOn) != 0;
        int leadOff = compares ? conversion.LeadOff & Registers[Register.LeadOffSenseP] : 0;
        Registers.SetLeadOffStatus(leadOff);
        _result[0] = (byte)(0xC0 | (leadOff >> 4));
        _result[1] = (byte)(leadOff << 4);
        _result[2] = (byte)(Registers[Register.Gpio] >> 4);
        for (int at = Datasheet.StatusBytes; at < _result.Length; at += 3)
        {
            int code = conversion.Codes[(at - Datasheet.StatusBytes) / 3];
            _result[at] = (byte)(code >> 16);
            _result[at + 1] = (byte)(code >> 8);
            _result[at + 2] = (byte)code;
        }

        _isUnread = true;
        _nextResultAt = TimeOf(++Conversions);
        IsConverting = (Registers[Register.Config4] & 0x08) == 0;
    }

    /// <summary>One pulse of chip select. Where the datasheet leaves the output open, it is zero.</summary>
    public void Transfer(long now, SpiConnectionSettings bus, ReadOnlySpan<byte> input, Span<byte> output)
    {
        output.Clear();
        bool hasCommand = HasCommand(input);
        string? refusal = bus switch
        {
            { Mode: not SpiMode.Mode1 } => "an SPI mode other than 1",
            { ClockFrequency: > 20_000_000 } => "an SPI clock above 20 MHz",
            _ when hasCommand && now < _readyAt => "a command too soon after power-up or reset",
            _ when hasCommand && bus.ClockFrequency > 2 * Clock.Second / _tick => "a command faster than the chip decodes",
            _ => null,
        };
        if (refusal is not null)
        {
            _violations.Add(refusal);
            return;
        }

        if (IsContinuous && _isUnread)
        {
            ShiftOut(output);
        }

        int at = 0;
        while (hasCommand && at < input.Length)
        {
            Commands++;
            at += Execute(now, input[at..], output[at..]);
        }
    }

    /// <returns>The bytes that the command took.</returns>
    private int Execute(long now, ReadOnlySpan<byte> input, Span<byte> output)
    {
        var opcode = (Opcode)input[0];
        if (_isStandingBy && opcode is not (Opcode.Wakeup or Opcode.None))
        {
            _violations.Add("a command other than WAKEUP in standby");
            return input.Length;
        }

        switch (opcode)
        {
            case Opcode.Wakeup or Opcode.Standby:
                _isStandingBy = opcode == Opcode.Standby;
                IsConverting &= !_isStandingBy;
                break;
            case Opcode.Reset:
                Reset(now + (long)(ResetTicks * _tick));
                return input.Length;
            case Opcode.Start when !IsConverting:
                IsConverting = true;
                _isUnread = false;
                RestartTiming(now);
                break;
            case Opcode.Stop:
                IsConverting = false;
                break;
            case Opcode.ReadContinuously or Opcode.StopReadingContinuously:
                IsContinuous = opcode == Opcode.ReadContinuously;
                break;
            case Opcode.ReadData when !IsContinuous:
                ShiftOut(output[1..]);
                break;
            case >= Opcode.ReadRegisters and < (Opcode)0x60:
                return Access(now, input, output);
            case not (Opcode.None or Opcode.Start):
                _violations.Add("an unknown or misplaced command");
                break;
        }

        return 1;
    }

    private int Access(long now, ReadOnlySpan<byte> input, Span<byte> output)
    {
        int first = input[0] & 0x1F;
        int count = input.Length < 2 ? 0 : (input[1] & 0x1F) + 1;
        string? refusal = count switch
        {
            _ when IsContinuous => "a register command during continuous reading",
            _ when input.Length < 2 + count => "a command cut short by chip select",
            _ when first + count > Register.Count => "an address past the last register",
            _ => null,
        };
        if (refusal is not null)
        {
            _violations.Add(refusal);
            return input.Length;
        }

        bool wasOn = (Registers[Register.Config3] & Register.ReferenceOn) != 0;
        int oldRate = Registers.Rate;
        for (int i = 0; i < count; i++)
        {
            if (input[0] >= (byte)Opcode.WriteRegisters)
            {
                Registers.Write(first + i, input[2 + i]);
            }
            else
            {
                output[2 + i] = Registers[first + i];
            }
        }

        _referenceAt = wasOn ? _referenceAt : now + Datasheet.ReferenceStartUp;
        if (Registers.Rate != oldRate)
        {
            RestartTiming(now);
        }

        return 2 + count;
    }

    private void RestartTiming(long now)
    {
        _startedAt = now;
        Conversions = 0;
        Period = PeriodAt(Registers.Rate);
        _nextResultAt = TimeOf(0);
    }

    private void ShiftOut(Span<byte> output)
    {
        _result.AsSpan(0, Math.Min(_result.Length, output.Length)).CopyTo(output);
        _isUnread = false;
    }

    private void Reset(long readyAt)
    {
        Registers.Reset();
        Commands++;
        Period = PeriodAt(Registers.Rate);
        IsContinuous = true;
        IsConverting = _isUnread = _isStandingBy = false;
        _readyAt = readyAt;
    }
}
