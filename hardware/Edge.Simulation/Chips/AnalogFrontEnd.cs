using System.Runtime.CompilerServices;
using Edge.Hardware.Boards;
using Edge.Simulation.Faults;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Chips;

/// <summary>
/// A simulated board from its electrodes to its codes. It works a few conversions ahead of a streaming chip, because a thread that has
/// just woken finds the caches cold, and one conversion then costs nearly as much as ten.
/// </summary>
internal sealed class AnalogFrontEnd
{
    // 40 ms at 250 Hz, which is before a wearer's earliest response to a live marker.
    private const int LiveBlockLength = 10;

    // A recording responds to nothing. Its blocks are limited only by the time that they take, which must stay well within one period.
    private const int MaxBlockLength = 50, SourceMemory = 3 * MaxBlockLength;

    private readonly SignalSource _source;
    private readonly FaultSchedule _faults;
    private readonly SimulatedChannel[] _channels;
    private readonly int[] _inputOfSlot;
    private readonly Block[] _blocks;
    private readonly double[][] _electrodes;
    private readonly bool[] _hasSignal = new bool[SourceMemory];
    private readonly int _channelsPerChip, _blockLength;
    private readonly double _samplePeriod;
    private long _newestSample = -1;

    /// <param name="profile">The board.</param>
    /// <param name="source">What is on its electrodes.</param>
    /// <param name="faults">What goes wrong with them.</param>
    /// <param name="kiloohms">Their impedances, repeated if there are too few.</param>
    /// <param name="samplePeriod">The nanoseconds between the source's samples.</param>
    public AnalogFrontEnd(
        BoardProfile profile, SignalSource source, FaultSchedule faults, IReadOnlyList<double> kiloohms, double samplePeriod)
    {
        BoardInput[] inputs = profile.Inputs();
        _source = source;
        _faults = faults;
        _samplePeriod = samplePeriod;
        _channelsPerChip = profile.ChannelsPerChip;
        _blockLength = source.IsRecorded ? Math.Max(MaxBlockLength * 250 / profile.Rate, LiveBlockLength) : LiveBlockLength;
        _blocks = [.. Enumerable.Range(0, profile.Chips).Select(_ => new Block())];
        _electrodes = [.. _hasSignal.Select(_ => new double[inputs.Length])];
        _inputOfSlot = [.. Enumerable.Range(0, profile.Slots).Select(slot => Array.FindIndex(inputs, input => input.Slot == slot))];
        _channels =
        [
            .. _inputOfSlot.Select((input, slot) => new SimulatedChannel(
                slot,
                slot % _channelsPerChip,
                kiloohms[Math.Max(0, input) % kiloohms.Count],
                profile.SeriesOhms / 1000.0,
                source.IsRecorded)),
        ];
    }

    /// <summary>The result of a chip's next conversion.</summary>
    /// <param name="chip">The chip.</param>
    /// <param name="position">Its place on the board.</param>
    /// <param name="origin">When the stream's first sample was made; null before that.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Conversion Next(SimulatedChip chip, int position, long? origin)
    {
        Block block = _blocks[position];
        if (block.Commands != chip.Commands || chip.Conversions >= block.First + block.Length)
        {
            Fill(block, chip, position, origin);
        }

        return ref block.Results[chip.Conversions - block.First];
    }

    private void Fill(Block block, SimulatedChip chip, int position, long? origin)
    {
        block.Commands = chip.Commands;
        block.First = chip.Conversions;
        block.Length = chip.IsContinuous && origin is not null ? _blockLength : 1;
        for (int i = 0; i < block.Length; i++)
        {
            block.Results[i] = Convert(chip, position, block.First + i, origin);
        }
    }

    private Conversion Convert(SimulatedChip chip, int position, long conversion, long? origin)
    {
        long elapsed = chip.TimeOf(conversion) - origin ?? -1;
        int sample = ReadSource((long)Math.Round(Math.Max(0, elapsed) / _samplePeriod));
        Conversion result = default;
        for (int c = 0; c < _channelsPerChip; c++)
        {
            int slot = (position * _channelsPerChip) + c;
            double electrode = _inputOfSlot[slot] < 0 ? 0 : _electrodes[sample][_inputOfSlot[slot]];
            FaultSet faults = _faults.ActiveAt(elapsed, slot);
            result.Codes[c] = _channels[slot].Convert(chip, conversion, electrode, faults);
            result.LeadOff |= SimulatedChannel.LooksOff(faults) ? 1 << c : 0;
            result.IsPause |= !_hasSignal[sample] && _channels[slot].IsOnElectrode(chip.Registers);
        }

        return result;
    }

    /// <summary>A source cannot go back, and two chips ask out of step. So its latest samples are kept.</summary>
    /// <returns>Where this one is kept.</returns>
    private int ReadSource(long sample)
    {
        for (long next = Math.Max(_newestSample + 1, sample - SourceMemory + 1); next <= sample; next++)
        {
            _hasSignal[next % SourceMemory] = _source.Read(next, _electrodes[next % SourceMemory]);
            _newestSample = next;
        }

        return (int)(sample % SourceMemory);
    }

    private sealed class Block
    {
        public readonly Conversion[] Results = new Conversion[MaxBlockLength];
        public long Commands = -1, First;
        public int Length;
    }
}
