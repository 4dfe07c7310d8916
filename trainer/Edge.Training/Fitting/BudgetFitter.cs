using System.Numerics.Tensors;
using Edge.Core;
using Edge.Core.Kernels;
using Edge.Core.Models;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>
/// Shrinks a model's kernel machines to a budget. Each precision is tried with as many support vectors as then fit, refitted to imitate
/// the original, and the try whose scores on the training windows stay closest wins.
/// </summary>
internal static class BudgetFitter
{
    // Room for the provenance, verdict and cohort figures that `train` adds, and for the padding that moves with them.
    private const int Reserve = 416, PaddingPerMachine = 6 * ModelWriter.Alignment, MaxWindows = 3000;
    private const double DeadKernel = 0.01;

    public static Model Fit(Model model, Budget budget, IReadOnlyList<ReadOnlyMemory<float>> windows, List<Finding> findings)
    {
        if (budget == new Budget() || Fits(model, budget))
        {
            return model;
        }

        if (model.Fallbacks.Length > 0)
        {
            return FitEach(model, budget, windows, findings);
        }

        if (model.Pipeline.Leaves().OfType<FlickerTemplates>().FirstOrDefault() is { Rank: > 1 } templates)
        {
            // Templates give up their weakest component.
            const string Title = "Templates, fitted to the budget";
            findings.RemoveAll(finding => finding.Title == Title);
            findings.Add(new Choice(Title, $"{templates.Rank - 1} of {templates.Input.Columns} components"));
            Model smaller = With(model, stage => stage == templates ? templates.WithRank(templates.Rank - 1) : stage);
            return Fit(smaller, budget, windows, findings);
        }

        Dictionary<KernelMachine, SampleSet> inputs = [];
        Trace(model.Pipeline, windows.Evenly(MaxWindows), inputs);
        var tries =
            (from bits in (int[])[32, 16, 8]
             from prune in model.Pipeline.Operations > budget.Operations ? (bool[])[false, true] : [false]
             let shrunk = Shrink(model, budget, inputs, bits, prune)
             where shrunk is not null
             select (Bits: bits, Machines: shrunk, Error: inputs.Sum(pair => Error(pair.Key, shrunk[pair.Key], pair.Value)))).ToArray();
        if (tries.Length == 0)
        {
            Model min = With(model, inputs.Keys.ToDictionary(machine => machine, machine => Stub(machine, machine.Kernel)));
            throw new InputException(
                model.Provenance.Recipe,
                $"needs over {ModelFile.ToBytes(min).Length + Reserve:N0} bytes and {min.Pipeline.Operations:N0} operations on this "
                    + "data, more than the budget",
                "Raise --budget or --max-operations, or use fewer --channels or a smaller recipe.");
        }

        var best = tries.MinBy(attempt => attempt.Error);
        Model fitted = With(model, best.Machines);
        findings.Add(
            new Choice("Fitted to the budget", $"{fitted.SupportVectors} of {model.SupportVectors} support vectors, in {best.Bits} bits"));
        return fitted;
    }

    /// <summary>So many bytes for each pipeline, or else half as much again as the model takes without support vectors.</summary>
    public static long Feasible(Model model, long bytes)
    {
        Model alone = model.With(fallbacks: []);
        Model bare = With(alone, alone.Pipeline.Leaves().OfType<KernelMachine>().ToDictionary(one => one, one => Stub(one, one.Kernel)));
        long floor = ModelFile.ToBytes(bare).Length + Reserve;
        return (model.Fallbacks.Length + 1) * (floor < 0.8 * bytes ? bytes : floor * 3 / 2);
    }

    /// <summary>The main pipeline and the fallbacks get equal shares of the bytes. Only one of them runs for a decision.</summary>
    private static Model FitEach(Model model, Budget budget, IReadOnlyList<ReadOnlyMemory<float>> windows, List<Finding> findings)
    {
        Model alone = model.With(fallbacks: []);
        long shared = ModelFile.ToBytes(alone.With(pipeline: new Chain(model.Pipeline.Input))).Length + Reserve;
        long each = ((budget.Bytes - shared) / (model.Fallbacks.Length + 1)) - PaddingPerMachine;
        Budget share = budget with { Bytes = shared + each };
        Stage Shrunk(Stage pipeline, List<Finding> told) => Fit(alone.With(pipeline: pipeline), share, windows, told).Pipeline;
        return model.With(
            pipeline: Shrunk(model.Pipeline, findings),
            fallbacks: [.. model.Fallbacks.Select(fallback => fallback with { Pipeline = Shrunk(fallback.Pipeline, []) })]);
    }

    private static bool Fits(Model model, Budget budget) =>
        ModelFile.ToBytes(model).Length + Reserve <= budget.Bytes
        && model.AllPipelines.All(pipeline => pipeline.Operations <= budget.Operations);

