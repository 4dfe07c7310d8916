namespace Edge.Training.Maths;

internal static class Sampling
{
    /// <summary>At most <paramref name="max"/> items, evenly spaced.</summary>
    public static T[] Evenly<T>(this IReadOnlyList<T> items, int max) =>
        items.Count <= max ? [.. items] : [.. Enumerable.Range(0, max).Select(i => items[(int)((i + 0.5) * items.Count / max)])];

    public static int[] Permutation(this Random random, int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle(order);
        return order;
    }

    /// <summary>The position of the first item with the highest score.</summary>
    public static int IndexOfMax<T>(this IEnumerable<T> items, Func<T, double> score) =>
        items.Index().MaxBy(entry => score(entry.Item)).Index;
}
