using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Host.Outputs;
using Edge.Host.Sources;

namespace Edge.Host.Models;

/// <summary>A model that is ready to run on the session's board.</summary>
internal sealed record LoadedModel(Model Model, Decoder Decoder, DecisionJson Words);

/// <summary>
/// Prepares models: the first during start-up, and a new one on request. That allocates by nature, so it happens away from the threads
/// that read and decide, and its bytes are counted apart.
/// </summary>
internal sealed class ModelLoader(string path, long memoryBudget, Rig rig, PinPlan pins)
{
    private object? _outcome;
    private long _allocatedBytes;

    /// <summary>Where every decoder's decisions go.</summary>
    public Action<Decision>? OnDecision { get; set; }

    public long AllocatedBytes => Volatile.Read(ref _allocatedBytes);

    /// <summary>Held during a reload, so that whoever takes it sees the bytes of whole reloads only.</summary>
    public Lock Reloading { get; } = new();

    /// <exception cref="InputException">It is over the memory budget, or does not suit the board or the pins.</exception>
    public LoadedModel Prepare(Model model)
    {
        if (memoryBudget < long.MaxValue && Decoder.Plan(model, rig.Board.Rate).TotalBytes is long bytes && bytes > memoryBudget)
        {
            throw new InputException(
                path,
                $"needs {bytes} bytes, and --memory-budget allows {memoryBudget}",
                "Raise the budget, or train with a smaller --budget.");
        }

        string[] present = [.. rig.Board.Inputs().Select(input => input.Name)];
        string missing = string.Join(", ", model.Channels.Where(name => ChannelNames.IndexOf(present, name) < 0));
        if (missing.Length > 0 && rig.Recording is null)
        {
            throw new InputException(
                rig.Board.Name,
                $"lacks {missing}, which the model needs (it has {string.Join(", ", present)})",
                $"Say which electrode is on each input, as in --electrodes {string.Join(',', model.Channels)}.");
        }

        pins.CheckClasses(model, path);
        var decoder = new Decoder(model, rig.Board.Name, rig.Board.Channels(), rig.Board.Rate, Forward);
        WarmUp.Run(model, rig.Board.Rate);
        return new LoadedModel(model, decoder, new DecisionJson(model));
    }

    /// <summary>Reads the model's file again.</summary>
    public void Reload()
    {
        lock (Reloading)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Volatile.Write(ref _outcome, Prepare(Model.Load(path)));
            }
            catch (InputException failure)
            {
                Volatile.Write(
                    ref _outcome, $"{failure.Message[..Math.Min(failure.Message.Length, 900)]} The previous model keeps running.");
            }

            Volatile.Write(ref _allocatedBytes, _allocatedBytes + GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    /// <summary>
    /// A <see cref="LoadedModel"/>, or the message that says why there is none; null if no reload has ended since the last call.
    /// </summary>
    public object? TakeOutcome() => Volatile.Read(ref _outcome) is null ? null : Interlocked.Exchange(ref _outcome, null);

    private void Forward(Decision decision) => OnDecision?.Invoke(decision);
}
