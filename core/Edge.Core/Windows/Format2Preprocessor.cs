using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Quality;
using Edge.Core.Signal;

namespace Edge.Core.Windows;

/// <summary>Bridges lost samples, cancels hum, and judges each window by every electrode's own limits.</summary>
internal sealed class Format2Preprocessor : Preprocessor
{
    // The resampler reads this many rows past a window's end.
    private const int Reach = 6;

    private readonly FrontEnd _frontEnd;
    private readonly SignalCleaner _cleaner;
    private readonly BiquadCascade _offsetRemoval;
    private readonly ElectrodeQuality[] _quality;
    private readonly double[] _centred;
    private readonly double _framesPerRow;

    public Format2Preprocessor(
        FrontEnd frontEnd, InputChannel[] inputs, double rate, int historyRows, MemoryPlan memory, CleanFrameHandler deliver)
    {
        _frontEnd = frontEnd;
        _framesPerRow = rate / frontEnd.Rate;
        _quality = memory.Allocate<ElectrodeQuality>(MemoryUse.Checks, inputs.Length);
        _centred = memory.Allocate<double>("filters", Lanes.RoundUp(inputs.Length));
        _offsetRemoval = new BiquadCascade([Biquad.OffsetRemoval(frontEnd.OffsetHertz, rate)], inputs.Length, memory);
        (double, double) seconds = (frontEnd.Length / frontEnd.Rate, (historyRows + Reach) / frontEnd.Rate);
        _cleaner = new SignalCleaner(inputs, rate, frontEnd.Mains, frontEnd.Limits.Mains, seconds, memory, frame =>
        {
            _offsetRemoval.Process(frame, _centred);
            deliver(_centred);
        });
    }

    public override ReadOnlySpan<ElectrodeQuality> Quality => _quality;

    public override long FramesToDeliver(long frames) => _cleaner.FramesToDeliver(frames);

    public override void Flag(int channel, SignalFault fault) => _cleaner.Flag(channel, fault);

    public override void Push(ReadOnlySpan<float> frame) => _cleaner.Push(frame);

    public override bool TryBridge(long frames) => _cleaner.TryBridge(frames);

    public override void Flush() => _cleaner.Flush();

    public override void Reset()
    {
        _cleaner.Reset();
        _offsetRemoval.Reset();
    }

    public override FaultSite Judge(long firstRow, int rows)
    {
        _cleaner.Log.Summarise((long)(firstRow * _framesPerRow), (long)((firstRow + rows + Reach) * _framesPerRow), _quality);
        return _frontEnd.Limits.Judge(_quality, _frontEnd.SpareElectrodes);
    }
}
