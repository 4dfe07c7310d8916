using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Pipelines;

namespace Edge.Training.Classifiers;

/// <summary>One member of a fusion: more steps of its own, if any, and a classifier.</summary>
internal sealed class Member
{
    public required string Name { get; init; }

    public Step[] Features { get; init; } = [];

    public required Classifier Classifier { get; init; }
}

/// <summary>
/// A weighted sum of several classifiers' scores, each first scaled to unit spread. The weights that do best on the inner folds
/// (greedy selection with replacement, Caruana et al. 2004) are blended with equal ones, because a few folds are a noisy judge.
/// </summary>
[Named("fusion")]
internal sealed class FusionClassifier : Classifier
{
    private const int Picks = 8;

    public required Member[] Members { get; init; }

    /// <summary>The share of the weights that the inner folds decide.</summary>
    [Range(0.0, 1)]
    public double Trust { get; init; } = 0.5;

    public override bool Borrows => Members.Any(member => member.Classifier.Borrows);

    public static Fitted Sum(Fitted[] members, double[] weights, int classes)
    {
        var branches = new Branches([.. members.Select(member => member.Stage)]);
        Linear sum = Linear.Of(branches.Output, classes, (score, k) => score % classes == k ? weights[score / classes] : 0);
        return new Fitted(new Chain(branches.Input, branches, sum), Blend(members, weights));
    }

    public override Fitted? Fit(Flow flow, FitContext context)
    {
        var fits = context.Work.Map(Members, member =>
        {
            FitContext own = context with { Findings = [] };
            Flow features = flow.Branch().Through(member.Features, own);
            Fitted? fitted = member.Classifier.Fit(features, own);
            Fitted? whole = fitted is null ? null : fitted with { Stage = new Chain(flow.Shape, features.Stage, fitted.Stage) };
            return (member.Name, own.Findings, Fitted: whole);
        }).Where(fit => fit.Fitted is not null).ToArray();
        if (fits.Length == 0)
        {
            return null;
        }

        Fitted[] members = [.. fits.Select(fit => fit.Fitted!)];
        double[] units = [.. members.Select(member => 1 / context.Calibrate(member.HeldOut).ScoreScale)], picked = new double[members.Length];
        for (int pick = 0; pick < Picks; pick++)
        {
            picked[context.Best([.. Enumerable.Range(0, members.Length).Select(WithOneMore)])]++;
        }

        double trust = context.Folds.Length == 0 ? 0 : Trust;
        double[] shares = Array.ConvertAll(picked, count => (trust * count / Picks) + ((1 - trust) / members.Length));
        context.Findings.AddRange(
            fits.SelectMany(fit => fit.Findings.Select(finding => finding with { Title = $"{finding.Title} ({fit.Name})" })));
        context.Findings.Add(new Shares("Fusion weights", [.. fits.Select(fit => fit.Name)], shares));
        return Sum(members, [.. shares.Zip(units, (share, unit) => share * unit)], context.Classes);

        float[]?[] WithOneMore(int extra) => Blend(members, [.. units.Select((unit, m) => unit * (picked[m] + (m == extra ? 1 : 0)))]);
    }

    private static float[]?[] Blend(Fitted[] members, double[] weights) =>
    [
        .. members[0].HeldOut.Select((first, i) =>
        {
            float[]? sum = first is null ? null : new float[first.Length];
            for (int m = 0; sum is not null && m < members.Length; m++)
            {
                TensorPrimitives.MultiplyAdd(members[m].HeldOut[i], (float)weights[m], sum, sum);
            }

            return sum;
        }),
    ];
}
