using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Simulation.Chips;
using Edge.Simulation.Sources;
using Edge.Simulation.Wearers;

namespace Edge.Hardware.Tests;

/// <summary>Reads a simulated board with the real driver.</summary>
internal static class Streams
{
    public static SimulatedLink Worn(BoardProfile board, string[]? faults = null, double[]? kiloohms = null) => new(
        board,
        new WearerSource(new Wearer(), Protocol.Of(new Wearer()), board.Inputs().Select(input => input.Name), board.Rate),
        faults ?? [],
        Pace.Fast,
        kiloohms);

    public static SimulatedLink Fed(BoardProfile board, Func<long, int, double> microvolts, params string[] faults) =>
        new(board, new Formula(microvolts), faults);

    public static (List<Reading> Readings, FrameReader Reader) Read(BoardLink link, double seconds)
    {
        List<Reading> readings = [];
        using var reader = new FrameReader(link, (in reading) => readings.Add(reading)) { Limit = (long)(seconds * link.Profile.Rate) };
        reader.Configure();
        reader.Start();
        while (reader.Poll())
        {
        }

        return (readings, reader);
    }

    public static Reading[] Of(this List<Reading> readings, ReadingKind kind) => [.. readings.Where(reading => reading.Kind == kind)];

    /// <summary>A signal that is given by sample and input, and reaches the converter untouched.</summary>
    private sealed class Formula(Func<long, int, double> formula) : SignalSource
    {
        public override bool IsRecorded => true;

        public override MarkerScript NewScript() => new([]);

        public override bool Read(long index, Span<double> microvolts)
        {
            for (int input = 0; input < microvolts.Length; input++)
            {
                microvolts[input] = formula(index, input);
            }

            return true;
        }
    }
}
