using System.Numerics;
using System.Runtime.InteropServices;
using Edge.Core.Memory;
using Edge.Core.Numerics;

namespace Edge.Core.Signal;

/// <summary>
/// Learns each channel's hum as Σ_h Re(a_h e^(ihφ)) by least mean squares (Widrow et al. 1975), and subtracts the harmonics h ≥ 2.
/// They are kept as shares of the fundamental, so they swell and fade with it. A harmonic that the sampling folds into the EEG is
/// learnt slowly, and is subtracted only as far as it stands above the EEG there.
/// </summary>
internal sealed class HarmonicBank(int channels, double rate, MemoryPlan memory)
{
    private const int MaxHarmonic = 7;
    private const double TopOfEegHertz = 46, TooCloseHertz = 3.5, NearHertz = 7, AsOffsetHertz = 0.7, BesideHertz = 4;

    // Speeds of learning, per second.
    private const double OffsetSpeed = 4, AboveEegSpeed = 6, WithinEegSpeed = 0.3, NearbySpeed = 10, NoiseSpeed = 0.5;

    // Weaker hum is too like the EEG around it to show how its harmonics swell.
    private const double MinEnvelopeMicrovolts = 60;

    // A harmonic is half subtracted when its power is this many times its estimate's variance.
    private const double Significant = 3;

    private readonly int _width = Lanes.RoundUp(channels);
    private readonly double[] _state = memory.Allocate<double>("hum", ((MaxHarmonic * Parts) + 1) * Lanes.RoundUp(channels));
    private readonly Harmonic[] _harmonics = memory.Allocate<Harmonic>("hum", MaxHarmonic);
    private int _count;
    private double _floor, _heardSeconds;

    /// <summary>The rows of state for each harmonic.</summary>
    private enum Part
    {
        Real,
        Imaginary,

        /// <summary>The error near the harmonic's frequency, demodulated.</summary>
        NearbyReal,
        NearbyImaginary,

        /// <summary>The mean square of that: the EEG that disturbs the estimate.</summary>
        Noise,
    }

    private static int Parts => (int)Part.Noise + 1;

    private Span<double> Offsets => _state.AsSpan(MaxHarmonic * Parts * _width);

    /// <summary>Takes first estimates from the probe, and leaves it without them.</summary>
    /// <param name="probe">A stretch with hum.</param>
    /// <param name="nominalHertz">50 or 60.</param>
    /// <param name="frequency">The hum's, in radians a frame.</param>
    /// <param name="lead">The hum on the channel whose phase is followed.</param>
    public void Start(HumProbe probe, double nominalHertz, double frequency, Complex lead)
    {
        Array.Clear(_state);
        probe.Means.CopyTo(Offsets);
        _floor = Math.Max(MinEnvelopeMicrovolts, 0.02 * lead.Magnitude);
        _heardSeconds = probe.Count / rate / 1.5;
        _count = 0;
        for (int order = 1; order <= MaxHarmonic; order++)
        {
            // What folds onto the fundamental is stopped with it. What folds near it must be learnt slowly, or the two would fight.
            double alias = Fold(order * nominalHertz), distance = order == 1 ? double.MaxValue : Math.Abs(alias - nominalHertz);
            if (distance > TooCloseHertz)
            {
                _harmonics[_count++] = new Harmonic
                {
                    Order = order,
                    IsSlow = order > 1 && (alias < TopOfEegHertz || distance < NearHertz),
                    CanBeProbed = alias > BesideHertz && distance > NearHertz,
                };
            }
        }

        // Each tone leaks into its neighbours' estimates, which a second pass corrects.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int h = 0; h < _count; h++)
            {
                Estimate(h, probe, frequency, lead.Phase);
            }
        }

