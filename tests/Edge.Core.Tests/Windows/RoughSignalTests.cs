using Edge.Core.Memory;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Core.Tests.Windows;

/// <summary>Hum, lost samples and a loose reference, added to synthetic EEG. The clean signal's windows are the right answer.</summary>
public class RoughSignalTests
{
    private const double Seconds = 12;

    [Theory]
    [InlineData(250, 50.25)]
    [InlineData(250, 49.7)]
    [InlineData(250, 60.3)]
    [InlineData(256, 50)]
    [InlineData(256, 59.8)]
    [InlineData(128, 50.25)]
    [InlineData(128, 60)]
    [InlineData(160, 60.2)]
    [InlineData(1000, 49.7)]
    public void WaveringHumIsRemovedWithItsHarmonicsAndTheirAliases(double rate, double hertz)
    {
        var clean = Cut(rate, (_, _) => 0);
        var humming = Cut(rate, (t, c) => Hum(t, c, hertz));

        Assert.All(humming, window => Assert.Equal(SignalFault.None, window.Fault));

        // The hum is 40 times the EEG. Harmonics that fold into the EEG take a few seconds to be told from it.
        Assert.InRange(Error(clean, humming), 0, 0.5);
        Assert.InRange(Error(clean[16..], humming[16..]), 0, 0.2);
    }

    [Fact]
    public void HumThatTheModelDoesNotRemoveIsStillRefused() =>
        Assert.All(Cut(250, (t, c) => Hum(t, c, 60), Mains.Fifty)[4..], window => Assert.Equal(SignalFault.Mains, window.Fault));

    [Fact]
    public void HumWithoutEegGivesNoClass() =>
        Assert.All(Cut(250, (t, c) => Hum(t, c, 60), eegGain: 0)[8..], window => Assert.Equal(SignalFault.Flat, window.Fault));

    [Theory]
    [InlineData(250, 1, false)]
    [InlineData(250, 2, false)]
    [InlineData(250, 1, true)]
    [InlineData(250, 2, true)]
    [InlineData(128, 1, true)]
    public void OneOrTwoLostSamplesAreBridgedEvenThroughHum(int rate, int lost, bool hum)
    {
        var whole = Cut(rate, (t, c) => hum ? Hum(t, c, 50.2) : 0);
        var holed = Cut(rate, (t, c) => hum ? Hum(t, c, 50.2) : 0, isLost: frame => (frame + 40) % rate < lost);

        Assert.Equal(whole.Select(window => (window.Time, window.Fault)), holed.Select(window => (window.Time, window.Fault)));
        Assert.InRange(Error(whole, holed), 0, 0.05);
    }

    [Fact]
    public void ThreeLostSamplesAreAGap() =>
        Assert.Equal(4, Cut(250, (_, _) => 0, isLost: frame => frame is >= 1010 and < 1013).Count(w => w.Fault == SignalFault.Gap), 1.0);

    [Fact]
    public void ASignalThatIsAFifthGuessworkGivesNoClass() =>
        Assert.All(Cut(250, (_, _) => 0, isLost: frame => frame % 5 == 4), window => Assert.Equal(SignalFault.Gap, window.Fault));

    [Theory]
    [InlineData(2000, 2)]
    [InlineData(-4000, 2)]
    [InlineData(2000, 1)]
    public void ALooseReferenceIsNamedAndNeverGivesAClass(double microvoltsPerSecond, int format)
    {
        var windows = Cut(250, (t, _) => Math.Max(0, t - 4) * microvoltsPerSecond, format: format);

        Assert.All(windows.Where(window => window.Time < 4), window => Assert.Equal(SignalFault.None, window.Fault));
        Assert.All(windows.Where(window => window.Time > 4.2), window => Assert.NotEqual(SignalFault.None, window.Fault));
        Assert.All(windows.Where(window => window.Time > 5.2), window => Assert.Equal(SignalFault.ReferenceOff, window.Fault));
    }

    [Fact]
    public void AStepUnderHumIsForgottenWithinSeconds()
    {
        var windows = Cut(250, (t, c) => Hum(t, c, 60.2) + (t > 3 && c == 0 ? 20_000 : 0));

        Assert.Contains(windows, window => window.Fault == SignalFault.Blink);
        Assert.All(windows.Where(window => window.Time > 7.5), window => Assert.Equal(SignalFault.None, window.Fault));
    }

    [Fact]
    public void OneElectrodesSteadyDriftIsNoFault() =>
        Assert.All(Cut(250, (t, c) => c * 2000 * t).Where(window => window.Time > 4), w => Assert.Equal(SignalFault.None, w.Fault));

