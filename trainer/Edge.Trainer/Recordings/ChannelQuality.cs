using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Recordings;

namespace Edge.Trainer.Recordings;

/// <summary>How usable one channel of a recording is. Shares are of its samples, from 0 to 1.</summary>
internal sealed record ChannelQuality(
    Channel Channel, double Offset, double Rms, double Flat, double Railed, double Artefacts, int MainsHz, double Mains)
{
    private const double NotableShare = 0.01;
    private const double NotableArtefacts = 0.2;
    private const double NotableMains = 10;

    // The monitor's filters need room above the EEG.
    private const double MinMonitoredRate = 32;

    /// <summary>What a person should look into: "flat", "railed", "mains", "artefacts".</summary>
    public string[] Problems => Channel.Kind == ChannelKind.Other ? [] :
    [
        .. new (string Name, bool Found)[]
        {
            ("flat", Flat >= NotableShare),
            ("railed", Railed >= NotableShare),
            ("mains", Mains >= NotableMains),
            ("artefacts", Artefacts >= NotableArtefacts && Channel.Kind == ChannelKind.Eeg),
        }.Where(problem => problem.Found).Select(problem => problem.Name),
    ];

    /// <summary>Runs the device's own signal monitor over the recording, so that it reports what the device would refuse.</summary>
    public static ChannelQuality[] Measure(Recording recording, Spectrum spectrum)
    {
        InputChannel[] inputs = [.. recording.Channels.Select(channel => new InputChannel(channel.Name, channel.Rail))];
        Tally[] tallies = [.. inputs.Select(_ => new Tally())];
        SignalMonitor? monitor = null;
        monitor = recording.Rate >= MinMonitoredRate ? new SignalMonitor(inputs, recording.Rate, CountFaults) : null;
        recording.ReadBlocks((_, startsSegment, frames) =>
        {
            if (startsSegment)
            {
                monitor?.Skip(0);
            }

            for (; !frames.IsEmpty; frames = frames[tallies.Length..])
            {
                monitor?.Push(frames[..tallies.Length]);
                for (int c = 0; c < tallies.Length; c++)
                {
                    tallies[c].Add(frames[c]);
                }
            }
        });
        monitor?.Skip(0);

        double count = recording.Samples;
        return
        [
            .. tallies.Select((tally, c) =>
            {
                (int hertz, double hum) = Hum(spectrum, c, recording.Rate);
                double judged = Math.Max(1, tally.Judged);
                double flat = tally.IsConstant ? 1 : tally.Flat / judged;
                double railed = Math.Max(tally.Railed / judged, tally.Clipped / count);
                return new ChannelQuality(
                    recording.Channels[c], tally.Sum / count, spectrum.Rms(c, 1, 40), flat, railed, tally.Artefacts / judged, hertz, hum);
            }),
        ];

        void CountFaults()
        {
            for (int c = 0; c < tallies.Length; c++)
            {
                tallies[c].Count(monitor!.Faults[c]);
            }
        }
    }

    // A line at 50 or 60 Hz that stands well above the spectrum beside it.
    private static (int Hertz, double Rms) Hum(Spectrum spectrum, int channel, double rate)
    {
        (int Hertz, double Rms) best = default;
        foreach (int hertz in (int[])[50, 60])
        {
            double line = spectrum.Rms(channel, hertz - 1.5, hertz + 1.5), beside = spectrum.Rms(channel, hertz - 6, hertz - 3);
            best = hertz < rate / 2 && line > 2 * beside && line > best.Rms ? (hertz, line) : best;
        }

        return best;
    }

    private sealed class Tally
    {
        private float _low = float.PositiveInfinity, _high = float.NegativeInfinity, _last = float.NaN;
        private long _atLow, _atHigh;

        public double Sum { get; private set; }

        public long Judged { get; private set; }

        public long Flat { get; private set; }

        public long Railed { get; private set; }

        public long Artefacts { get; private set; }

        public bool IsConstant => _low == _high;

        /// <summary>Samples that stay at the channel's own extreme, which shows a rail that the file does not state.</summary>
        public long Clipped => IsConstant ? 0 : _atLow + _atHigh;

        public void Count(SignalFault faults)
        {
            Judged++;
            Flat += (faults & (SignalFault.Flat | SignalFault.Railed)) == SignalFault.Flat ? 1 : 0;
            Railed += (faults & SignalFault.Railed) != 0 ? 1 : 0;
            Artefacts += (faults & (SignalFault.Blink | SignalFault.Muscle)) != 0 ? 1 : 0;
        }

        public void Add(float value)
        {
            Sum += value;
            if (value < _low)
            {
                _low = value;
                _atLow = 0;
            }

            if (value > _high)
            {
                _high = value;
                _atHigh = 0;
            }

            _atLow += value == _low && value == _last ? 1 : 0;
            _atHigh += value == _high && value == _last ? 1 : 0;
            _last = value;
        }
    }
}
