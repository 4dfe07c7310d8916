using System.Device.Spi;
using System.Runtime.CompilerServices;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Hardware.Linux;
using Edge.Simulation.Faults;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Chips;

/// <summary>
/// A board in software, behind the wires that the real driver uses. It has no thread: whenever it is touched, it first makes
/// the conversions that have fallen due.
/// </summary>
internal sealed class SimulatedLink : BoardLink
{
    private const int KernelQueue = 16, UnreliableHertz = 2_000_000;
    private readonly SimulationClock _clock;
    private readonly FaultSchedule _faults;
    private readonly AnalogFrontEnd _analog;
    private readonly Ring<DataEdge> _edges = new(KernelQueue);
    private DataEdge? _lateEdge;
    private long? _origin;
    private long _busFreeAt = long.MinValue;

    /// <param name="profile">The board.</param>
    /// <param name="source">What is on its electrodes.</param>
    /// <param name="faults">What goes wrong, as on the command line.</param>
    /// <param name="pace">How time passes.</param>
    /// <param name="kiloohms">The electrodes' impedances, repeated if there are too few; null for well-gelled ones.</param>
    public SimulatedLink(
        BoardProfile profile,
        SignalSource source,
        IEnumerable<string> faults,
        Pace pace = Pace.Fast,
        IReadOnlyList<double>? kiloohms = null)
        : base(profile, new SimulationClock(pace))
    {
        _clock = (SimulationClock)Clock;
        _faults = new FaultSchedule(faults.Concat(source.Faults), profile);
        double error = _faults.AmountOf(FaultKind.Clock), skew = _faults.AmountOf(FaultKind.Skew);
        Chips = [.. Enumerable.Range(0, profile.Chips)
            .Select(chip => new SimulatedChip(profile.ChannelsPerChip, error + (chip * skew), Violations))];
        kiloohms ??= [6.2, 4.8, 7.5, 5.4, 8.1, 6.7, 4.3, 7.0];
        _analog = new AnalogFrontEnd(profile, source, _faults, kiloohms, Chips[0].PeriodAt(profile.Rate));
    }

    public Violations Violations { get; } = new();

    public SimulatedChip[] Chips { get; }

    public override SpiDevice Connect(int port, int hertz) => Connect(port, SettingsOf(port, hertz));

    public SpiDevice Connect(int port, SpiConnectionSettings settings) => new Port(this, port, settings);

    public override int WaitForEdges(Span<DataEdge> edges, long timeout)
    {
        long deadline = _clock.Now + timeout;
        CatchUp();
        while (_edges.Count == 0 && _clock.Now < deadline)
        {
            _clock.SleepUntil(Math.Min(Math.Min(deadline, _lateEdge?.Time ?? deadline), Chips[NextChip()].NextResultAt));
            CatchUp();
        }

        if (_edges.Count > 0 && _faults.Any && _faults.Strike(FaultKind.LateRead, Elapsed(_clock.Now)) is { } delay)
        {
            _clock.Sleep(delay.Length ?? (long)(1.5 * Chips[0].Period));
            CatchUp();
        }

        int count = 0;
        while (count < edges.Length && _edges.TryTake(out edges[count]))
        {
            count++;
        }

        return count;
    }

    public override void Dispose()
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Elapsed(long time) => time - _origin ?? -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextChip() => Chips.Length == 2 && Chips[1].NextResultAt < Chips[0].NextResultAt ? 1 : 0;

    /// <summary>Most calls find nothing due, and must cost next to nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CatchUp()
    {
        long now = _clock.Now;
        if (Chips[NextChip()].NextResultAt <= now || _lateEdge is not null)
        {
            CatchUpTo(now);
        }
    }

