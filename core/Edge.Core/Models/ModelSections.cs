using Edge.Core.Quality;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Core.Models;

/// <summary>An optional part of a model file, after its pipeline.</summary>
/// <param name="Name">What the file calls it.</param>
/// <param name="IsIn">Whether a model has it.</param>
/// <param name="Write">Writes its fields.</param>
/// <param name="Read">Reads them, and returns the model with them.</param>
internal sealed record ModelSection(
    string Name, Func<Model, bool> IsIn, Action<ModelWriter, Model> Write, Func<ModelReader, Model, Model> Read);

/// <summary>Every section that a model file may name, in the order that they are written.</summary>
internal static class ModelSections
{
    private static readonly ModelSection[] All =
    [
        new("origin", model => model.Provenance is not { Synthetic: false, Study: "" }, WriteOrigin, ReadOrigin),
        new("limits", model => model.FrontEnd.Limits.Fitted.Length > 0, WriteLimits, ReadLimits),
        new("familiar", model => model.FrontEnd.Limits.Familiar is not null, WriteFamiliar, ReadFamiliar),
        new("spares", model => model.Fallbacks.Length > 0, Fallback.WriteAll, Fallback.ReadAll),
        new("recentre", model => model.FrontEnd.Recentre is not null, WriteRecentre, ReadRecentre),
        new("commands", model => model.Rule.Commands is not null, CommandRule.Write, CommandRule.Read),
        new("release", model => model.Rule.Commands is { Repeats: false }, CommandRule.WriteRelease, CommandRule.ReadRelease),
        new("trials", model => model.Rule.Trials is not null, TrialRule.Write, TrialRule.Read),
        new("verdict", model => model.Provenance.HeldOut is not null, HeldOutResult.Write, HeldOutResult.Read),
        new("profile", model => model.Rule.Cohort?.Profile is not null, CohortProfile.Write, CohortProfile.Read),
        new("condition", model => model.Rule.Cohort?.Condition is not null, CohortCondition.Write, CohortCondition.Read),
        new("spectra", model => model.Rule.Cohort?.Spectra is not null, CohortSpectra.Write, CohortSpectra.Read),
    ];

    public static void Write(ModelWriter writer, Model model)
    {
        ModelSection[] present = Array.FindAll(All, section => section.IsIn(model));
        writer.Int(present.Length);
        foreach (ModelSection section in present)
        {
            section.Write(writer.Text(section.Name), model);
        }
    }

    public static Model Read(ModelReader reader, Model model, Func<string, Exception> unknown)
    {
        for (int left = reader.Int(0, 64); left > 0; left--)
        {
            string name = reader.Text();
            ModelSection section = Array.Find(All, known => known.Name == name) ?? throw unknown(name);
            model = section.Read(reader, model);
        }

        return model;
    }

    private static void WriteOrigin(ModelWriter writer, Model model) =>
        writer.Flag(model.Provenance.Synthetic).Text(model.Provenance.Study);

    private static Model ReadOrigin(ModelReader reader, Model model) =>
        model.With(provenance: model.Provenance with { Synthetic = reader.Flag(), Study = reader.Text() });

    private static void WriteRecentre(ModelWriter writer, Model model) =>
        writer.Double(model.FrontEnd.Recentre!.Seconds).Int(model.FrontEnd.Recentre.FirstBand);

    private static Model ReadRecentre(ModelReader reader, Model model)
    {
        var rule = new RecentreRule(reader.Double(1, 86_400), reader.Int(0, model.FrontEnd.Bands.Length - 1));
        ModelReader.Require(!model.IsEventLocked, "it re-centres epochs");
        return model.With(frontEnd: model.FrontEnd with { Recentre = rule });
    }

    private static void WriteFamiliar(ModelWriter writer, Model model) => model.FrontEnd.Limits.Familiar!.Write(writer);

    private static Model ReadFamiliar(ModelReader reader, Model model)
    {
        SignalLimits limits = model.FrontEnd.Limits with { Familiar = FamiliarSignal.Read(reader, model.Channels.Count) };
        return model.With(frontEnd: model.FrontEnd with { Limits = limits, TakesSignatures = true });
    }

    private static void WriteLimits(ModelWriter writer, Model model)
    {
        foreach (ElectrodeLimits limits in model.FrontEnd.Limits.Fitted)
        {
            writer.Float(limits.Blink).Float(limits.Muscle).Float(limits.Quiet);
        }
    }

    private static Model ReadLimits(ModelReader reader, Model model)
    {
        ElectrodeLimits[] fitted = [.. model.Channels.Select(_ => new ElectrodeLimits(reader.Float(0), reader.Float(0), reader.Float(0)))];
        return model.With(frontEnd: model.FrontEnd with { Limits = model.FrontEnd.Limits with { Fitted = fitted } });
    }
}