        for (int h = 1; h < _count; h++)
        {
            EstimateNoise(h, probe, frequency);
            for (int c = 0; c < channels; c++)
            {
                Row(h, Part.Real)[c] /= Envelope(c);
                Row(h, Part.Imaginary)[c] /= Envelope(c);
            }
        }
    }

    /// <summary>A channel's fundamental, with its phase counted from the lead's.</summary>
    public Complex Fundamental(int channel) => new(Row(0, Part.Real)[channel], Row(0, Part.Imaginary)[channel]);

    /// <summary>Subtracts the harmonics from a frame that is padded to whole vectors.</summary>
    public void Subtract(Span<double> frame, HumPhaseLock hum)
    {
        Prepare(hum);
        Span<Vector<double>> values = MemoryMarshal.Cast<double, Vector<double>>(frame);
        for (int group = 0; group < values.Length; group++)
        {
            values[group] -= Learn(values[group], group, values.Length);
        }
    }

    /// <summary>Forgets a channel whose electrode is off.</summary>
    public void Forget(int channel, double value)
    {
        for (int row = 0; row < MaxHarmonic * Parts; row++)
        {
            _state[(row * _width) + channel] = 0;
        }

        Offsets[channel] = value;
    }

    private double Fold(double hertz) => Math.Abs(hertz - (rate * Math.Round(hertz / rate)));

    private Span<double> Row(int harmonic, Part part) => _state.AsSpan(((harmonic * Parts) + (int)part) * _width, channels);

    private double Envelope(int channel) => double.Hypot(Fundamental(channel).Magnitude, _floor);

    private void Estimate(int h, HumProbe probe, double frequency, double leadPhase)
    {
        if (!_harmonics[h].CanBeProbed)
        {
            return;
        }

        int order = _harmonics[h].Order;
        ReadOnlySpan<Complex> tones = probe.Measure(order * frequency);
        for (int c = 0; c < channels; c++)
        {
            Complex tone = tones[c] * Complex.FromPolarCoordinates(1, -order * leadPhase);
            Row(h, Part.Real)[c] += tone.Real;
            Row(h, Part.Imaginary)[c] += tone.Imaginary;
        }

        probe.RemoveLast(order * frequency);
    }

    private void EstimateNoise(int h, HumProbe probe, double frequency)
    {
        for (int side = -1; side <= 1; side += 2)
        {
            ReadOnlySpan<Complex> tones = probe.Measure((_harmonics[h].Order * frequency) + (side * Math.Tau * BesideHertz / rate));
            for (int c = 0; c < channels; c++)
            {
                Row(h, Part.Noise)[c] += Math.Pow(tones[c].Magnitude, 2) * _heardSeconds * NearbySpeed;
            }
        }
    }

    private void Prepare(HumPhaseLock hum)
    {
        _heardSeconds += 1 / rate;
        Complex turn = Complex.FromPolarCoordinates(1, hum.Phase), phasor = turn;
        int order = 1;
        foreach (ref Harmonic harmonic in _harmonics.AsSpan(0, _count))
        {
            for (; order < harmonic.Order; order++)
            {
                phasor *= turn;
            }

            harmonic.Phasor = phasor;
            harmonic.Step = order == 1 ? hum.Bandwidth : Speed(harmonic, hum.Frequency) / rate;
        }
    }

    private double Speed(in Harmonic harmonic, double frequency)
    {
        if (!harmonic.IsSlow)
        {
            return AboveEegSpeed;
        }

        bool looksLikeOffset = Fold(harmonic.Order * frequency * rate / Math.Tau) < AsOffsetHertz;
        return looksLikeOffset ? 0 : Math.Max(WithinEegSpeed, 1 / _heardSeconds);
    }

    /// <summary>One step for a vector of channels. Returns their harmonics.</summary>
    private Vector<double> Learn(Vector<double> sample, int group, int groups)
    {
        Span<Vector<double>> state = MemoryMarshal.Cast<double, Vector<double>>(_state.AsSpan());
        ref Vector<double> offset = ref At(state, MaxHarmonic, Part.Real);
        Vector<double> real = At(state, 0, Part.Real), imaginary = At(state, 0, Part.Imaginary);
        Vector<double> power = (real * real) + (imaginary * imaginary) + new Vector<double>(_floor * _floor);
        Vector<double> envelope = Vector.SquareRoot(power), shares = Vector<double>.Zero;
        for (int h = 1; h < _count; h++)
        {
            shares += Wave(state, h);
        }

        Vector<double> error = sample - offset - Wave(state, 0) - (envelope * shares);
        offset += error * (OffsetSpeed / rate);

        // A step or a blink can be a hundred times the hum, and would take the slow estimates many seconds to forget.
        error = Vector.ClampNative(error, -envelope, envelope);
        Adapt(state, 0, error);

        Vector<double> relativeError = error / envelope, removed = Vector<double>.Zero;
        for (int h = 1; h < _count; h++)
        {
            // Halfway through the update, the estimate takes nothing from other frequencies.
            Vector<double> wave = Wave(state, h) + (relativeError * _harmonics[h].Step);
            Adapt(state, h, relativeError);
            removed += _harmonics[h].IsSlow ? wave * Confidence(state, h, error, power) : wave;
        }

        return envelope * removed;

        ref Vector<double> At(Span<Vector<double>> all, int h, Part part) => ref all[(((h * Parts) + (int)part) * groups) + group];

        Vector<double> Wave(Span<Vector<double>> all, int h) =>
            (At(all, h, Part.Real) * _harmonics[h].Phasor.Real) - (At(all, h, Part.Imaginary) * _harmonics[h].Phasor.Imaginary);

        void Adapt(Span<Vector<double>> all, int h, Vector<double> miss)
        {
            At(all, h, Part.Real) += miss * (2 * _harmonics[h].Step * _harmonics[h].Phasor.Real);
            At(all, h, Part.Imaginary) -= miss * (2 * _harmonics[h].Step * _harmonics[h].Phasor.Imaginary);
        }

        // P² / (P² + (3V)²), for the harmonic's power P and its estimate's variance V.
        Vector<double> Confidence(Span<Vector<double>> all, int h, Vector<double> miss, Vector<double> scale)
        {
            ref Vector<double> x = ref At(all, h, Part.NearbyReal), y = ref At(all, h, Part.NearbyImaginary);
            ref Vector<double> noise = ref At(all, h, Part.Noise);
            x += ((miss * (2 * _harmonics[h].Phasor.Real)) - x) * (NearbySpeed / rate);
            y += ((miss * (2 * _harmonics[h].Phasor.Imaginary)) - y) * (NearbySpeed / rate);
            noise += ((x * x) + (y * y) - noise) * (NoiseSpeed / rate);
            Vector<double> a = At(all, h, Part.Real), b = At(all, h, Part.Imaginary), own = ((a * a) + (b * b)) * scale;
            Vector<double> doubt = noise * (Significant * 2 / NearbySpeed * Math.Max(WithinEegSpeed, 1 / _heardSeconds));
            return own * own / ((own * own) + (doubt * doubt) + new Vector<double>(1e-30));
        }
    }

    private struct Harmonic
    {
        public int Order;
        public bool IsSlow, CanBeProbed;
        public double Step;
        public Complex Phasor;
    }
}
