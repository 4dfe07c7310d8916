using Edge.Core.Stages;

namespace Edge.Core.Models;

/// <summary>How decisions add up to a command.</summary>
/// <param name="Idle">The class that commands nothing. If it is −1, rest is no class, and has a score of zero.</param>
/// <param name="Evidence">The log odds, summed, at which a command is issued.</param>
/// <param name="Overlap">How many decisions in a row rest on the same samples. They count as one, and as many pass after a command.</param>
/// <param name="Items">For a choice among flashed items, their markers. If there are none, the commands are the other classes.</param>
/// <param name="FalsePerMinute">The false commands per idle minute that the evidence was set for.</param>
internal sealed record CommandRule(int Idle, float Evidence, int Overlap, string[] Items, float FalsePerMinute)
{
    public const int MaxItems = 64;

    /// <summary>A command is not given again until so much evidence has gathered against its class. With zero it repeats.</summary>
    public float Release { get; init; }

    public bool Repeats => Release == 0;

    public static void WriteRelease(ModelWriter writer, Model model) => writer.Float(model.Rule.Commands!.Release);

    public static Model ReadRelease(ModelReader reader, Model model)
    {
        ModelReader.Require(model.Rule.Commands is { Items.Length: 0 }, "it releases commands that no class gives");
        return model.With(rule: model.Rule with { Commands = model.Rule.Commands! with { Release = reader.Float(0) } });
    }

    public static void Write(ModelWriter writer, Model model)
    {
        CommandRule rule = model.Rule.Commands!;
        writer.Int(rule.Idle).Float(rule.Evidence).Int(rule.Overlap).Texts(rule.Items).Float(rule.FalsePerMinute);
    }

    public static Model Read(ModelReader reader, Model model)
    {
        var rule = new CommandRule(
            Idle: reader.Int(-1, model.Classes.Count - 1),
            Evidence: reader.Float(1e-3f),
            Overlap: reader.Int(1, 1 << 20),
            Items: reader.Texts(0, MaxItems),
            FalsePerMinute: reader.Float(0));
        bool flashes = model.IsEventLocked && model.Classes.Count == 2 && rule.Idle >= 0 && rule.Items.All(model.Triggers.Contains);
        ModelReader.Require(rule.Items.Length == 0 || flashes, "its items are not triggers of a model with two classes");
        return model.With(rule: model.Rule with { Commands = rule });
    }
}
