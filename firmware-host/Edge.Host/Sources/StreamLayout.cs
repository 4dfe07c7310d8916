using Edge.Core.Signal;
using Edge.Hardware.Boards;

namespace Edge.Host.Sources;

/// <summary>What a source's frames hold.</summary>
/// <param name="Name">The source, for messages.</param>
/// <param name="Rate">Nominal samples per second.</param>
/// <param name="Channels">In the order of a frame. Values travel as 24-bit codes, whose full scale is the channel's rail.</param>
internal sealed record StreamLayout(string Name, double Rate, InputChannel[] Channels)
{
    public string[] Names => [.. Channels.Select(channel => channel.Name)];

    public static StreamLayout Of(BoardProfile board) => new(board.Name, board.Rate, board.Channels());

    public long SamplesIn(double seconds) => (long)Math.Round(seconds * Rate);
}
