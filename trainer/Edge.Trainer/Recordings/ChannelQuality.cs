using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Maths;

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

    // Neighbours can be alike for a moment, but a bridge lasts.
    private const double NotableBridged = 0.5;

    /// <summary>The EEG channel that carries the same signal for most of the recording, if one does.</summary>
    public string? BridgedWith { get; init; }

    /// <summary>What a person should look into: "flat", "railed", "bridged", "mains", "artefacts".</summary>
    public string[] Problems => Channel.Kind == ChannelKind.Other ? [] :
    [
        .. new (string Name, bool Found)[]
        {
            ("flat", Flat >= NotableShare),
            ("railed", Railed >= NotableShare),
            ("bridged", BridgedWith is not null),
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
                bool isBridged = tally.Partners.Values.Sum() >= NotableBridged * judged;
                return new ChannelQuality(
                    recording.Channels[c], tally.Sum / count, spectrum.Rms(c, 1, 40), flat, railed, tally.Artefacts / judged, hertz, hum)
                {
                    BridgedWith = isBridged ? tally.Partners.MaxBy(partner => partner.Value).Key : null,
                };
            }),
        ];

        void CountFaults()
        {
            for (int c = 0; c < tallies.Length; c++)
            {
                tallies[c].Count(monitor!.Faults[c]);
                if (monitor.Faults[c].HasFlag(SignalFault.Bridged) && IsEeg(c) && IsEeg(monitor.PartnerOf(c)))
                {
                    string partner = inputs[monitor.PartnerOf(c)].Name;
                    tallies[c].Partners[partner] = tallies[c].Partners.GetValueOrDefault(partner) + 1;
                }
            }
        }

        bool IsEeg(int channel) => recording.Channels[channel].Kind == ChannelKind.Eeg;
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

        /// <summary>How often it was bridged with each other channel.</summary>
        public Dictionary<string, long> Partners { get; } = [];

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
