using System.Runtime.InteropServices;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Acquisition;

/// <summary>
/// One chip, or daisy chain, with its own data-ready line: its driver, its registers, its time base and the edge that awaits a read.
/// </summary>
internal sealed class ChipPort
{
    public const int MaxPredictedEdges = 2;

    /// <summary>The grid's rounding, in nanoseconds, which is no reason to wait; and how far past the grid a wait goes.</summary>
    private const long Rounding = 5, Clearance = 2 * Clock.Microsecond;

    private readonly BoardLink _link;
    private readonly BoardProfile _board;
    private readonly Clock _clock;
    private readonly byte[] _frame;
    private readonly int _firstSlot, _sensedP, _sensedN;

    public ChipPort(BoardLink link, int port, ChipSettings settings)
    {
        _link = link;
        _board = link.Profile;
        _clock = link.Clock;
        Chip = new Ads1299(link.Connect(port, _board.CommandHertz), link.Connect(port, _board.FrameClock), _clock, _board.ChannelsPerChip);
        Registers = settings.ToRegisters();
        Timer = new EdgeTimer(settings.Rate);
        _frame = new byte[_board.FrameBytes];
        _firstSlot = port * _board.ChannelsPerChip;
        TransferTime = 8 * _frame.Length * Clock.Second / _board.FrameClock;

        // A lead-off flag means something only where the current and the comparators are on.
        bool compares = Registers[Register.Config4] == Register.ComparatorsOn;
        (_sensedP, _sensedN) = compares ? (Registers[Register.LeadOffSenseP], Registers[Register.LeadOffSenseN]) : (0, 0);
    }

    public Ads1299 Chip { get; }

    public byte[] Registers { get; }

    public EdgeTimer Timer { get; }

    public long TransferTime { get; }

    /// <summary>The newest edge has not been read yet.</summary>
    public bool IsPending { get; set; }

    /// <summary>When the line last fell, or the chip was last started.</summary>
    public long AliveAt { get; set; }

    /// <summary>Frames in a row with a wrong status word.</summary>
    public int BadFrames { get; set; }

    /// <summary>Edges in a row that were predicted and not seen.</summary>
    public int PredictedEdges { get; set; }

    /// <summary>Starts the conversions, whose first edge may come at any phase.</summary>
    public void Start()
    {
        (long earliest, AliveAt) = Chip.StartStreaming();
        Timer.Start(earliest, AliveAt);
        IsPending = false;
        BadFrames = 0;
        PredictedEdges = MaxPredictedEdges;
    }

    /// <summary>Reads the newest sample into its slots of <paramref name="frame"/>.</summary>
    /// <returns>Why it cannot be trusted; null if it can.</returns>
    public DeviceFault? Read(ref Reading frame)
    {
        // A result that arrives during a read corrupts it and leaves the status word valid, so only the time can tell.
        IsPending = false;
        long now = _clock.Now, from = Timer.HeldFrom, deadline = Timer.HeldUntil;
        if (Timer.IsInDoubt || from + TransferTime > deadline)
        {
            return DeviceFault.LateEdge;
        }

        if (now + TransferTime > deadline)
        {
            return Timer.IsLate ? DeviceFault.LateEdge : DeviceFault.LateRead;
        }

        // A stamp just before the grid may be the last sample's, very late.
        if (now + Rounding < from)
        {
            _clock.SleepUntil(from + Clearance);
        }

        Chip.ReadFrame(_frame);
        if (_link.BusError != 0)
        {
            return DeviceFault.SpiError;
        }

        if (_clock.Now > deadline)
        {
            return DeviceFault.TornFrame;
        }

        frame = new Reading { Kind = ReadingKind.Frame, Index = Timer.Index, Count = 1, Time = Timer.Time };
        int channels = _board.ChannelsPerChip;
        int chipBytes = Datasheet.FrameBytes(channels);
        for (int chip = 0; chip * chipBytes < _frame.Length; chip++)
        {
            int slot = _firstSlot + (chip * channels);
            ReadOnlySpan<byte> bytes = _frame.AsSpan(chip * chipBytes);
            if (!FrameFormat.IsValid(bytes))
            {
                BadFrames++;
                return DeviceFault.BadFrame;
            }

            frame.LeadOff |= ((FrameFormat.PositiveOff(bytes) & _sensedP) | (FrameFormat.NegativeOff(bytes) & _sensedN)) << slot;
            for (int c = 0; c < channels; c++)
            {
                frame.Codes[slot + c] = FrameFormat.Code(bytes, c);
            }
        }

        BadFrames = 0;
        return null;
    }

    /// <summary>Why the chip could not be configured, for a user.</summary>
    public DeviceException Failure(ChipHealth health)
    {
        string subject = _firstSlot == 0 ? _board.Name : $"{_board.Name}, second chip";
        string slower = _board.CommandHertz > 500_000 ? $"Lower commandHertz from {_board.CommandHertz} to 500000. " : "";
        (int address, byte wrote, byte read) = Chip.Mismatch;
        int found = Ads1299.ChannelsOf(Chip.Id);
        (string cause, string fix) = (health, Chip.Id) switch
        {
            _ when _link.BusError != 0 => (
                $"SPI transfers fail ({Marshal.GetPInvokeErrorMessage(_link.BusError)})", "Look for the reason in `dmesg`."),
            (not ChipHealth.WrongId, _) => (
                $"register 0x{address:X2} reads 0x{read:X2} after 0x{wrote:X2} was written",
                $"{slower}Check the MOSI and SCLK wires, and keep them short."),
            _ when found != 0 => (
                $"the chip has {found} channels, not {_board.ChannelsPerChip}",
                $"Choose a board with {found}, or set channelsPerChip in a board file."),
            (_, 0x00 or 0xFF) => (
                $"no chip answers (its ID reads 0x{Chip.Id:X2})",
                $"{slower}Check the board's power and seating, and the MISO, SCLK and chip-select wires."),
            _ => ($"the ID 0x{Chip.Id:X2} is not an ADS1299's", $"{slower}Check which chip is fitted, and keep the SPI wires short."),
        };
        return new DeviceException(subject, cause, fix);
    }
}
