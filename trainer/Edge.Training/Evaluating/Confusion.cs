namespace Edge.Training.Evaluating;

/// <summary>Counts of true class by chosen class, and the measures that follow from them.</summary>
internal sealed class Confusion
{
    public Confusion(int classes, IEnumerable<(int Truth, int Chosen)> pairs)
    {
        Counts = [.. Enumerable.Range(0, classes).Select(_ => new int[classes])];
        foreach ((int truth, int chosen) in pairs)
        {
            Counts[truth][chosen]++;
            Total++;
        }
    }

    public int[][] Counts { get; }

    public int Total { get; }

    public double Accuracy => Share(Classes.Sum(k => Counts[k][k]), Total);

    /// <summary>The mean recall of the classes that occur.</summary>
    public double BalancedAccuracy => Classes.Where(k => Support(k) > 0).Select(Recall).DefaultIfEmpty().Average();

    /// <summary>Cohen's: agreement beyond what the two sets of class frequencies would give by luck.</summary>
    public double Kappa
    {
        get
        {
            double luck = Classes.Sum(k => Share(Support(k), Total) * Share(Chosen(k), Total));
            return luck < 1 ? (Accuracy - luck) / (1 - luck) : 1;
        }
    }

    private IEnumerable<int> Classes => Enumerable.Range(0, Counts.Length);

    public static Confusion Of(int classes, IEnumerable<Prediction> predictions) =>
        new(classes, predictions.Select(prediction => (prediction.Trial.Class, prediction.Class)));

    public int Support(int k) => Counts[k].Sum();

    public double Recall(int k) => Share(Counts[k][k], Support(k));

    public Interval RecallInterval(int k, string over) => Statistics.Wilson(Recall(k), Support(k), over);

    public double Precision(int k) => Share(Counts[k][k], Chosen(k));

    public double FMeasure(int k) => Share(2 * Counts[k][k], Support(k) + Chosen(k));

    /// <summary>The accuracy of "is it this class?". With K even classes, always answering no scores (K − 1) / K.</summary>
    public double OneVersusRestAccuracy(int k) => Share(Total - Support(k) - Chosen(k) + (2 * Counts[k][k]), Total);

    private static double Share(int part, int whole) => whole == 0 ? 0 : (double)part / whole;

    private int Chosen(int k) => Counts.Sum(row => row[k]);
}
