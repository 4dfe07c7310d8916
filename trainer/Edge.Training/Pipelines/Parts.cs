using Edge.Core.Stages;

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
    /// <summary>False if the data lacks what it works on. A fusion then leaves out the member that has it.</summary>
    public virtual bool AppliesTo(FitContext context) => true;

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

    /// <summary>Null if it has nothing to learn from.</summary>
    public abstract Fitted? Fit(Flow flow, FitContext context);
}

/// <summary>A fitted classifier.</summary>
/// <param name="Stage">From its input to scores.</param>
/// <param name="HeldOut">From the inner folds.</param>
internal sealed record Fitted(Stage Stage, HeldOutScores HeldOut);

/// <summary>A setting's key in recipe files, where that is not its property's name.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class RecipeKeyAttribute(string key) : Attribute
{
    public string Key => key;
}
