using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Core.Models;

/// <summary>The contents of a model file, in order. Each part's writer stands above its reader.</summary>
internal static class ModelBody
{
    public static void Write(ModelWriter writer, Model model)
    {
        Provenance origin = model.Provenance;
        writer.Text(origin.Recipe).Int(origin.Seed).Text(origin.DataHash).Text(origin.Split).Float(origin.BalancedAccuracy);
        Write(writer, model.FrontEnd);
        Write(writer, model.Rule);
        writer.Stage(model.Pipeline);
        if (model.FrontEnd.Format > 1)
        {
            ModelSections.Write(writer, model);
        }
    }

    public static Model Read(ModelReader reader, int format, Func<string, Exception> unknownSection)
    {
        var origin = new Provenance(
            reader.Text(), reader.Int(int.MinValue, int.MaxValue), reader.Text(), reader.Text(), reader.Float(0, 1));
        FrontEnd frontEnd = ReadFrontEnd(reader) with { Format = format };
        DecisionRule rule = ReadRule(reader);
        Stage pipeline = reader.Stage(frontEnd.Window);
        ModelReader.Require(pipeline.Output.Length == rule.Classes.Length, "its stages do not give one score per class");
        var model = new Model(frontEnd, pipeline, rule, origin);
        model = format > 1 ? ModelSections.Read(reader, model, unknownSection) : model;
        ModelReader.Require(reader.AtEnd, "there are bytes after its last part");
        return model;
    }

    private static void Write(ModelWriter writer, FrontEnd frontEnd)
    {
        writer.Texts(frontEnd.Channels).Double(frontEnd.Rate).Double(frontEnd.OffsetHertz).Int((int)frontEnd.Mains)
            .Int(frontEnd.Bands.Length);
        foreach (Band band in frontEnd.Bands)
        {
            writer.Double(band.Low).Double(band.High).Array<Biquad>(band.Sections).Array<double>(band.Taps);
        }

        writer.Float(frontEnd.Limits.Blink).Float(frontEnd.Limits.Muscle).Float(frontEnd.Limits.Mains);
        writer.Int(frontEnd.Length).Int(frontEnd.Hop).Flag(frontEnd.Epochs is not null);
        if (frontEnd.Epochs is { } epochs)
        {
            writer.Texts(epochs.Triggers).Double(epochs.Start).Double(epochs.Latency).Int(epochs.Average);
        }
    }

    private static FrontEnd ReadFrontEnd(ModelReader reader)
    {
        var frontEnd = new FrontEnd(
            reader.Texts(1, FrontEnd.MaxChannels),
            reader.Double(FrontEnd.MinRate, FrontEnd.MaxRate),
            reader.Double(0, 10),
            (Mains)reader.Int(0, (int)Mains.Both),
            [.. Enumerable.Range(0, reader.Int(1, FrontEnd.MaxBands)).Select(_ => ReadBand(reader))],
            new SignalLimits(reader.Float(0), reader.Float(0), reader.Float(0)),
            reader.Int(2, Shape.MaxValues),
            reader.Int(1, int.MaxValue),
            reader.Flag()
                ? new Epochs(reader.Texts(0, Epochs.MaxTriggers), reader.Double(-10, 10), reader.Double(-10, 10), reader.Int(1, 1000))
                : null);
        long window = (long)frontEnd.Length * frontEnd.Window.Columns;
        long slack = frontEnd.Epochs is null ? 0 : (long)EpochCutter.Slack(frontEnd, frontEnd.Epochs) * frontEnd.Window.Columns;
        long averages = frontEnd.Epochs is { Average: > 1 } epochs ? epochs.Triggers.Length * window : 0;
        ModelReader.Require(window <= Shape.MaxValues && slack + averages <= 16L * Shape.MaxValues, "its window is too large");
        return frontEnd;
    }

    private static Band ReadBand(ModelReader reader)
    {
        var band = new Band(
            reader.Double(0), reader.Double(0), reader.Array<Biquad>(0, 16).ToArray(), reader.Array<double>(0, 1024).ToArray());
        ModelReader.Require(
            Array.TrueForAll(band.Sections, section => section.IsStable) && Array.TrueForAll(band.Taps, double.IsFinite),
            "a filter is unstable");
        return band;
    }

    private static void Write(ModelWriter writer, DecisionRule rule)
    {
        writer.Texts(rule.Classes).Float(rule.Sharpness).Float(rule.Threshold).Int(rule.Smoothing).Flag(rule.Cohort is not null);
        if (rule.Cohort is { } cohort)
        {
            writer.Int(cohort.Positive).Float(cohort.Slope).Int(cohort.MinTrials);
            writer.Float(cohort.Sensitivity).Float(cohort.Specificity).Int(cohort.People).Int(cohort.PositivePeople);
        }
    }

    private static DecisionRule ReadRule(ModelReader reader)
    {
        var rule = new DecisionRule(
            reader.Texts(2, DecisionRule.MaxClasses),
            reader.Float(0),
            reader.Float(0, 1),
            reader.Int(1, DecisionRule.MaxSmoothing),
            reader.Flag()
                ? new CohortRule(
                    reader.Int(0, 1), reader.Float(0), reader.Int(2, int.MaxValue), reader.Float(0, 1), reader.Float(0, 1),
                    reader.Int(0, int.MaxValue), reader.Int(0, int.MaxValue))
                : null);
        ModelReader.Require(rule.Cohort is null || rule.Classes.Length == 2, "a cohort model must have two classes");
        return rule;
    }
}
