using System.Numerics;
using Edge.Core.Signal;
using Edge.Core.Windows;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Recordings;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>A synthetic wearer's EEG. It follows markers: one with a duration is a mental state, and one without is a stimulus.</summary>
internal sealed class WearerSource : SignalSource, IDisposable
{
    /// <summary>
    /// Starts a marker that is for the wearer alone. With a duration, it looks at the class that follows now. Without, it does so at each
    /// trigger from now on.
    /// </summary>
    public const string Gaze = "gaze:";

    // A flicker whose marker states no duration goes on until the next, or for so long.
    private const int FlickerSeconds = 3;

    private readonly Protocol _protocol;
    private readonly MarkerScript _script;
    private readonly Rhythms _rhythms;
    private readonly Responses _responses;
    private readonly Background _background;
    private readonly Flicker _flicker;
    private readonly Roughness? _roughness;
    private readonly Ring<LiveMarker> _inbox = new(64);
    private readonly double[] _sample;
    private readonly int _rate, _seed;
    private long _next, _stateEnd = -1;
    private LiveMarker _nextState;
    private ShortText _gaze;
    private bool _eyesClosed;

    public WearerSource(Wearer wearer, Protocol protocol, IEnumerable<string> electrodes, int rate)
    {
        Vector2[] places = [.. electrodes.Select(Scalp.PlaceOf)];
        _protocol = protocol;
        _rate = rate;
        _seed = wearer.Seed;
        _sample = new double[places.Length];
        _rhythms = new Rhythms(wearer, places, rate);
        _responses = new Responses(wearer, places);
        _flicker = new Flicker(wearer, places, rate);
        _background = new Background(wearer, places, rate);
        _roughness = wearer.IsRough ? new Roughness(wearer, places.Length, rate) : null;
        _script = NewScript();
    }

    /// <summary>Whether the script ends when a marker comes from outside.</summary>
    public bool ScriptYields => _protocol.IsDefault;

    public override IEnumerable<string> Faults => _roughness is null ? [] : Roughness.Faults;

    /// <summary>A labelled recording, straight from the wearer with no chip between, for tests that need data quickly.</summary>
    public static Recording Render(Wearer wearer, double seconds, int rate = 250)
    {
        IReadOnlyList<string> electrodes = wearer.Electrodes ?? [.. KnownBoards.Simulated.Electrodes.OfType<string>()];
        using var source = new WearerSource(wearer, Protocol.Of(wearer), electrodes, rate);
        int frames = (int)(seconds * rate);
        float[] values = new float[frames * electrodes.Count];
        for (int at = 0; at < values.Length; at++)
        {
            source.AdvanceTo(at / electrodes.Count);
            values[at] = (float)source._sample[at % electrodes.Count];
        }

        Marker[] events =
        [
            .. source._protocol.Markers(rate, wearer.Seed)
                .TakeWhile(marker => marker.Sample < frames)
                .Select(marker => marker with { Length = Math.Min(marker.Length, frames - marker.Sample) })
                .Select(marker => new Marker((double)marker.Sample / rate, (double)marker.Length / rate, marker.Label)),
        ];
        return new MemoryRecording(
            $"synthetic wearer {wearer.Name}", rate, [.. electrodes.Select(name => new Channel(name))], values, events);
    }

    public override MarkerScript NewScript() => new(_protocol.Markers(_rate, _seed));

    /// <summary>Passes on a marker from outside. One thread may call this while another reads.</summary>
    public void Follow(in LiveMarker marker) => _inbox.TryAdd(marker);

    public override bool Read(long index, Span<double> microvolts)
    {
        AdvanceTo(index);
        _sample.CopyTo(microvolts);
        return true;
    }

    public void Dispose() => _script.Dispose();

    private void AdvanceTo(long index)
    {
        for (; _next <= index; _next++)
        {
            TakeMarkers();
            double seconds = (double)_next / _rate;
            Array.Clear(_sample);
            _rhythms.Add(_sample);
            _responses.Add(seconds, _sample);
            _flicker.Add(seconds, _sample);
            _background.Add(seconds, _eyesClosed, _sample);
            _roughness?.Add(seconds, _sample);
        }
    }

    private void TakeMarkers()
    {
        if (_next == _stateEnd)
        {
            Obey("", _next, long.MaxValue / 2);
        }

        while (_inbox.Count > 0 && _inbox.TryTake(out LiveMarker live))
        {
            if (ScriptYields)
            {
                _script.Dispose();
            }

            if (live.Length > 0 && live.Sample > _next)
            {
                _nextState = live;
            }
            else
            {
                Obey(live.Label.Text, live.Sample, live.Length);
            }
        }

        if (_nextState.Length > 0 && _nextState.Sample == _next)
        {
            Obey(_nextState.Label.Text, _next, _nextState.Length);
        }

        while (_script.TryTake(_next + 1, out ScriptedMarker marker))
        {
            Obey(marker.Label, marker.Sample, marker.Length);
        }
    }

    private void Obey(ReadOnlySpan<char> label, long sample, long length)
    {
        // A key press is something that the wearer does, not sees.
        if (label.StartsWith("response", StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        if (label.StartsWith(Gaze, StringComparison.Ordinal))
        {
            label = label[Gaze.Length..];
            if (length == 0)
            {
                _gaze = new ShortText(label);
                return;
            }
        }

        bool isLook = label is Epochs.AnyTrigger && !_gaze.Text.IsEmpty;
        label = isLook ? _gaze.Text : label;
        FlickerTarget? target = FlickerNames.Parse(label);
        length = length == 0 && (isLook || target is not null) ? FlickerSeconds * _rate : length;
        if (length == 0)
        {
            _responses.Evoke(label, (double)sample / _rate);
        }
        else if (sample + length > _next && !DamagedStretches.IsMarker(label))
        {
            _rhythms.Enter(label);
            _flicker.LookAt(target, (double)sample / _rate);
            _stateEnd = sample + length;
            _eyesClosed = label is "eyes-closed";
        }
    }
}
