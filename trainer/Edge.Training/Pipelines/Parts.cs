using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Training.Pipelines;

/// <summary>The "type" by which a recipe file asks for a step or classifier. Its public properties are its settings.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class NamedAttribute(string name) : Attribute
{
    public string Name => name;

    public static string Of(object part) => ((NamedAttribute)GetCustomAttribute(part.GetType(), typeof(NamedAttribute))!).Name;
}

/// <summary>One step of a recipe's features. It fits the parameters of a core stage; the stage does the computing.</summary>
internal abstract class Step
{
    public abstract Flow Fit(Flow flow, FitContext context);
}

/// <summary>A step whose output has named parts, which can be compared alone or in subsets.</summary>
internal interface IHasParts
{
    string[] Use { get; set; }
}

/// <summary>Fits the stages from features to one score per class, choosing its settings on the inner folds.</summary>
internal abstract class Classifier
{
    /// <summary>Whether it wants other people's recordings.</summary>
    public virtual bool Borrows => false;

    /// <exception cref="CannotLearnException">It has nothing to learn from.</exception>
    public abstract Fitted Fit(Flow flow, FitContext context);

    /// <summary>Fits some steps and then this classifier, as one stage from the flow's values to scores.</summary>
    public Fitted FitAfter(Step[] steps, Flow flow, FitContext context)
    {
        Flow features = flow.Branch().Through(steps, context);
        Fitted fitted = Fit(features.Branch(), context);
        return fitted with { Stage = new Chain(flow.Shape, features.Stage, fitted.Stage) };
    }
}

/// <summary>A fitted classifier.</summary>
/// <param name="Stage">From its input to scores.</param>
/// <param name="HeldOut">From the inner folds.</param>
internal sealed record Fitted(Stage Stage, HeldOutScores HeldOut)
{
    /// <summary>Set if the scores are calibrated log odds against looking at no target.</summary>
    public TrialScores? Trials { get; init; }
}

/// <summary>The moments at which a trial can end early, and the inner folds' scores at each.</summary>
internal sealed record TrialScores(EarlyLooks Looks, HeldOutScores[] Early);

/// <summary>The key that a setting had in a release, which recipe files may still use.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FormerKeyAttribute(string key) : Attribute
{
    public string Key => key;
}