    private void CatchUpTo(long now)
    {
        for (int chip = NextChip(); Chips[chip].NextResultAt <= now; chip = NextChip())
        {
            TakeLateEdge(Chips[chip].NextResultAt);
            Convert(chip, Chips[chip].NextResultAt);
        }

        TakeLateEdge(now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeLateEdge(long now)
    {
        if (_lateEdge is { } edge && edge.Time <= now)
        {
            _lateEdge = null;
            Queue(edge);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Convert(int index, long time)
    {
        SimulatedChip chip = Chips[index];
        _origin ??= index == 0 && chip.IsContinuous ? time : null;
        long elapsed = Elapsed(time);
        if (index == 0 && _faults.Any && Interrupts(time, elapsed))
        {
            return;
        }

        ref readonly Conversion result = ref _analog.Next(chip, index, _origin);
        chip.Load(result);

        // Any clock on the bus raises the line, so an edge during a transfer is too short to be seen.
        bool isSeen = time >= _busFreeAt && !(_faults.Any && HidesEdge(elapsed));

        // An edge that comes while its line's interrupt still waits is merged into that one.
        if (!isSeen || index >= Profile.Ports || _lateEdge?.Port == index)
        {
            return;
        }

        long delay = _faults.Any && _lateEdge is null && !result.IsPause ? _faults.InterruptDelay(elapsed) : 0;
        var edge = new DataEdge(index, time + delay, result.IsPause);
        if (delay > 0)
        {
            _lateEdge = edge;
        }
        else
        {
            Queue(edge);
        }
    }

    /// <summary>A full queue drops its oldest edge, as the kernel's does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Queue(DataEdge edge)
    {
        if (_edges.Count == KernelQueue)
        {
            _edges.TryTake(out _);
        }

        _edges.TryAdd(edge);
    }

    private bool HidesEdge(long elapsed) =>
        _faults.ActiveAt(elapsed).Has(FaultKind.Dropout) || _faults.Strike(FaultKind.LostEdge, elapsed) is not null;

    private bool Interrupts(long time, long elapsed)
    {
        bool brownOut = _faults.Strike(FaultKind.BrownOut, elapsed) is not null;
        bool hang = _faults.Strike(FaultKind.Hang, elapsed) is not null;
        foreach (SimulatedChip chip in Chips)
        {
            if (brownOut)
            {
                chip.PowerUp(time);
            }
            else if (hang)
            {
                chip.Hang();
            }
        }

        return brownOut || hang;
    }

    private void Transfer(int port, SpiConnectionSettings bus, ReadOnlySpan<byte> input, Span<byte> output)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(output.Length, input.Length);
        CatchUp();
        SimulatedChip chip = Chips[port];
        long start = _clock.Now;
        long duration = 8 * input.Length * Clock.Second / bus.ClockFrequency;
        bool isFrame = chip.IsContinuous && !SimulatedChip.HasCommand(input);
        if (_faults.Any)
        {
            duration += ExchangeWithFaults(port, start, bus, isFrame, input, output);
        }
        else
        {
            Exchange(port, start, bus, input, output);
        }

        if (isFrame && chip.NextResultAt < start + duration && FrameFormat.IsValid(output))
        {
            // The new result spoils the rest of the frame, and the status word still looks right.
            int sent = (int)(output.Length * (chip.NextResultAt - start) / duration);
            output[Math.Min(Math.Max(sent, Datasheet.StatusBytes), output.Length)..].Fill(0x5A);
        }

        _busFreeAt = start + duration;
        _clock.WorkUntil(_busFreeAt);
    }

    /// <returns>How much longer than usual the transfer takes.</returns>
    private long ExchangeWithFaults(
        int port, long now, SpiConnectionSettings bus, bool isFrame, ReadOnlySpan<byte> input, Span<byte> output)
    {
        long elapsed = Elapsed(now);
        FaultSet faults = _faults.ActiveAt(elapsed);
        bool isUnheard = (!isFrame && faults.Has(FaultKind.FastCommands) && bus.ClockFrequency >= UnreliableHertz)
            || (input is [>= (byte)Opcode.WriteRegisters, ..] && _faults.Strike(FaultKind.DroppedWrite, elapsed) is not null);
        output.Clear();
        if (_faults.Strike(FaultKind.SpiError, elapsed) is not null)
        {
            BusError = Libc.TimedOut;
        }
        else if (!isUnheard)
        {
            Exchange(port, now, bus, input, output);
        }

        bool hidesId = input is [(byte)Opcode.ReadRegisters, ..] && _faults.Strike(FaultKind.BadId, elapsed) is not null;
        if (hidesId || faults.Has(FaultKind.MisoLow) || faults.Has(FaultKind.MisoHigh))
        {
            output.Fill(faults.Has(FaultKind.MisoHigh) ? (byte)0xFF : (byte)0);
        }

        return isFrame && _faults.Strike(FaultKind.TornFrame, elapsed) is not null ? (long)Chips[port].Period : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exchange(int port, long now, SpiConnectionSettings bus, ReadOnlySpan<byte> input, Span<byte> output)
    {
        if (Profile.Topology == Topology.DaisyChain)
        {
            ExchangeWithChain(port, now, bus, input, output);
        }
        else
        {
            Chips[port].Transfer(now, bus, input, output);
        }
    }

    /// <summary>Chained chips both hear every command; the second's frame follows the first's, if the first passes it on.</summary>
    private void ExchangeWithChain(int port, long now, SpiConnectionSettings bus, ReadOnlySpan<byte> input, Span<byte> output)
    {
        int frame = Datasheet.FrameBytes(Profile.ChannelsPerChip);
        bool passesOn = Chips[port].IsContinuous && (Chips[port].Registers[Register.Config1] & 0x40) == 0 && output.Length > frame;
        Chips[port].Transfer(now, bus, input, output);
        Span<byte> second = stackalloc byte[output.Length];
        Chips[1].Transfer(now, bus, input, second);
        if (passesOn)
        {
            second[..^frame].CopyTo(output[frame..]);
        }
    }

    private sealed class Port(SimulatedLink link, int port, SpiConnectionSettings settings) : DuplexSpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => settings;

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
            link.Transfer(port, settings, writeBuffer, readBuffer);
    }
}
