using System.CommandLine;
using Edge.Core;
using Edge.Core.Models;
using Edge.Hardware.Boards;
using Edge.Host.Lsl;
using Edge.Host.Sources;
using Edge.Recordings;
using Edge.Recordings.CommandLine;
using Edge.Recordings.Formats;
using Edge.Simulation.Chips;
using Edge.Simulation.Sources;
using Edge.Simulation.Wearers;

namespace Edge.Host.Commands;

/// <summary>The options that say where samples come from.</summary>
internal sealed class RigFlags
{
    private readonly Option<string> _board, _replay, _electrodes, _gain, _rate, _resistors, _seed, _wearer, _group;
    private readonly Option<string>? _cues, _stimuli, _lslInput;
    private readonly Option<string[]> _faults;
    private readonly Option<bool> _simulate, _rough;
    private readonly Option<bool>? _fast, _loop, _strict;
    private readonly ReadFlags _read = new();
    private readonly Option[] _readOptions;

    /// <param name="command">Gets the options.</param>
    /// <param name="streams">False for a check, which always runs a simulation on a virtual clock.</param>
    public RigFlags(Command command, bool streams)
    {
        _board = command.Text("--board", "NAME|FILE", $"{KnownBoards.Names}, or a board file");
        _replay = command.Text("--replay", "RECORDING", "Play a recording through the simulated chip");
        _lslInput = streams ? command.Text(LslRig.Option, "NAME", "Take the signal from this LSL stream") : null;
        _electrodes = command.Text("--electrodes", "A,B,…", "The electrode on each input; - for an unused one");
        _gain = command.Text("--gain", "N[,N…]", "1, 2, 4, 6, 8, 12 or 24: one for all inputs, or one each [default: 24]");
        _rate = command.Text("--sample-rate", "HZ", "The chip's rate: 250, 500, … 16000 [default: 250]");
        _simulate = command.Switch("--simulate", "Simulate the board that --board names");
        if (streams)
        {
            _fast = command.Switch("--fast", "Simulate on a virtual clock, as fast as possible");
            _loop = command.Switch("--loop", "Start the replay again when it ends");
            _strict = command.Switch("--strict-timing", "Let the simulated chip lose samples that are read late, as a real one does");
            _cues = command.Text("--cues", "STATE:S,…", "Synthetic wearer: mental states, repeated, as in eyes-open:10,eyes-closed:10");
            _stimuli = command.Text("--stimuli", "LABEL:ODDS,…@S", "Synthetic wearer: stimuli, as in standard:4,target:1@0.8");
        }

        _faults = command.Texts("--fault", "FAULT", "Simulate a fault, as in dropout@5s or lead-off:C3@5s+2s; repeatable");
        _resistors = command.Text("--resistors", "KΩ[,KΩ…]", "The simulated electrodes' impedances");
        _seed = command.Text("--seed", "N", "Synthetic wearer: varies the noise");
        _wearer = command.Text("--wearer", "NAME", "Synthetic wearer: picks the person");
        _group = command.Text("--wearer-group", "control|patient", "Synthetic wearer: adds a cohort effect")
            .AcceptOnlyFromAmong("control", "patient");
        _rough = command.Switch("--rough", "Synthetic wearer: a dry headset, with strong hum, offsets, movement and lost samples");
        int before = command.Options.Count;
        _read.AddTo(command);
        _readOptions = [.. command.Options.Skip(before)];
    }

    private Option?[] WearerOptions => [_cues, _stimuli, _seed, _wearer, _group, _rough];

    /// <param name="parsed">The command line.</param>
    /// <param name="model">Chooses a large recording's channels, and what a wearer with no script does.</param>
    public Rig Read(ParseResult parsed, Model? model = null)
    {
        Option<string>[] sources = _lslInput is null ? [_board, _replay] : [_board, _replay, _lslInput];
        if (sources.Count(source => parsed.GetValue(source) is not null) != 1)
        {
            throw new InputException(
                string.Join(", ", sources.Select(source => source.Name)),
                "exactly one of them is needed",
                "To try Edge without hardware, use --board simulated.");
        }

        if (LslInput(parsed) is string stream)
        {
            return Lsl(parsed, stream);
        }

        return parsed.GetValue(_replay) is string path ? Replay(parsed, path, model) : Board(parsed, parsed.GetValue(_board)!, model);
    }

    public string? LslInput(ParseResult parsed) => _lslInput is null ? null : parsed.GetValue(_lslInput);

    private static bool IsOn(ParseResult parsed, Option<bool>? option) => option is not null && parsed.GetValue(option);

