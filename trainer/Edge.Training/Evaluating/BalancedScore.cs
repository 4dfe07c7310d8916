using MathNet.Numerics.Distributions;

namespace Edge.Training.Evaluating;

/// <summary>How many of one person's trials of one class there were, and how many were chosen rightly.</summary>
internal sealed record ClassTally(string Subject, int Class, int Count, double Right)
{
    public static ClassTally[] Of(IEnumerable<Prediction> predictions) =>
    [
        .. predictions.GroupBy(one => (one.Trial.Subject, one.Trial.Class))
            .Select(same => new ClassTally(same.Key.Subject, same.Key.Class, same.Count(), same.Count(one => one.IsRight))),
    ];
}

/// <summary>
/// Balanced accuracy in which every class counts equally, and within a class every person, however much they recorded.
/// The score and its interval use the same weights: a trial of class k and person s has w = 1 / (classes · people_k · trials_sk).
/// </summary>
internal sealed class BalancedScore
{
    private readonly Dictionary<(string Subject, int Class), double> _weights = [];
    private readonly Dictionary<int, double> _recalls = [];

    /// <param name="tallies">A person and class may occur several times.</param>
    public BalancedScore(IEnumerable<ClassTally> tallies)
    {
        IGrouping<int, ClassTally>[] classes = [.. tallies.GroupBy(tally => tally.Class).OrderBy(same => same.Key)];
        double squaredWeights = 0;
        foreach (IGrouping<int, ClassTally> ofClass in classes)
        {
            IGrouping<string, ClassTally>[] people = [.. ofClass.GroupBy(tally => tally.Subject)];
            _recalls[ofClass.Key] = people.Average(own => own.Sum(tally => tally.Right) / own.Sum(tally => tally.Count));
            foreach (IGrouping<string, ClassTally> own in people)
            {
                int count = own.Sum(tally => tally.Count);
                double weight = 1.0 / classes.Length / people.Length / count;
                _weights[(own.Key, ofClass.Key)] = weight;
                squaredWeights += count * weight * weight;
            }
        }

        Accuracy = _recalls.Values.DefaultIfEmpty().Average();
        EffectiveTrials = 1 / squaredWeights;
    }

    public double Accuracy { get; }

    /// <summary>The number of equally weighted trials that would be as precise (Kish's 1 / Σ w²).</summary>
    public double EffectiveTrials { get; }

    public static BalancedScore Of(IEnumerable<Prediction> predictions) => new(ClassTally.Of(predictions));

    /// <summary>
    /// The half-width of a 95 % interval when only whole units are independent (the cluster-robust estimate). Unit u's influence is
    /// z_u = Σ w (right − recall_k) over its trials, and the variance of U units is U / (U − 1) · Σ z_u². For people with every class
    /// this is Student's interval of their scores. Units that hold one class each are pooled by class, as in Welch's test.
    /// </summary>
    public double HalfWidth(ClassTally[][] units)
    {
        bool oneClassEach = units.All(unit => unit.All(tally => tally.Class == unit[0].Class));
        (double Variance, int Freedom)[] strata =
        [
            .. from unit in units
               group Influence(unit) by oneClassEach ? unit[0].Class : 0 into influences
               let count = influences.Count()
               select (influences.Sum(z => z * z) * count / (count - 1), count - 1),
        ];
        double variance = strata.Sum(stratum => stratum.Variance);
        if (variance < 1e-20)
        {
            return 0;
        }

        // Strata of equal size need no allowance for unequal variances.
        double freedom = strata.All(stratum => stratum.Freedom == strata[0].Freedom)
            ? strata.Sum(stratum => stratum.Freedom)
            : variance * variance / strata.Sum(stratum => stratum.Variance * stratum.Variance / stratum.Freedom);
        return StudentT.InvCDF(0, 1, freedom, 0.975) * Math.Sqrt(variance);
    }

    private double Influence(ClassTally[] unit) =>
        unit.Sum(tally => _weights[(tally.Subject, tally.Class)] * (tally.Right - (_recalls[tally.Class] * tally.Count)));
}
