using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Hardware.Linux;
using Edge.Simulation.Chips;

namespace Edge.Host.Sources;

/// <summary>The stream of an ADS1299 board, real or simulated.</summary>
internal sealed class BoardReader(BoardLink link, Pace pace) : SampleReader
{
    private readonly BoardInput[] _inputs = link.Profile.Inputs();
    private FrameReader? _reader;

    public override long Position => _reader!.Position;

    public override double MeasuredRate => _reader!.MeasuredRate;

    public override long Resets => _reader!.Resets;

    public override long? Slips => _reader!.Slips;

    public override void Prepare(StreamHandler deliver, long limit)
    {
        int[] codes = new int[_inputs.Length];
        _reader = new FrameReader(link, Forward) { Limit = limit };
        _reader.Configure();

        void Forward(in Reading reading)
        {
            var item = new StreamItem
            {
                Kind = reading.Kind,
                Index = reading.Index,
                Count = reading.Count,
                Time = reading.Time,
                LeadOff = reading.Select(_inputs, codes),
                Fault = reading.Kind == ReadingKind.Fault ? reading.Fault.Describe() : default,
            };
            deliver(item, codes);
        }
    }

    public override void Start()
    {
        if (pace == Pace.Live)
        {
            // Its virtual clock stood still while the rest of the host was set up.
            link.Clock.SleepUntil(SystemClock.Instance.Now);
        }

        _reader!.Start();
    }

    public override bool Poll() => _reader!.Poll();

    /// <summary>Parks the chips.</summary>
    public override void Stop() => _reader?.Dispose();

    public override void Dispose() => link.Dispose();
}
