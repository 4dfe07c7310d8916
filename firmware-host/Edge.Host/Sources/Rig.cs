using Edge.Hardware.Boards;
using Edge.Hardware.Linux;
using Edge.Recordings;
using Edge.Simulation.Chips;
using Edge.Simulation.Sources;
using Edge.Simulation.Wearers;

namespace Edge.Host.Sources;

/// <summary>Where samples come from: a real board, or a simulated one with a wearer or a recording on its electrodes.</summary>
/// <param name="Board">The profile.</param>
/// <param name="Description">For people.</param>
internal sealed record Rig(BoardProfile Board, string Description) : IDisposable
{
    /// <summary>Null for a real board.</summary>
    public SimulatedLink? Simulator { get; init; }

    public SignalSource? Signal { get; init; }

    public Recording? Recording { get; init; }

    /// <summary>A real board's is strict.</summary>
    public Pace Pace { get; init; } = Pace.Strict;

    public WearerSource? Wearer => Signal as WearerSource;

    public bool IsSynthetic => Wearer is not null || Recording?.IsSynthetic == true;

    public bool IsFast => Pace == Pace.Fast;

    public BoardLink Connect() => Simulator ?? (BoardLink)new LinuxLink(Board);

    public void Dispose() => Recording?.Dispose();
}
