using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Quality;
using Edge.Core.Signal;

namespace Edge.Core.Windows;

/// <summary>What models of format 1 were trained on: plain notches, no bridging, and a fault for each row.</summary>
internal sealed class Format1Preprocessor(
    FrontEnd frontEnd, InputChannel[] inputs, double rate, int historyRows, MemoryPlan memory, CleanFrameHandler deliver) : Preprocessor
{
    private readonly Format1Monitor _monitor = new(inputs, rate, frontEnd.Limits, memory);
    private readonly Conditioner _conditioner = new(inputs.Length, rate, frontEnd.OffsetHertz, frontEnd.Mains, memory);
    private readonly double[] _conditioned = memory.Allocate<double>("filters", Lanes.RoundUp(inputs.Length));
    private readonly FaultSite[] _rowFaults = memory.Allocate<FaultSite>("history", historyRows);
    private FaultSite _sinceLastRow;
    private bool _gaveRow;

    public override void Flag(int channel, SignalFault fault) => _monitor.Flag(channel, fault);

    public override void Push(ReadOnlySpan<float> frame)
    {
        _monitor.Push(frame);
        GatherFaults();
        _conditioner.Process(frame, _monitor.Muted, _conditioned);
        deliver(_conditioned);
    }

    // The last rows lean on the last frames, so they share those frames' faults.
    public override void Flush() => GatherFaults();

    public override void Reset()
    {
        _sinceLastRow = default;
        _monitor.Reset();
        _conditioner.Reset();
    }

    public override void RowAdded(long row)
    {
        _rowFaults[row % historyRows] = _sinceLastRow;
        _gaveRow = true;
    }

    public override FaultSite Judge(long firstRow, int rows)
    {
        FaultSite fault = default;
        for (long row = firstRow; row < firstRow + rows; row++)
        {
            fault = fault.Or(_rowFaults[row % historyRows]);
        }

        return fault;
    }

    private void GatherFaults()
    {
        _sinceLastRow = _gaveRow ? default : _sinceLastRow;
        _gaveRow = false;
        for (int c = 0; c < inputs.Length; c++)
        {
            _sinceLastRow = _sinceLastRow.Or(new FaultSite(_monitor.Faults[c], c));
        }
    }
}
