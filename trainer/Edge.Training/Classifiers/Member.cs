using System.ComponentModel.DataAnnotations;
using Edge.Core.Stages;
using Edge.Training.Pipelines;

namespace Edge.Training.Classifiers;

/// <summary>One of several classifiers side by side: more steps of its own, if any, and the classifier.</summary>
internal class Member
{
    public string Name { get; init; } = "member";

    public Step[] Features { get; init; } = [];

    public required Classifier Classifier { get; init; }

    /// <summary>Its say in a fusion beside the other members', before the inner folds have theirs.</summary>
    [Range(0.0, 100)]
    public double Weight { get; init; } = 1;

    /// <summary>Null if it has nothing to learn from. Its findings are added under its name.</summary>
    public Fitted? Fit(Flow flow, FitContext context, List<Finding> findings)
    {
        if (!Features.All(step => step.AppliesTo(context)))
        {
            return null;
        }

        FitContext own = context with { Findings = [] };
        Flow features = flow.Branch().Through(Features, own);
        Fitted? fitted = Classifier.Fit(features.Branch(), own);
        findings.AddRange(own.Findings.Select(Named));
        return fitted is null ? null : fitted with { Stage = new Chain(flow.Shape, features.Stage, fitted.Stage) };

        // The innermost member's name is enough.
        Finding Named(Finding finding) => finding.Title.EndsWith(')') ? finding : finding with { Title = $"{finding.Title} ({Name})" };
    }
}
