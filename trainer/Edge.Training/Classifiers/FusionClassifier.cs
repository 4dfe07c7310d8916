using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Pipelines;

namespace Edge.Training.Classifiers;

/// <summary>
/// A weighted sum of several classifiers' scores, each first scaled to unit spread. The weights that do best on the inner folds
/// (greedy selection with replacement, Caruana et al. 2004) are blended with the members' own, as a few folds are a noisy judge.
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

    public override Fitted Fit(Flow flow, FitContext context)
    {
        var tries = context.Work.Map(Members, member => Try(member, flow, context));
        context.Findings.AddRange(tries.SelectMany(fit => fit.Findings));
        var fits = tries.Where(fit => fit.Fitted is not null).ToArray();
        if (fits.Length <= 1)
        {
            return fits.FirstOrDefault().Fitted ?? throw new CannotLearnException(((LeftOut)tries[0].Findings[0]).Reason);
        }

        Fitted[] members = [.. fits.Select(fit => fit.Fitted!)];
        double[] units = [.. members.Select(member => 1 / context.Calibrate(member.HeldOut).ScoreScale)];
        double trust = context.Folds.Length == 0 ? 0 : Trust;
        double[] picked = trust > 0 ? PickGreedily(members, units, context) : new double[members.Length];
        double totalWeight = Math.Max(1e-9, fits.Sum(fit => fit.Member.Weight));
        double[] shares = [.. fits.Select((fit, m) => (trust * picked[m] / Picks) + ((1 - trust) * fit.Member.Weight / totalWeight))];
        context.Findings.Add(new Shares("Fusion weights", [.. fits.Select(fit => fit.Member.Name)], shares));
        return Sum(members, [.. shares.Zip(units, (share, unit) => share * unit)], context.Classes);
    }

    private static (Member Member, Fitted? Fitted, List<Finding> Findings) Try(Member member, Flow flow, FitContext context)
    {
        try
        {
            List<Finding> findings = [];
            return (member, member.Fit(flow, context, findings), findings);
        }
        catch (CannotLearnException reason)
        {
            return (member, null, [new LeftOut(member.Name, reason.Message)]);
        }
    }

    /// <summary>How often each member is the best one to add once more.</summary>
    private static double[] PickGreedily(Fitted[] members, double[] units, FitContext context)
    {
        double[] picked = new double[members.Length];
        for (int pick = 0; pick < Picks; pick++)
        {
            picked[context.Best([.. Enumerable.Range(0, members.Length).Select(WithOneMore)])]++;
        }

        return picked;

        HeldOutScores WithOneMore(int extra) => Blend(members, [.. units.Select((unit, m) => unit * (picked[m] + (m == extra ? 1 : 0)))]);
    }

    private static HeldOutScores Blend(Fitted[] members, double[] weights) =>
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
