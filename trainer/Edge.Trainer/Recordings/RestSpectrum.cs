using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Evaluating;
using Edge.Training.Maths;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Edge.Trainer.Recordings;

/// <summary>What a clinician looks at first in a resting EEG. A cohort's and a screened person's are measured alike.</summary>
/// <param name="Decibels">The mean power density over the electrodes, against 1 µV²/Hz, at each <see cref="Hertz"/>.</param>
/// <param name="Shares">Of that power, in each of the <see cref="Bands"/>.</param>
/// <param name="AlphaPeak">In hertz; null if none stands out.</param>
internal sealed record RestSpectrum(double[] Decibels, double[] Shares, double? AlphaPeak)
{
    private const double Step = 0.5, MinRate = 90, MinDensity = 1e-12;

    // Children's peak can be as slow as 6 Hz. Noise alone gives bumps of about 1 dB.
    private const double AlphaLow = 6, AlphaHigh = 13.5, MinPeakDecibels = 2;

    // Half a minute of signal gives a smooth spectrum.
    private const int MaxWindows = 30;

    public static (double Low, double High)[] Bands { get; } = [(1, 4), (4, 8), (8, 13), (13, 30), (30, 40)];

    public static double Hertz(int bin) => 1 + (bin * Step);

    /// <summary>Null for a model of epochs, and without clean windows or at too low a rate.</summary>
    /// <param name="recording">It has the model's electrodes.</param>
    /// <param name="model">Names the electrodes.</param>
    /// <param name="ends">The times at which the model's clean windows end, in order.</param>
    public static RestSpectrum? Of(Recording recording, Model model, IEnumerable<double> ends)
    {
        List<Segment> clean = Stretches(recording, ends, model.WindowSeconds);
        if (model.IsEventLocked || clean.Count == 0 || recording.Rate < MinRate)
        {
            return null;
        }

        var spectrum = Spectrum.Of(recording, clean, MaxWindows);
        string[] posterior = [.. model.Channels.Where(name => ChannelNames.Canonical(name) is ['O' or 'P', ..])];
        double[] density = Mean(model.Channels);
        double[] powers = Array.ConvertAll(Bands, band => density.Where((_, k) => Hertz(k) >= band.Low && Hertz(k) < band.High).Sum());
        double total = powers.Sum();
        return new RestSpectrum(
            InDecibels(density),
            Array.ConvertAll(powers, power => power / total),
            Peak(InDecibels(posterior.Length > 0 ? Mean(posterior) : density)));

        double[] Mean(IEnumerable<string> electrodes)
        {
            string[] names = [.. recording.Channels.Select(channel => channel.Name)];
            int[] columns = [.. electrodes.Select(name => ChannelNames.IndexOf(names, name))];
            return [.. Enumerable.Range(0, CohortSpectra.Bins).Select(k => MinDensity + columns.Average(c => spectrum.At(c, Hertz(k))))];
        }
    }

    /// <summary>Each group's quartiles, from one recording of each person; null unless every group has a spectrum.</summary>
    public static CohortSpectra? OfCohort(Evaluation evaluation, Model model, Work work)
    {
        Prediction[][] recordings =
        [
            .. from one in evaluation.Predictions
               where one.Trial.IsClean && !model.IsEventLocked
               group one by one.Trial.Subject into person
               select person.GroupBy(one => one.Trial.Recording).MaxBy(own => own.Count())!.ToArray(),
        ];
        RestSpectrum?[] spectra = work.Map(recordings, own =>
        {
            using Recording recording = evaluation.Study.Set.Recordings[own[0].Trial.Recording].Entry.Listed.Open();
            return Of(recording, model, own.Select(one => one.Trial.Time));
        });
        RestSpectrum[][] groups =
            [.. model.Classes.Select((_, k) => spectra.Where((_, i) => ClassOf(i) == k).OfType<RestSpectrum>().ToArray())];
        return groups.All(group => group.Length > 0) ? new CohortSpectra(Array.ConvertAll(groups, Summarise)) : null;

        int ClassOf(int person) => recordings[person][0].Trial.Class;
    }

    /// <summary>A group in which nobody has an alpha peak gets zeros for it.</summary>
    private static Quartiles[] Summarise(RestSpectrum[] people)
    {
        double?[][] measures = [.. people.Select(one => (double?[])[.. one.Decibels, .. one.Shares, one.AlphaPeak])];
        return
        [
            .. from measure in Enumerable.Range(0, CohortSpectra.Measures)
               let values = measures.Select(person => person[measure]).OfType<double>().DefaultIfEmpty().ToArray()
               select new Quartiles((float)values.LowerQuartile(), (float)values.Median(), (float)values.UpperQuartile()),
        ];
    }

    /// <summary>Windows that overlap or touch, joined.</summary>
    private static List<Segment> Stretches(Recording recording, IEnumerable<double> ends, double seconds)
    {
        List<Segment> stretches = [];
        foreach (double end in ends)
        {
            Segment whole = recording.Segments.LastOrDefault(segment => segment.Onset < end, recording.Segments[0]);
            long first = FrameAt(end - seconds);
            long last = FrameAt(end);
            if (stretches is [.., Segment previous] && previous.Start >= whole.Start && first <= previous.Start + previous.Length)
            {
                stretches[^1] = previous with { Length = last - previous.Start };
            }
            else if (last > first)
            {
                stretches.Add(whole with { Start = first, Length = last - first });
            }

            long FrameAt(double time) => whole.Start + Math.Clamp((long)Math.Round((time - whole.Onset) * recording.Rate), 0, whole.Length);
        }

        return stretches;
    }

    private static double[] InDecibels(double[] density) => Array.ConvertAll(density, power => 10 * Math.Log10(power));

    /// <summary>
    /// The highest bump above the 1/f background, which is a line in log frequency through the bins on either side of alpha. A parabola
    /// places it between the bins.
    /// </summary>
    private static double? Peak(double[] decibels)
    {
        int[] bins = [.. Enumerable.Range(0, decibels.Length)];
        int[] sides = [.. bins.Where(k => Hertz(k) is (>= 2 and < AlphaLow) or (> AlphaHigh and <= 30))];
        (double level, double slope) = Fit.Line([.. sides.Select(k => Math.Log(Hertz(k)))], [.. sides.Select(k => decibels[k])]);
        double[] above = Array.ConvertAll(bins, k => decibels[k] - level - (slope * Math.Log(Hertz(k))));
        int top = bins.Where(k => Hertz(k) is >= AlphaLow and <= AlphaHigh).MaxBy(k => above[k]);
        (double before, double height, double after) = (above[top - 1], above[top], above[top + 1]);
        return height < MinPeakDecibels || height <= Math.Max(before, after)
            ? null
            : Hertz(top) + (Step * 0.5 * (before - after) / (before - (2 * height) + after));
    }
}