    [Fact]
    public void AnyPatternOfLossesKeepsTheClockAndAllocatesNothing()
    {
        var random = new Random(1);
        double last = 0;
        bool inOrder = true;
        var stream = new WindowStream(Examples.FrontEnd(), "test", Examples.Inputs, 250, new MemoryPlan(), window =>
        {
            inOrder &= window.Time > last && (window.Samples.IsEmpty || float.IsFinite(window.Samples[^1]));
            last = window.Time;
        });
        Feed();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Feed();

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.True(inOrder);
        Assert.Equal(stream.Position / 250.0, last, 0.5);

        void Feed()
        {
            for (int frame = 0; frame < 50_000; frame++)
            {
                float value = (float)Hum(stream.Position / 250.0, 0, 50) + (20 * random.NextSingle());
                stream.Push([value, -value]);
                if (random.Next(frame % 5000 < 500 ? 4 : 300) == 0)
                {
                    stream.Skip(random.Next(1, 4));
                }
            }
        }
    }

    [Fact]
    public void AMonitorWarnsOnceOfHumThatWaversAboutItsLimit()
    {
        List<SignalFault> seen = [];
        SignalMonitor monitor = null!;
        monitor = new SignalMonitor(Examples.Inputs, 250, () => seen.Add(monitor.Faults[0]));
        float[] eeg = Eeg(250, 0);
        for (int frame = 0; frame < eeg.Length; frame++)
        {
            float value = eeg[frame] + (0.75f * (float)Hum(frame / 250.0, 0, 50.25));
            monitor.Push([value, value]);
        }

        Assert.Equal([SignalFault.None, SignalFault.Mains], seen.Where((fault, i) => i == 0 || fault != seen[i - 1]));
    }

    /// <summary>400 µV RMS that swings by 0.2 Hz and by a tenth of its size, with a second, third and fifth harmonic.</summary>
    private static double Hum(double t, int channel, double hertz)
    {
        double phase = (Math.Tau * hertz * t) + (0.2 * 7 * Math.Sin(Math.Tau * t / 7)) + (0.7 * channel);
        double size = 400 * Math.Sqrt(2) * (1 + (0.1 * Math.Sin(Math.Tau * t / 5))) * (1 - (0.1 * channel));
        return size * (Math.Cos(phase + 1) + (0.1 * Math.Cos(2 * phase)) + (0.15 * Math.Sin(3 * phase)) + (0.03 * Math.Cos(5 * phase)));
    }

    /// <summary>About 10 µV RMS of tones from 2 to 45 Hz, weaker as they rise.</summary>
    private static float[] Eeg(double rate, int channel)
    {
        var random = new Random(channel);
        (double Hertz, double Phase)[] tones =
            [.. Enumerable.Range(0, 60).Select(_ => (2 + (43 * random.NextDouble()), Math.Tau * random.NextDouble()))];
        return
        [
            .. Enumerable.Range(0, (int)(Seconds * rate)).Select(frame =>
                (float)tones.Sum(tone => 7 / Math.Sqrt(tone.Hertz) * Math.Sin((Math.Tau * tone.Hertz * frame / rate) + tone.Phase))),
        ];
    }

    /// <summary>The RMS of the difference, as a share of the first's RMS.</summary>
    private static double Error(Cutting[] expected, Cutting[] actual)
    {
        float[] a = [.. expected.SelectMany(window => window.Samples)], b = [.. actual.SelectMany(window => window.Samples)];
        Assert.Equal(a.Length, b.Length);
        return Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum() / a.Sum(x => x * x));
    }

    private static Cutting[] Cut(
        double rate, Func<double, int, double> added, Mains mains = Mains.Both, Func<int, bool>? isLost = null, double eegGain = 1,
        int format = 2)
    {
        List<Cutting> windows = [];
        var limits = new SignalLimits { Fitted = [new(150, 60, Quiet: 1.5f), new(150, 60, Quiet: 1.5f)] };
        var stream = new WindowStream(
            Examples.FrontEnd() with { Mains = mains, Format = format, Limits = limits }, "test", Examples.Inputs, rate, new MemoryPlan(),
            window => windows.Add(new Cutting(window.Time, window.Fault.Fault, window.Samples.ToArray())));
        float[][] eeg = [Eeg(rate, 0), Eeg(rate, 1)];
        for (int frame = 0; frame < eeg[0].Length; frame++)
        {
            if (isLost?.Invoke(frame) == true)
            {
                stream.Skip(1);
            }
            else
            {
                stream.Push([.. eeg.Select((values, c) => (float)(30_000 + (eegGain * values[frame]) + added(frame / rate, c)))]);
            }
        }

        stream.Finish();
        return [.. windows];
    }

    private sealed record Cutting(double Time, SignalFault Fault, float[] Samples);
}
