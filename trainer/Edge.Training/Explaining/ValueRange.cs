namespace Edge.Training.Explaining;

/// <summary>A named value's mean over several fits, with its least and greatest.</summary>
internal sealed record ValueRange(string Name, double Mean, double Min, double Max)
{
    /// <summary>One per name, in the order that the names first appear.</summary>
    public static ValueRange[] ByName(IEnumerable<(string Name, double Value)> values) =>
    [
        .. values
            .Where(item => double.IsFinite(item.Value))
            .GroupBy(item => item.Name, item => item.Value)
            .Select(group => new ValueRange(group.Key, group.Average(), group.Min(), group.Max())),
    ];
}
