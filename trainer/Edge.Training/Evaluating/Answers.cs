namespace Edge.Training.Evaluating;

/// <summary>What the device would do with some labelled windows, in counts.</summary>
/// <param name="Due">Decisions that it would make, those on windows that fell into a gap included.</param>
/// <param name="BadSignal">Those that it would refuse for bad signal.</param>
/// <param name="Given">Those that would name a class.</param>
/// <param name="Right">Those that would name the right one.</param>
internal sealed record Answers(int Due, int BadSignal, int Given, int Right)
{
    /// <summary>The share answered.</summary>
    public double Share => (double)Given / Math.Max(1, Due);

    public double BadSignalShare => (double)BadSignal / Math.Max(1, Due);

    /// <summary>The share of the answers that is right; null if there is none.</summary>
    public double? Accuracy => Given == 0 ? null : (double)Right / Given;
}
