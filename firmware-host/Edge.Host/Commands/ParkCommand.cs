using System.CommandLine;
using Edge.Core;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Hardware.Linux;
using Edge.Host.Outputs;
using Edge.Host.Posix;
using Edge.Host.Reporting;
using Edge.Host.Sources;

namespace Edge.Host.Commands;

/// <summary>Does for a host that was killed what it would have done on its way out.</summary>
internal sealed class ParkCommand : Command
{
    private const string BoardOption = "--board", PinOption = "--pin", ChipOption = "--gpio-chip";

    /// <summary>A dying process closes its watcher's pipe and frees its pins in no fixed order.</summary>
    private const long Patience = Clock.Second, Pause = 10 * Clock.Millisecond;

    private readonly Option<string> _board, _chip;
    private readonly Option<string[]> _pins;

    public ParkCommand()
        : base("park", """
            Drive pins low and switch the chip's currents off. It runs by itself when edge-host is killed.
            Example: edge-host park --board pieeg --pin 17
            """)
    {
        _board = this.Text(BoardOption, "NAME|FILE", "The board whose chips to park");
        _pins = this.Texts(PinOption, "BCM", "A pin to drive low; repeatable");
        _chip = this.Text(ChipOption, "LABEL", "The pins' GPIO controller [default: the Pi's]");
        SetAction(parsed => parsed.GetValue(_board) is null && parsed.GetValue(_pins) is null or [] ? ParkFromNotes() : Park(parsed));
    }

    /// <summary>Has this command run if the process dies before it has disposed of the result.</summary>
    public static Watcher? Arm(ParseResult parsed, Rig rig, PinPlan pins)
    {
        string[] board = rig is BoardRig { Simulator: null } ? [BoardOption, parsed.GetValue<string>(BoardOption)!] : [];
        string[] lowered = [.. pins.Outputs.SelectMany(pin => new[] { PinOption, $"{pin}" })];
        string[] chip = pins.Chip is null || lowered.Length == 0 ? [] : [ChipOption, pins.Chip];
        return Watcher.Start([.. board, .. lowered, .. chip]);
    }

    /// <summary>Each part is tried even if another fails.</summary>
    private static int Attempt(Action part)
    {
        SystemClock clock = SystemClock.Instance;
        for (long end = clock.Now + Patience; ; clock.Sleep(Pause))
        {
            try
            {
                part();
                return ExitCode.Success;
            }
            catch (DeviceException failure) when (failure.IsBusy && clock.Now < end)
            {
                continue;
            }
            catch (Exception failure) when (failure is DeviceException or InputException)
            {
                return Terminal.Fail(failure.Message, failure is InputException ? ExitCode.BadInput : ExitCode.Failed);
            }
        }
    }

    private static void ParkChips(string name)
    {
        (BoardProfile board, bool isSimulated) = BoardFile.Resolve(name);
        if (!isSimulated)
        {
            using var link = new LinuxLink(board);
            new FrameReader(link, (in _) => { }).Dispose();
            Terminal.Print($"{board.Name} is parked.");
        }
    }

    private int ParkFromNotes()
    {
        int exitCode = ExitCode.Success;
        string[] notes = Watcher.Notes();
        foreach (string note in notes)
        {
            exitCode = Math.Max(exitCode, Park(Parse(File.ReadAllLines(note))));
            File.Delete(note);
        }

        if (notes.Length == 0)
        {
            Terminal.Print($"No host has left anything to park. To park by hand, give {BoardOption} or {PinOption}.");
        }

        return exitCode;
    }

    private int Park(ParseResult parsed)
    {
        var plan = new PinPlan { Chip = parsed.GetValue(_chip) };
        int[] pins = [.. (parsed.GetValue(_pins) ?? []).Select(pin => Flags.Whole(PinOption, pin))];
        int exitCode = ExitCode.Success;
        foreach (int pin in pins)
        {
            exitCode = Math.Max(exitCode, Attempt(() =>
            {
                plan.Claim([pin], LineFlags.Output).Dispose();
                Terminal.Print($"GPIO {pin} is low.");
            }));
        }

        return parsed.GetValue(_board) is string board ? Math.Max(exitCode, Attempt(() => ParkChips(board))) : exitCode;
    }
}
