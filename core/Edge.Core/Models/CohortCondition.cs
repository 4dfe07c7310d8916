using Edge.Core.Stages;

namespace Edge.Core.Models;

/// <summary>The blocks of a session that a cohort model was trained on, and so the only ones that it screens.</summary>
/// <param name="Marker">Starts such a block.</param>
/// <param name="Seconds">The longest that one lasts.</param>
/// <param name="Endings">Markers that end it sooner, or that start another condition.</param>
internal sealed record CohortCondition(string Marker, float Seconds, string[] Endings)
{
    public const int MaxEndings = 64;

    public static Model Read(ModelReader reader, Model model)
    {
        var condition = new CohortCondition(
            reader.Text(), reader.Float(0), [.. Enumerable.Range(0, reader.Int(0, MaxEndings)).Select(_ => reader.Text())]);
        ModelReader.Require(model.IsCohort && !model.IsEventLocked, "only a cohort model of sliding windows can have a condition");
        return model.With(rule: model.Rule with { Cohort = model.Rule.Cohort! with { Condition = condition } });
    }

    public static void Write(ModelWriter writer, Model model)
    {
        CohortCondition condition = model.Rule.Cohort!.Condition!;
        writer.Text(condition.Marker).Float(condition.Seconds).Int(condition.Endings.Length);
        Array.ForEach(condition.Endings, ending => writer.Text(ending));
    }
}
