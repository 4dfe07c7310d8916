using Edge.Core;
using Edge.Recordings.Markers;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Arrays;

/// <summary>The samples of one run, with the variables that describe them.</summary>
/// <param name="holder">The array, or the cell array whose cells are trials.</param>
/// <param name="arrays">The array alone, or those cells.</param>
/// <param name="neighbours">See <see cref="Variable.Neighbours"/>.</param>
internal sealed class ArrayRun(Variable holder, Variable[] arrays, List<Variable> neighbours)
{
    public Variable Holder => holder;

    public Variable[] Arrays => arrays;

    public List<Variable> Neighbours => neighbours;

    /// <summary>The one class of all its samples, as in a list of structures that are trials.</summary>
    public Variable? OwnLabel => Neighbours.Find(
        variable => variable.Parent == Holder.Parent && variable.Value.Length == 1 && MarkerVariables.NamesCodes(variable.Key));
}

/// <summary>Finds the samples among a file's variables: one array, trials in cells, or runs in cells or structures.</summary>
internal static class SampleArrays
{
    public const int MinSamples = 16;

    // Electrode positions, lists of events and the like are at least this many times smaller than the samples.
    private const int Dominance = 10;

    // Fewer values than this are a few seconds of EEG at most, and not worth a note beside a far larger array.
    private const int SmallMatrix = 4096;

    // Each run looks through the variables around it, so their product is bounded.
    private const long MaxLookups = 20_000_000;

    public static ArrayRun[] Find(ReadContext context, Variable file)
    {
        List<Variable> all = file.Flatten();
        Variable[] chosen = Choose(context, all.FindAll(variable => variable.Value is { Format: not null, Count: >= MinSamples }));
        bool areTrials = chosen.Length > 1 && AreTrialsInCells(chosen[0]);
        long shared = all.Count - (chosen[0].Parent!.Flatten().Count * (long)chosen.Length);
        if (!areTrials && shared * chosen.Length > MaxLookups)
        {
            throw StoredArray.TooIntricate(context);
        }

        Variable HolderOf(Variable array) => areTrials ? array.Parent! : array;
        return Array.ConvertAll(Groups(chosen, array => HolderOf(array).Path).ToArray(), arrays => ToRun(HolderOf(arrays[0]), arrays));
    }

    /// <summary>What <c>--variable</c> calls each run of a file that holds several; empty for any other file.</summary>
    public static string[] Runs(ReadContext context, StoredArray file) =>
        Find(context, new Variable("", file)) is [{ OwnLabel: null }, _, ..] runs ? Array.ConvertAll(runs, run => run.Holder.Path) : [];

    public static InputException MustChoose(ReadContext context, string cause, List<string> paths, List<string> sizes) => context.Error(
        cause,
        $"Give --variable one of {ReadContext.Some(paths.Select((path, i) => $"{path} ({sizes[i]})"))}.",
        new NeededOption("--variable", [.. paths]));

    private static ArrayRun ToRun(Variable holder, Variable[] arrays)
    {
        long size = Total(arrays);
        bool IsOtherSamples(Variable other) => other.Value is { IsMatrix: true, Count: >= MinSamples }
            && (other.Key == holder.Key || (long)other.Value.Count * Dominance > size);
        return new ArrayRun(holder, arrays, holder.Neighbours(IsOtherSamples));
    }

    // Matrices in cells are trials, unless each has a list of events of its own in the cells beside it.
    private static bool AreTrialsInCells(Variable first) => first is { Place: >= 0, Value.Dimensions.Length: 2 } && !Array.Exists(
        first.Parent!.Parent!.Children,
        cells => cells != first.Parent && cells.Children.Length == first.Parent.Children.Length && MarkerVariables.NamesCodes(cells.Key)
            && cells.Value.IsCell && cells.Value.Items[first.Place] is { Format: not null, Count: > 1 });

    private static Variable[] Choose(ReadContext context, List<Variable> numeric)
    {
        string? wanted = context.Options.Variable;
        if (wanted is not null && numeric.Find(variable => variable.Path == wanted) is { } named)
        {
            return [named];
        }

        List<Variable[]> likely = Likely(wanted is null ? numeric : numeric.FindAll(variable => IsWithin(variable, wanted)));
        long largest = Largest(likely);
        if (likely.FindAll(alike => Total(alike) * Dominance > largest) is [Variable[] only])
        {
            if (likely.Count > 1)
            {
                context.Warn($"Of {likely.Count} matrices, the largest, {only[0].Pattern}, was read. Choose another with --variable.");
            }

            return only;
        }

        string cause = wanted is not null && likely.Count == 0
            ? $"has no matrix {ReadContext.Quote(wanted)}"
            : $"holds {likely.Count} matrices that could be the samples";
        likely = likely.Count > 0 ? likely : Likely(numeric);
        throw likely.Count == 0 ? context.Error(cause, "Save the samples as a real matrix.") : MustChoose(
            context,
            cause,
            likely.ConvertAll(alike => alike.Length > 1 ? alike[0].Pattern : alike[0].Path),
            likely.ConvertAll(alike => alike.Length > 1 ? $"{alike.Length} of {alike[0].Value.Size}" : alike[0].Value.Size));
    }

    // The arrays that may be samples, each with its like in the other elements of a list. A vector counts only where there is no matrix.
    private static List<Variable[]> Likely(List<Variable> numeric)
    {
        static bool MayBeSamples(Variable variable) =>
            variable.Value.IsMatrix || !(MarkerChoice.IsMarkerName(variable.Key) || ArrayDescription.NamesTimes(variable.Key));
        List<Variable[]> groups = Groups(numeric.FindAll(MayBeSamples), variable => variable.Pattern).ConvertAll(WithoutVectors);
        long largest = Largest(groups);

        // A long vector, such as a sound track, outweighs only a small matrix.
        groups.RemoveAll(alike => Total(alike) < SmallMatrix && Total(alike) * Dominance <= largest);
        return groups.FindAll(alike => alike[0].Value.IsMatrix) is [_, ..] matrices ? matrices : groups;
    }

    private static Variable[] WithoutVectors(Variable[] alike) =>
        Array.FindAll(alike, variable => variable.Value.IsMatrix) is [_, ..] matrices ? matrices : alike;

    // In the order of each group's first.
    private static List<Variable[]> Groups(IEnumerable<Variable> variables, Func<Variable, string> keyOf)
    {
        Dictionary<string, int> places = [];
        List<List<Variable>> groups = [];
        foreach (Variable variable in variables)
        {
            string key = keyOf(variable);
            if (places.TryAdd(key, groups.Count))
            {
                groups.Add([]);
            }

            groups[places[key]].Add(variable);
        }

        return groups.ConvertAll(group => group.ToArray());
    }

    private static bool IsWithin(Variable? variable, string wanted) =>
        variable is not null && (variable.IsCalled(wanted) || IsWithin(variable.Parent, wanted));

    private static long Largest(List<Variable[]> groups)
    {
        long largest = 0;
        groups.ForEach(alike => largest = Math.Max(largest, Total(alike)));
        return largest;
    }

    private static long Total(Variable[] arrays)
    {
        long total = 0;
        Array.ForEach(arrays, array => total += array.Value.Count);
        return total;
    }
}
