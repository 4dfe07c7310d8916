using Edge.Core.Kernels;

namespace Edge.Training.Solvers;

/// <summary>
/// Genetic programming over kernel trees (Li et al. 2013, after Koza): ramped half-and-half, tournaments, subtree crossover or
/// reproduction, then subtree mutation. Trees are kept in postfix order, where a subtree is a slice that ends at its root.
/// </summary>
internal sealed class KernelEvolution(int population, int maxDepth, double crossover, double mutation, Random random)
{
    private const int TournamentSize = 3, MaxFirstDepth = 6, MutationDepth = 3;

    // KernelOperation lists its leaves first, and then its functions.
    private const int Leaves = 3, Functions = 3;
    private const double Converged = 0.01;

    /// <returns>The fittest tree, the shortest among equals, and the best fitness after each generation.</returns>
    public (KernelProgram Best, List<double> Progress) Run(int generations, Func<KernelProgram[], double[]> fitnesses)
    {
        // The two plain kernels take part, so the search never ends below them and always has a tree that does not overflow.
        KernelInstruction[][] trees =
        [
            [new(KernelOperation.Polynomial)],
            [new(KernelOperation.Rbf)],
            .. RampedHalfAndHalf(population - 2),
        ];
        Dictionary<string, double> known = [];
        List<double> progress = [];
        while (true)
        {
            KernelInstruction[][] fresh = [.. trees.DistinctBy(Key).Where(tree => !known.ContainsKey(Key(tree)))];
            double[] scores = fitnesses([.. fresh.Select(tree => new KernelProgram(tree))]);
            foreach ((KernelInstruction[] tree, double fitness) in fresh.Zip(scores))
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
            int deepestOperand = 0;
            for (int operand = 0; operand < node.Arity; operand++)
            {
                deepestOperand = Math.Max(deepestOperand, depths.Pop());
            }

            depths.Push(1 + deepestOperand);
        }

        return depths.Pop();
    }

    private static string Key(KernelInstruction[] tree) => string.Join(' ', tree.Select(node => (node.Operation, node.Operand)));

    /// <summary>A full tree and a free one of each depth from 2 up, in turn.</summary>
    private IEnumerable<KernelInstruction[]> RampedHalfAndHalf(int count)
    {
        int depths = Math.Max(1, Math.Min(maxDepth, MaxFirstDepth) - 1);
        return Enumerable.Range(0, count).Select(i => Grow(2 + (i / 2 % depths), full: i % 2 == 0));
    }

    private KernelInstruction[] Breed(KernelInstruction[][] ranked)
    {
        KernelInstruction[] parent = Select(ranked);
        KernelInstruction[] child = parent;
        if (random.NextDouble() < crossover)
        {
            KernelInstruction[] donor = Select(ranked);
            child = Graft(child, donor[Subtree(donor)]);
        }

        if (random.NextDouble() < mutation)
        {
            child = Graft(child, Grow(MutationDepth, full: false));
        }

        return Depth(child) <= maxDepth ? child : parent;
    }

    private KernelInstruction[] Select(KernelInstruction[][] ranked) =>
        ranked[Enumerable.Range(0, TournamentSize).Min(_ => random.Next(ranked.Length))];

    private KernelInstruction[] Graft(KernelInstruction[] tree, KernelInstruction[] branch)
    {
        Range cut = Subtree(tree);
        return [.. tree[..cut.Start], .. branch, .. tree[cut.End..]];
    }

    /// <summary>A random node and all below it. Walking back from the node, each one fills an operand and asks for its own.</summary>
    private Range Subtree(KernelInstruction[] tree)
    {
        int end = random.Next(tree.Length) + 1;
        int start = end;
        int missingOperands = 1;
        while (missingOperands > 0)
        {
            start--;
            missingOperands += tree[start].Arity - 1;
        }

        return start..end;
    }

    /// <summary>A random tree. In a full one every branch reaches the depth; otherwise a leaf may come sooner.</summary>
    private KernelInstruction[] Grow(int depth, bool full)
    {
        int first = depth > 1 && full ? Leaves : 0;
        int count = depth > 1 ? Leaves + Functions - first : Leaves;
        var operation = (KernelOperation)(first + random.Next(count));
        float constant = operation == KernelOperation.Constant ? (2 * random.NextSingle()) - 1 : 0;
        var node = new KernelInstruction(operation, constant);
        return [.. Enumerable.Range(0, node.Arity).SelectMany(_ => Grow(depth - 1, full)), node];
    }
}
