using Edge.Core.Kernels;
using Edge.Core.Quality;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Core.Models;

/// <summary>A trained pipeline, from samples to class probabilities. It is immutable, so decoders can share one.</summary>
public sealed class Model
{
    internal Model(FrontEnd frontEnd, Stage pipeline, DecisionRule rule, Provenance provenance)
    {
        FrontEnd = frontEnd;
        Pipeline = pipeline;
        Rule = rule;
        Provenance = provenance;
    }

    /// <summary>The electrodes that it needs.</summary>
    public IReadOnlyList<string> Channels => FrontEnd.Channels;

    /// <summary>The classes, in the order of a decision's probabilities.</summary>
    public IReadOnlyList<string> Classes => Rule.Classes;

    /// <summary>The rate at which it works. A decoder resamples to it.</summary>
    public double Rate => FrontEnd.Rate;

    /// <summary>The length of the signal behind one decision.</summary>
    public double WindowSeconds => FrontEnd.Length / Rate;

    /// <summary>The time between decisions, unless it is locked to events.</summary>
    public double HopSeconds => FrontEnd.Hop / Rate;

    /// <summary>Whether it decides once per marker.</summary>
    public bool IsEventLocked => FrontEnd.Epochs is not null;

    /// <summary>The markers that it decides on.</summary>
    public IReadOnlyList<string> Triggers => FrontEnd.Epochs?.Triggers ?? [];

    /// <summary>Whether its classes are two groups of people, so that a session gives a screening result.</summary>
    public bool IsCohort => Rule.Cohort is not null;

    /// <summary>What a decision's command can be; empty if it issues none.</summary>
    public IReadOnlyList<string> Commands => Rule.Commands is { Items.Length: > 0 } flashed
        ? flashed.Items
        : [.. Classes.Where((_, k) => IssuesCommands && k != Rule.Idle)];

    internal bool IssuesCommands => Rule.Commands is not null || Rule.Trials is not null;

    internal FrontEnd FrontEnd { get; }

    /// <summary>From a window to one score per class.</summary>
    internal Stage Pipeline { get; }

    /// <summary>A pipeline for each set of electrodes that it can do without.</summary>
    internal Fallback[] Fallbacks { get; private init; } = [];

    internal IEnumerable<Stage> AllPipelines => [Pipeline, .. Fallbacks.Select(fallback => fallback.Pipeline)];

    internal DecisionRule Rule { get; }

    internal Provenance Provenance { get; }

    internal int SupportVectors => Pipeline.Leaves().OfType<KernelMachine>().Sum(machine => machine.Vectors.Count);

    /// <summary>The length of the longest feature vector that a classifier reads.</summary>
    internal int Features => Pipeline.Leaves().OfType<KernelMachine>().Select(machine => (int?)machine.Input.Length).Max()
        ?? Pipeline.Leaves().Where(stage => stage.Input.Rows == 1).Select(stage => stage.Input.Length).DefaultIfEmpty().Max();

    /// <summary>Reads a model file.</summary>
    /// <exception cref="InputException">It is missing, damaged, or from a newer Edge.</exception>
    public static Model Load(string path) => ModelFile.Load(path);

    /// <summary>Reads a model from the bytes of its file, such as an embedded resource.</summary>
    /// <exception cref="InputException">They are damaged, or from a newer Edge.</exception>
    public static Model FromBytes(ReadOnlySpan<byte> bytes) => ModelFile.Parse(bytes.ToArray(), "model");

    /// <summary>A copy with some parts replaced.</summary>
    internal Model With(
        FrontEnd? frontEnd = null, Stage? pipeline = null, DecisionRule? rule = null, Provenance? provenance = null,
        Fallback[]? fallbacks = null) =>
        new(frontEnd ?? FrontEnd, pipeline ?? Pipeline, rule ?? Rule, provenance ?? Provenance) { Fallbacks = fallbacks ?? Fallbacks };

    /// <summary>The position of the fallback for exactly the electrodes that a window has lost; −1 if there is none.</summary>
    internal int FallbackFor(ReadOnlySpan<ElectrodeQuality> window)
    {
        if (Fallbacks.Length == 0)
        {
            return -1;
        }

        Span<int> lost = stackalloc int[window.Length];
        int count = 0;
        for (int c = 0; c < window.Length; c++)
        {
            if (FrontEnd.Limits.For(c).IsLost(window[c]))
            {
                lost[count++] = c;
            }
        }

        int index = count == 0 ? -1 : Fallbacks.Length - 1;
        while (index >= 0 && !lost[..count].SequenceEqual(Fallbacks[index].Lost))
        {
            index--;
        }

        return index;
    }

    /// <summary>The pipeline that decides a window of this quality.</summary>
    internal Stage PipelineFor(ReadOnlySpan<ElectrodeQuality> window) =>
        FallbackFor(window) is >= 0 and int index ? Fallbacks[index].Pipeline : Pipeline;
}