    private LslRig Lsl(ParseResult parsed, string name)
    {
        parsed.Refuse(
            [_electrodes, _gain, _rate, _simulate, _fast, _loop, _strict, _faults, _resistors, .. WearerOptions],
            "is for a board, not for an LSL stream",
            "Leave it out. A stream takes --channel-names, --pick, --unit and --rate.");
        parsed.Refuse(
            _readOptions.Where(option => option.Name is not ("--channel-names" or "--pick" or "--unit" or "--rate")),
            "is for --replay",
            "Leave it out. A stream takes --channel-names, --pick, --unit and --rate.");
        ReadOptions options = _read.From(parsed);
        return new LslRig(LslDirectory.FindSignal(name), options);
    }

    private BoardRig Replay(ParseResult parsed, string path, Model? model)
    {
        parsed.Refuse(WearerOptions, "is for the synthetic wearer, not for a replay", "Leave it out, or use --board simulated.");
        parsed.Refuse([_electrodes], "does not rename a recording's channels", "Use --channel-names or --pick.");
        Recording recording = RecordingFile.Open(path, _read.From(parsed));
        (BoardProfile board, int[] channels) = ReplayBoard.For(recording, model?.Channels ?? []);
        board = Adjust(parsed, board);
        var source = new ReplaySource(recording, channels, board.Rate, loops: _loop is null || parsed.GetValue(_loop));
        return Simulate(parsed, new BoardRig(board, $"Replay of {path}") { Recording = recording }, source);
    }

    private BoardRig Board(ParseResult parsed, string name, Model? model)
    {
        parsed.Refuse(
            [_loop, .. _readOptions],
            "is for --replay",
            "Leave it out. A board's own settings are --sample-rate, --gain and --electrodes.");
        (BoardProfile board, bool isSimulated) = BoardFile.Resolve(name);
        if (parsed.List(_electrodes)?.Select(electrode => electrode is "-" or "" ? null : electrode).ToArray() is { } electrodes)
        {
            board = board == KnownBoards.Simulated ? KnownBoards.SimulatedFor(electrodes) : board with { Electrodes = electrodes };
        }

        board = Adjust(parsed, board);
        string description = board.Ports == 2 ? $"{board.Name} (experimental: its two chips are not in step)" : board.Name;
        if (!isSimulated && !parsed.GetValue(_simulate))
        {
            parsed.Refuse(
                [_fast, _strict, _faults, _resistors, .. WearerOptions],
                "is for a simulation, and the board is real",
                "Leave it out, or add --simulate.");
            return new BoardRig(board, description);
        }

        var wearer = new Wearer
        {
            Name = parsed.GetValue(_wearer) ?? new Wearer().Name,
            Seed = parsed.Whole(_seed) ?? new Wearer().Seed,
            IsPatient = parsed.GetValue(_group) == "patient",
            IsRough = parsed.GetValue(_rough),
            Cues = _cues is null ? null : parsed.GetValue(_cues),
            Stimuli = _stimuli is null ? null : parsed.GetValue(_stimuli),
        };
        Protocol protocol = model is not null && (wearer.Cues ?? wearer.Stimuli) is null ? Protocol.For(model) : Protocol.Of(wearer);
        var source = new WearerSource(wearer, protocol, board.Inputs().Select(input => input.Name), board.Rate);
        string simulated = board.Name == KnownBoards.Simulated.Name ? "" : $" on a simulated {description}";
        return Simulate(parsed, new BoardRig(board, $"Synthetic wearer{simulated}"), source);
    }

    private BoardProfile Adjust(ParseResult parsed, BoardProfile board) => (board with
    {
        Rate = parsed.Whole(_rate) ?? board.Rate,
        Gains = parsed.List(_gain)?.Select(gain => Flags.Whole(_gain.Name, gain)).ToArray() ?? board.Gains,
    }).Checked();

    private BoardRig Simulate(ParseResult parsed, BoardRig rig, SignalSource source)
    {
        Pace pace = IsOn(parsed, _strict) ? Pace.Strict : Pace.Live;
        if (_fast is null || parsed.GetValue(_fast))
        {
            parsed.Refuse([_strict], "needs the wall clock", "Leave out --fast.");
            pace = Pace.Fast;
        }

        double[]? kiloohms = parsed.List(_resistors)?.Select(value => Flags.Number(_resistors.Name, value, 0, 100_000)).ToArray();
        var simulator = new SimulatedLink(rig.Board, source, parsed.GetValue(_faults) ?? [], pace, kiloohms);
        return rig with { Signal = source, Pace = pace, Simulator = simulator };
    }
}
