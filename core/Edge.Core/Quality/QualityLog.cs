using Edge.Core.Memory;
using Edge.Core.Signal;

namespace Edge.Core.Quality;

/// <summary>Each channel's faults and highest levels, a quarter of a second at a time, for the last few seconds of a segment.</summary>
internal sealed class QualityLog
{
    public const double BlockSeconds = 0.25;

    private readonly Block[] _blocks;
    private readonly int _channels, _blockFrames, _capacity;
    private long _frames;

    public QualityLog(int channels, double rate, double seconds, MemoryPlan memory)
    {
        _channels = channels;
        _blockFrames = (int)(BlockSeconds * rate) + 1;
        _capacity = (int)(seconds / BlockSeconds) + 6;
        _blocks = memory.Allocate<Block>(MemoryUse.Checks, _capacity * channels);
    }

    /// <param name="faults">One frame's.</param>
    /// <param name="slow">Its values between 1 and 10 Hz.</param>
    /// <param name="fastPower">Its mean squares above 30 Hz.</param>
    public void Add(ReadOnlySpan<SignalFault> faults, ReadOnlySpan<double> slow, ReadOnlySpan<double> fastPower)
    {
        (long index, long into) = Math.DivRem(_frames++, _blockFrames);
        Span<Block> blocks = At(index);
        if (into == 0)
        {
            blocks.Clear();
        }

        for (int c = 0; c < blocks.Length; c++)
        {
            ref Block block = ref blocks[c];
            block.Faults |= faults[c];
            block.Slow = float.MaxNative(block.Slow, (float)Math.Abs(slow[c]));
            block.FastPower = float.MaxNative(block.FastPower, (float)fastPower[c]);
        }
    }

    /// <summary>The blocks that hold these frames, and the block before, which the filters still remember.</summary>
    public void Summarise(long firstFrame, long lastFrame, Span<ElectrodeQuality> result)
    {
        long last = Math.Min(lastFrame, _frames - 1) / _blockFrames;
        long first = Math.Max(Math.Min(firstFrame / _blockFrames, last) - 1, 0);
        long whole = _frames / _blockFrames;
        for (int c = 0; c < result.Length; c++)
        {
            SignalFault faults = SignalFault.None;
            float maxSlow = 0, maxFast = 0, minSlow = float.PositiveInfinity, minFast = float.PositiveInfinity;
            for (long index = first; index <= last; index++)
            {
                Block block = At(index)[c];
                faults |= block.Faults;
                maxSlow = Math.Max(maxSlow, block.Slow);
                maxFast = Math.Max(maxFast, block.FastPower);
                if (index < whole)
                {
                    minSlow = Math.Min(minSlow, block.Slow);
                    minFast = Math.Min(minFast, block.FastPower);
                }
            }

            result[c] = new ElectrodeQuality(faults, maxSlow, minSlow, MathF.Sqrt(maxFast), MathF.Sqrt(minFast));
        }
    }

    public void Reset() => _frames = 0;

    private Span<Block> At(long index) => _blocks.AsSpan((int)(index % _capacity) * _channels, _channels);

    private struct Block
    {
        public SignalFault Faults;
        public float Slow, FastPower;
    }
}
