using Edge.Hardware.Boards;
using Edge.Hardware.Linux;
using Edge.Recordings;
using Edge.Simulation.Chips;
using Edge.Simulation.Sources;
using Edge.Simulation.Wearers;

namespace Edge.Host.Sources;

/// <summary>Where samples come from.</summary>
/// <param name="Description">For people.</param>
internal abstract record Rig(string Description) : IDisposable
{
    public abstract StreamLayout Layout { get; }

    /// <summary>Null unless a board is simulated.</summary>
    public SimulatedLink? Simulator { get; init; }

    /// <summary>What is on a simulated board's electrodes.</summary>
    public SignalSource? Signal { get; init; }

    /// <summary>A real board's is strict.</summary>
    public Pace Pace { get; init; } = Pace.Strict;

    public WearerSource? Wearer => Signal as WearerSource;

    public bool IsFast => Pace == Pace.Fast;

    /// <summary>A sample that is read late is lost.</summary>
    public bool HasDeadline => Pace == Pace.Strict;

    /// <summary>The signal comes from no person.</summary>
    public abstract bool IsSynthetic { get; }

    /// <summary>What to tell the user at the start.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>What to do when a model needs electrodes that it lacks.</summary>
    public abstract string NamingFix(IReadOnlyList<string> needed);

    /// <exception cref="Hardware.DeviceException">The source is missing, forbidden or in use.</exception>
    public abstract SampleReader Open();

    public abstract void Dispose();
}

/// <summary>A real board, or a simulated one with a wearer or a recording on its electrodes.</summary>
internal sealed record BoardRig(BoardProfile Board, string Description) : Rig(Description)
{
    public override StreamLayout Layout => StreamLayout.Of(Board);

    public Recording? Recording { get; init; }

    public override bool IsSynthetic => Wearer is not null || Recording?.IsSynthetic == true;

    public override IReadOnlyList<string> Warnings => Recording?.Warnings ?? (Simulator is null ? [BoardRules.Safety] : []);

    public override string NamingFix(IReadOnlyList<string> needed) => Recording is null
        ? $"Say which electrode is on each input, as in --electrodes {string.Join(',', needed)}."
        : "Give its inputs those electrode names, or train with --channels set to the ones it has.";

    public BoardLink Connect() => Simulator ?? (BoardLink)new LinuxLink(Board);

    public override SampleReader Open() => new BoardReader(Connect(), Pace);

    public override void Dispose() => Recording?.Dispose();
}
