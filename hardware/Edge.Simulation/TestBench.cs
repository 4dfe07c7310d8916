using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Recordings;
using Edge.Simulation.Chips;
using Edge.Simulation.Sources;
using Edge.Simulation.Wearers;

namespace Edge.Simulation;

/// <summary>
/// Plays a signal into a simulated ADS1299 and reads it with the real driver, on the caller's thread and a virtual clock.
/// Every run starts afresh and gives the same result.
/// </summary>
public sealed class TestBench
{
    private readonly BoardProfile _board;
    private readonly Func<SignalSource> _newSource;
    private readonly string[] _faults;

    /// <summary>Replays a recording, which stays the caller's to dispose. The board takes its first 16 voltage channels.</summary>
    /// <param name="recording">The signal and its events.</param>
    /// <param name="faults">As for <c>edge-host --fault</c>, such as <c>dropout@5s</c> or <c>lead-off:C3@10s+2s</c>.</param>
    /// <exception cref="InputException">The recording has nothing to replay.</exception>
    public TestBench(Recording recording, params string[] faults)
    {
        ArgumentNullException.ThrowIfNull(recording);
        (_board, int[] channels) = ReplayBoard.For(recording, []);
        _newSource = () => new ReplaySource(recording, channels, _board.Rate);
        _faults = faults;
    }

    /// <summary>Puts the electrodes on a synthetic wearer.</summary>
    /// <param name="wearer">The person and their script.</param>
    /// <param name="faults">As for <c>edge-host --fault</c>.</param>
    /// <exception cref="InputException">The script or the electrodes cannot be used.</exception>
    public TestBench(Wearer wearer, params string[] faults)
    {
        ArgumentNullException.ThrowIfNull(wearer);
        Protocol protocol = Protocol.Of(wearer);
        _board = wearer.Electrodes is null ? KnownBoards.Simulated : KnownBoards.SimulatedFor(wearer.Electrodes).Checked();
        _newSource = () => new WearerSource(wearer, protocol, _board.Inputs().Select(input => input.Name), _board.Rate);
        _faults = faults;
    }

    /// <summary>The board's inputs, in the order of a frame.</summary>
    public IReadOnlyList<InputChannel> Inputs => _board.Channels();

    /// <summary>The board's samples per second.</summary>
    public double Rate => _board.Rate;

    /// <summary>Feeds a new decoder the frames, gaps, lead-off flags and markers, as <c>edge-host</c> does, and then finishes it.</summary>
    /// <param name="decoder">Made for <see cref="Inputs"/> and <see cref="Rate"/>.</param>
    /// <param name="seconds">When to stop. A wearer needs it; a recording otherwise plays to its end.</param>
    /// <exception cref="InputException">A fault cannot be understood.</exception>
    /// <exception cref="DeviceException">A fault kept the chip from starting.</exception>
    public BenchResult Run(Decoder decoder, double? seconds = null)
    {
        ArgumentNullException.ThrowIfNull(decoder);
        BenchResult result = Run(decoder, null, seconds);
        decoder.Finish();
        return result;
    }

    /// <summary>Hands each frame to your own code.</summary>
    /// <param name="onFrame">Gets the frame's index, which jumps over a gap, and its microvolts by input.</param>
    /// <param name="seconds">When to stop. A wearer needs it; a recording otherwise plays to its end.</param>
    /// <exception cref="InputException">A fault cannot be understood.</exception>
    /// <exception cref="DeviceException">A fault kept the chip from starting.</exception>
    public BenchResult Run(Action<long, ReadOnlySpan<float>> onFrame, double? seconds = null)
    {
        ArgumentNullException.ThrowIfNull(onFrame);
        return Run(null, onFrame, seconds);
    }

    private BenchResult Run(Decoder? decoder, Action<long, ReadOnlySpan<float>>? onFrame, double? seconds)
    {
        SignalSource source = _newSource();
        long limit = seconds is null ? source.Length : Math.Min(source.Length, (long)Math.Round(seconds.Value * Rate));
        if (limit is <= 0 or long.MaxValue)
        {
            throw new ArgumentOutOfRangeException(nameof(seconds), "Give a positive number of seconds.");
        }

        List<(double, string)> faults = [];
        List<Marker> markers = [];
        BoardInput[] inputs = _board.Inputs();
        int[] codes = new int[inputs.Length];
        var result = new BenchResult { Faults = faults, Markers = markers };
        var feed = new DecoderFeed(_board.Channels()) { Decoder = decoder };
        using MarkerScript script = source.NewScript();
        using var link = new SimulatedLink(_board, source, _faults);
        using (var reader = new FrameReader(link, Take) { Limit = limit })
        {
            reader.Configure();
            reader.Start();
            while (reader.Poll())
            {
            }
        }

        result.ProtocolViolations = link.Violations.Kinds;
        return result;

        void Take(in Reading reading)
        {
            while (script.TryTake(reading.Index + reading.Count, out ScriptedMarker marker))
            {
                feed.Mark(marker.Label, marker.Sample, marker.Length);
                markers.Add(new Marker(marker.Sample / Rate, marker.Length / Rate, marker.Label));
            }

            switch (reading.Kind)
            {
                case ReadingKind.Frame:
                    result.Samples++;
                    int leadOff = reading.Select(inputs, codes);
                    feed.Push(reading.Index, codes, leadOff);
                    onFrame?.Invoke(reading.Index, feed.Microvolts);
                    break;
                case ReadingKind.Fault:
                    faults.Add((reading.Index / Rate, reading.Fault.Describe().Name));
                    break;
                default:
                    result.LostSamples += reading.Kind == ReadingKind.Lost ? reading.Count : 0;
                    if (reading.Kind == ReadingKind.Pause && source.IsJoin(reading.Index))
                    {
                        decoder?.Windows.Skip(0);
                    }

                    decoder?.Skip(reading.Count);
                    break;
            }
        }
    }
}
