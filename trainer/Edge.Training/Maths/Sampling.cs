namespace Edge.Training.Maths;

internal static class Sampling
{
    /// <summary>At most <paramref name="most"/> items, evenly spaced.</summary>
    public static T[] Evenly<T>(this IReadOnlyList<T> items, int most) =>
        items.Count <= most ? [.. items] : [.. Enumerable.Range(0, most).Select(i => items[(int)((i + 0.5) * items.Count / most)])];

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
