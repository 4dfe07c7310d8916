using System.Numerics;
using Edge.Core.Memory;

namespace Edge.Core.Signal;

/// <summary>
/// The part of hum removal that fixed band-stops cannot do. It finds hum, follows its phase, and subtracts its harmonics wherever the
/// sampling has folded them. At the start of a segment it also fades the fundamental in, so that no filter rings. Without hum it
/// changes nothing.
/// </summary>
internal sealed class HumCanceller
{
    /// <summary>The stretch in which hum is looked for.</summary>
    public const double ProbeSeconds = 0.4;

    private const double MinProbeSeconds = 0.2, OnsetSeconds = 0.16, FadeSeconds = 1.2;
    private const double MinMicrovolts = 8, MinProminence = 10, BesideHertz = 7;

    private readonly FrameRing _ring;
    private readonly double _rate;
    private readonly double[] _mains;
    private readonly int _probeFrames, _fadeFrames;
    private readonly HumProbe _probe;
    private readonly HumPhaseLock _lock;
    private readonly HarmonicBank _harmonics;
    private readonly Complex[] _onset;
    private readonly double[] _levels;
    private double _onsetFrequency;
    private long _nextSearch;
    private int _lead;

    public HumCanceller(FrameRing ring, double rate, Mains mains, MemoryPlan memory)
    {
        _ring = ring;
        _rate = rate;
        _mains = mains.Frequencies(rate);
        _probeFrames = (int)(ProbeSeconds * rate);
        _levels = memory.Allocate<double>("hum", ring.Channels);
        _fadeFrames = (int)(FadeSeconds * rate);
        _probe = new HumProbe(ring.Channels, _probeFrames, memory);
        _lock = new HumPhaseLock(rate, memory);
        _harmonics = new HarmonicBank(ring.Channels, rate, memory);
        _onset = memory.Allocate<Complex>("hum", ring.Channels);
    }

    /// <summary>Starts a segment, whose first frames are in the ring.</summary>
    /// <returns>Each channel's level at the start, hum aside.</returns>
    public ReadOnlySpan<double> Start()
    {
        _lock.Stop();
        _onsetFrequency = 0;
        _nextSearch = _probeFrames;
        _probe.Load(_ring, 0, (int)Math.Min(_ring.Count, _probeFrames));
        if (_probe.Count >= MinProbeSeconds * _rate && Search(framesBefore: 0, muted: []))
        {
            MeasureOnset();
        }

        ReadOnlySpan<Complex> doubled = _probe.Measure(0, 0, Math.Min(_probe.Count, (int)(OnsetSeconds * _rate)));
        for (int c = 0; c < _levels.Length; c++)
        {
            _levels[c] = _probe.Means[c] + (doubled[c].Real / 2);
        }

        return _levels;
    }

    /// <summary>Cleans the segment's next frame in place.</summary>
    /// <param name="index">Its place in the ring.</param>
    /// <param name="frame">Padded to whole vectors.</param>
    /// <param name="muted">The channels whose electrode is off.</param>
    public void Process(long index, Span<double> frame, ReadOnlySpan<bool> muted)
    {
        if (muted[_lead])
        {
            _lock.Stop();
        }

        if (!_lock.IsLocked && index >= _nextSearch && _mains.Length > 0)
        {
            _nextSearch = index + _probeFrames;
            _probe.Load(_ring, index - _probeFrames, _probeFrames);
            Search(framesBefore: _probeFrames, muted);
        }

        if (_lock.IsLocked)
        {
            for (int c = 0; c < muted.Length; c++)
            {
                if (muted[c])
                {
                    _harmonics.Forget(c, frame[c]);
                }
            }

            _harmonics.Subtract(frame, _lock);
            _lock.Push(frame[_lead]);
        }

        if (_onsetFrequency > 0 && index < _fadeFrames)
        {
            FadeIn(index, frame);
        }
    }

    /// <summary>Locks onto the strongest hum in the probe, if it stands well above the spectrum beside it.</summary>
    /// <param name="framesBefore">How many of the probe's frames come before the next one to be cleaned.</param>
    /// <param name="muted">The channels not to follow, if any.</param>
    private bool Search(int framesBefore, ReadOnlySpan<bool> muted)
    {
        double nominal = 0, strongest = MinMicrovolts;
        foreach (double hertz in _mains)
        {
            ReadOnlySpan<Complex> tones = _probe.Measure(Radians(hertz));
            for (int c = 0; c < tones.Length; c++)
            {
                if (tones[c].Magnitude > strongest && (muted.IsEmpty || !muted[c]))
                {
                    strongest = tones[c].Magnitude;
                    nominal = hertz;
                    _lead = c;
                }
            }
        }

        if (nominal == 0 || strongest * strongest < MinProminence * PowerBeside(nominal))
        {
            return false;
        }

        double frequency = MeasureFrequency(Radians(nominal));
        Complex lead = _probe.Measure(frequency)[_lead];
        double phase = Math.IEEERemainder(lead.Phase + (frequency * (framesBefore - ((_probe.Count - 1) / 2.0))), Math.Tau);
        _lock.Start(nominal, frequency, phase, lead.Magnitude);
        _harmonics.Start(_probe, nominal, frequency, lead);
        return true;
    }

    private double PowerBeside(double hertz)
    {
        double near = _probe.Measure(Radians(hertz - BesideHertz))[_lead].Magnitude;
        double far = _probe.Measure(Radians(hertz - (2 * BesideHertz)))[_lead].Magnitude;
        return ((near * near) + (far * far)) / 2;
    }

    /// <summary>From the phase that the hum gains between the stretch's first and last two thirds.</summary>
    private double MeasureFrequency(double nominal)
    {
        int shift = _probe.Count / 3;
        Complex early = _probe.Measure(nominal, 0, _probe.Count - shift)[_lead];
        Complex late = _probe.Measure(nominal, shift, _probe.Count - shift)[_lead];
        Complex gained = late * Complex.Conjugate(early) * Complex.FromPolarCoordinates(1, -nominal * shift);
        return nominal + (gained.Phase / shift);
    }

    /// <summary>The fundamental at the very first frame, corrected for its wavering by what the probe has left there.</summary>
    private void MeasureOnset()
    {
        _onsetFrequency = _lock.Frequency;

        // The stretch must be long enough to tell the hum from its mirror image.
        double mirrorHertz = _rate * (1 - (_onsetFrequency / Math.PI));
        int count = (int)Math.Min(_probe.Count, Math.Max(OnsetSeconds, 2 / mirrorHertz) * _rate);
        ReadOnlySpan<Complex> left = _probe.Measure(_onsetFrequency, 0, count);
        Complex back = Complex.FromPolarCoordinates(1, -_onsetFrequency * (count - 1) / 2);
        Complex start = Complex.FromPolarCoordinates(1, _lock.Phase);
        for (int c = 0; c < left.Length; c++)
        {
            _onset[c] = (_harmonics.Fundamental(c) * start) + (left[c] * back);
        }
    }

    private void FadeIn(long index, Span<double> frame)
    {
        double fade = (1 + Math.Cos(Math.PI * index / _fadeFrames)) / 2;
        Complex phasor = Complex.FromPolarCoordinates(fade, _onsetFrequency * index);
        for (int c = 0; c < _onset.Length; c++)
        {
            frame[c] -= (_onset[c] * phasor).Real;
        }
    }

    private double Radians(double hertz) => Math.Tau * hertz / _rate;
}
