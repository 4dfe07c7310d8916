using Edge.Core.Stages;

namespace Edge.Core.Models;

/// <summary>The middle half of a group's people, in one measure.</summary>
internal readonly record struct Quartiles(float Lower, float Median, float Upper);

/// <summary>A cohort's spectra, for a screening's sheet to show beside the person's. No decision depends on them.</summary>
/// <param name="Groups">By class, then by measure: the spectrum's bins, the bands' shares, and the alpha peak.</param>
internal sealed record CohortSpectra(Quartiles[][] Groups)
{
    /// <summary>From 1 to 40 Hz by half hertz; delta, theta, alpha, beta and gamma.</summary>
    public const int Bins = 79, Bands = 5, Measures = Bins + Bands + 1;

    public static Model Read(ModelReader reader, Model model)
    {
        ModelReader.Require(model.IsCohort, "only a cohort model can have spectra");
        Quartiles[][] groups = [.. model.Classes.Select(_ => Enumerable.Range(0, Measures).Select(_ => Next()).ToArray())];
        return model.With(rule: model.Rule with { Cohort = model.Rule.Cohort! with { Spectra = new CohortSpectra(groups) } });

        Quartiles Next() => new(reader.Float(float.MinValue), reader.Float(float.MinValue), reader.Float(float.MinValue));
    }

    public static void Write(ModelWriter writer, Model model)
    {
        foreach (Quartiles measure in model.Rule.Cohort!.Spectra!.Groups.SelectMany(group => group))
        {
            writer.Float(measure.Lower).Float(measure.Median).Float(measure.Upper);
        }
    }
}
