using Edge.Core.Windows;

namespace Edge.Training.Windows;

internal static class WindowOverlap
{
    /// <summary>How many successive windows hold one window's worth of new signal.</summary>
    public static double Overlap(this FrontEnd frontEnd) =>
        frontEnd.Epochs is null ? Math.Max(1, (double)frontEnd.Length / frontEnd.Hop) : 1;
}
