using Edge.Core.Signal;
using Edge.Training.Evaluating;
using Edge.Training.Windows;

namespace Edge.Trainer.Reports;

/// <summary>How reports write figures and names.</summary>
internal static class Words
{
    public static string Percent(double share) => $"{100 * share:0}\u00a0%";

    public static string Percent(double? share) => share is { } known ? Percent(known) : "–";

    public static string FinePercent(double share) => $"{100 * share:0.0}\u00a0%";

    public static string Range(Interval interval) => $"{100 * interval.Low:0}–{Percent(interval.High)}";

    public static string Band(Band band) => $"{band.Low:0.##}–{band.High:0.##}";

    public static string P(double p) => p < 0.001 ? "<\u00a00.001" : $"{p:0.000}";

    public static string Count(int count, string one, string? many = null) => $"{count:N0} {(count == 1 ? one : many ?? $"{one}s")}";

    public static string People(int count) => Count(count, "person", "people");

    public static string Sample(TrialSet set) => set.FrontEnd.Epochs is null ? "window" : "trial";

    public static string Unit(Evaluation evaluation) => evaluation.Subjects.Length > 1 ? "subject" : "run";

    /// <summary>The dataset's file, or its folder if the file has the usual name.</summary>
    public static string Dataset(TrialSet set)
    {
        var file = new FileInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(set.Source)));
        return file.Name.Equals("recordings.csv", StringComparison.OrdinalIgnoreCase) ? file.Directory!.Name : file.Name;
    }
}
