using Edge.Core.Kernels;

namespace Edge.Training.Solvers;

/// <summary>
/// Genetic programming over kernel trees (Li et al. 2013, after Koza): ramped half-and-half, tournaments, subtree crossover or
/// reproduction, then subtree mutation. Trees are kept in postfix order, where a subtree is a slice that ends at its root.
/// </summary>
internal sealed class KernelEvolution(int population, int maxDepth, double crossover, double mutation, Random random)
{
    private const int Tournament = 3;
    private const double Converged = 0.01;

    /// <returns>The fittest tree, the shortest among equals, and the best fitness after each generation.</returns>
    public (KernelProgram Best, List<double> Progress) Run(int generations, Func<KernelProgram[], double[]> fitnesses)
    {
        // The two plain kernels take part, so the search never ends below them and always has a tree that does not overflow.
        KernelInstruction[][] trees =
        [
            [new(KernelOperation.Polynomial)],
            [new(KernelOperation.Rbf)],
            .. Enumerable.Range(0, population - 2)
                .Select(i => Grow(2 + (i / 2 % Math.Max(1, Math.Min(maxDepth, 6) - 1)), full: i % 2 == 0)),
        ];
        Dictionary<string, double> known = [];
        List<double> progress = [];
        while (true)
        {
            KernelInstruction[][] fresh = [.. trees.DistinctBy(Key).Where(tree => !known.ContainsKey(Key(tree)))];
            foreach ((KernelInstruction[] tree, double fitness) in fresh.Zip(fitnesses([.. fresh.Select(tree => new KernelProgram(tree))])))
            {
                known[Key(tree)] = fitness;
            }

            KernelInstruction[][] ranked = [.. trees.OrderByDescending(tree => known[Key(tree)]).ThenBy(tree => tree.Length)];
            progress.Add(known[Key(ranked[0])]);
            if (progress.Count == generations || progress[^1] - known[Key(ranked[^1])] < Converged)
            {
                return (new KernelProgram(ranked[0]), progress);
            }

            trees = [ranked[0], .. Enumerable.Range(1, population - 1).Select(_ => Breed(ranked))];
        }
    }

    internal static int Depth(KernelInstruction[] tree)
    {
        var depths = new Stack<int>();
        foreach (KernelInstruction node in tree)
        {
            depths.Push(1 + Math.Max(node.Arity > 0 ? depths.Pop() : 0, node.Arity > 1 ? depths.Pop() : 0));
        }

        return depths.Pop();
    }

    private static string Key(KernelInstruction[] tree) => string.Join(' ', tree.Select(node => (node.Operation, node.Operand)));

    private KernelInstruction[] Breed(KernelInstruction[][] ranked)
    {
        KernelInstruction[] parent = Select(ranked), child = parent;
        if (random.NextDouble() < crossover)
        {
            KernelInstruction[] donor = Select(ranked);
            child = Graft(child, donor[Subtree(donor)]);
        }

        if (random.NextDouble() < mutation)
        {
            child = Graft(child, Grow(3, full: false));
        }

        return Depth(child) <= maxDepth ? child : parent;
    }

    private KernelInstruction[] Select(KernelInstruction[][] ranked) =>
        ranked[Enumerable.Range(0, Tournament).Min(_ => random.Next(ranked.Length))];

    private KernelInstruction[] Graft(KernelInstruction[] tree, KernelInstruction[] branch)
    {
        Range cut = Subtree(tree);
        return [.. tree[..cut.Start], .. branch, .. tree[cut.End..]];
    }

    private Range Subtree(KernelInstruction[] tree)
    {
        int end = random.Next(tree.Length) + 1, start = end;
        for (int open = 1; open > 0; open += tree[--start].Arity - 1)
        {
        }

        return start..end;
    }

    private KernelInstruction[] Grow(int depth, bool full)
    {
        var operation = (KernelOperation)(depth == 1 ? random.Next(3) : full ? 3 + random.Next(3) : random.Next(6));
        var node = new KernelInstruction(operation, operation == KernelOperation.Constant ? (2 * random.NextSingle()) - 1 : 0);
        return [.. Enumerable.Range(0, node.Arity).SelectMany(_ => Grow(depth - 1, full)), node];
    }
}