    /// <summary>Runs the windows through a stage, noting what each kernel machine is given.</summary>
    private static ReadOnlyMemory<float>[] Trace(Stage stage, ReadOnlyMemory<float>[] rows, Dictionary<KernelMachine, SampleSet> inputs)
    {
        if (stage is Chain)
        {
            return stage.Parts.Aggregate(rows, (current, part) => Trace(part, current, inputs));
        }

        if (stage is KernelMachine machine)
        {
            inputs[machine] = new SampleSet(rows);
        }

        foreach (Stage branch in stage.Parts.Where(part => part.Leaves().Any(leaf => leaf is KernelMachine)))
        {
            Trace(branch, rows, inputs);
        }

        return Array.ConvertAll(rows, row => (ReadOnlyMemory<float>)Table.Apply(stage, row.Span));
    }

    /// <summary>Every machine keeps the same share of its vectors. Null if even one vector each is too much.</summary>
    private static Dictionary<KernelMachine, KernelMachine>? Shrink(
        Model model, Budget budget, Dictionary<KernelMachine, SampleSet> inputs, int bits, bool prune)
    {
        Dictionary<KernelMachine, KernelMachine> stubs = inputs.ToDictionary(
            pair => pair.Key, pair => Stub(pair.Key, prune ? Pruned(pair.Key.Kernel, pair.Value) : pair.Key.Kernel, bits));
        Model min = With(model, stubs);
        double bytes = budget.Bytes - (double)(ModelFile.ToBytes(min).Length + Reserve + (PaddingPerMachine * stubs.Count));
        double operations = budget.Operations - (double)min.Pipeline.Operations;
        if (stubs.Count == 0 || bytes < 0 || operations < 0)
        {
            return null;
        }

        double share = Math.Min(
            bytes / inputs.Keys.Sum(machine =>
                (double)machine.Vectors.Count * ((machine.Input.Length * bits / 8) + (sizeof(float) * machine.Output.Length))),
            operations / inputs.Keys.Sum(machine => (double)machine.Vectors.Count * stubs[machine].Operations));
        return inputs.ToDictionary(
            pair => pair.Key,
            pair => Reduce(pair.Key, stubs[pair.Key].Kernel, pair.Value, bits, 1 + (int)(Math.Min(1, share) * pair.Key.Vectors.Count)));
    }

    private static KernelMachine Reduce(KernelMachine machine, Kernel kernel, SampleSet samples, int bits, int count)
    {
        int features = machine.Input.Length, outputs = machine.Output.Length;
        var rounded = SupportVectors.From(machine.Vectors.ToRows(), features, bits);
        if (count >= machine.Vectors.Count && kernel == machine.Kernel)
        {
            return new KernelMachine(
                rounded,
                kernel,
                [.. Enumerable.Range(0, outputs).SelectMany(k => machine.Coefficients(k).ToArray())],
                machine.Biases.ToArray());
        }

        float[][] scores = [.. Enumerable.Range(0, samples.Count).Select(i => Table.Apply(machine, samples[i]))];
        (int[] chosen, float[] coefficients, float[] biases) = ReducedSet.Fit(
            rounded.ToRows(), kernel, samples,
            [.. Enumerable.Range(0, outputs).Select(k => Array.ConvertAll(scores, row => row[k]))], count);
        return chosen.Length == 0 ? Stub(machine, kernel, bits) : new KernelMachine(rounded.Take(chosen), kernel, coefficients, biases);
    }

    /// <summary>The kernel without the terms that make up under a hundredth of its trace.</summary>
    private static Kernel Pruned(Kernel kernel, SampleSet samples)
    {
        double min = DeadKernel * Trace(kernel);
        return kernel is KernelSum sum ? new KernelSum([.. sum.Terms.Where(term => Trace(new KernelSum(term)) >= min)]) : kernel;

        double Trace(Kernel part) => TensorPrimitives.SumOfMagnitudes(samples.Diagonal(part));
    }

    private static KernelMachine Stub(KernelMachine machine, Kernel kernel, int bits = 32) =>
        new(
            SupportVectors.From(new float[machine.Input.Length], machine.Input.Length, bits),
            kernel,
            new float[machine.Output.Length],
            machine.Biases.ToArray());

    private static double Error(KernelMachine original, KernelMachine shrunk, SampleSet samples) =>
        Enumerable.Range(0, samples.Count)
            .Sum(i => Math.Pow(TensorPrimitives.Distance(Table.Apply(original, samples[i]), Table.Apply(shrunk, samples[i])), 2));

    private static Model With(Model model, Dictionary<KernelMachine, KernelMachine> machines) =>
        With(model, stage => stage is KernelMachine machine ? machines[machine] : stage);

    private static Model With(Model model, Func<Stage, Stage> change)
    {
        return model.With(pipeline: Replace(model.Pipeline));

        Stage Replace(Stage stage) => stage switch
        {
            Chain => new Chain(stage.Input, stage.Parts.Select(Replace)),
            Branches => new Branches([.. stage.Parts.Select(Replace)]),
            _ => change(stage),
        };
    }
}
