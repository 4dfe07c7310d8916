using System.ComponentModel.DataAnnotations;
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

    /// <summary>Its findings are added under its name.</summary>
    public Fitted Fit(Flow flow, FitContext context, List<Finding> findings)
    {
        FitContext own = context with { Findings = [] };
        Fitted fitted = Classifier.FitAfter(Features, flow, own);
        findings.AddRange(own.Findings.Select(Named));
        return fitted;

        // The innermost member's name is enough.
        Finding Named(Finding finding) => finding.Title.EndsWith(')') ? finding : finding with { Title = $"{finding.Title} ({Name})" };
    }
}
