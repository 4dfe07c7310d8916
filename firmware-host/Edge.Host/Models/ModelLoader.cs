using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Host.Contacts;
using Edge.Host.Sources;

namespace Edge.Host.Models;

/// <summary>A model that is ready to run on the session's source.</summary>
internal sealed record LoadedModel(Model Model, Decoder Decoder, DecisionJson Words, ElectrodeLimits[] Limits);

/// <summary>
/// Prepares models: the first during start-up, and a new one on request. That allocates by nature, so it happens away from the threads
/// that read and decide, and its bytes are counted apart.
/// </summary>
/// <param name="path">The model's file.</param>
/// <param name="memoryBudget">The most that a decoder may hold.</param>
/// <param name="rig">The source.</param>
/// <param name="checkOutputs">Throws if a model does not suit the session's pins or streams.</param>
internal sealed class ModelLoader(string path, long memoryBudget, Rig rig, Action<Model> checkOutputs)
{
    // Parsing copies a file a few times over, and widens vectors that are stored in 8 bits.
    private const int BytesPerFileByte = 12, MaxMessageLength = 900;

    private readonly ReloadArena _arena = new();
    private object? _outcome;
    private long _allocatedBytes;

    /// <summary>Where every decoder's decisions go.</summary>
    public Action<Decision>? OnDecision { get; set; }

    public long AllocatedBytes => Volatile.Read(ref _allocatedBytes);

    /// <summary>Held during a reload, so that whoever takes it sees the bytes of whole reloads only.</summary>
    public Lock Reloading { get; } = new();

    /// <summary>From now on, no reload causes a garbage collection.</summary>
    public void ForbidCollections()
    {
        lock (Reloading)
        {
            _arena.Reserve();
        }
    }

    /// <exception cref="InputException">It is over the memory budget, or does not suit the source or the outputs.</exception>
    public LoadedModel Prepare(Model model)
    {
        StreamLayout layout = rig.Layout;
        long bytes = Decoder.Plan(model, layout.Rate).TotalBytes;
        if (bytes > memoryBudget)
        {
            throw new InputException(
                path,
                $"needs {bytes} bytes, and --memory-budget allows {memoryBudget}",
                "Raise the budget, or train with a smaller --budget.");
        }

        string[] present = layout.Names;
        string missing = string.Join(", ", model.Channels.Where(name => ChannelNames.IndexOf(present, name) < 0));
        if (missing.Length > 0)
        {
            throw new InputException(
                layout.Name,
                $"lacks {missing}, which the model needs (it has {string.Join(", ", present)})",
                rig.NamingFix(model.Channels));
        }

        checkOutputs(model);

        // One decoder runs, and another warms each pipeline up.
        RequireRoom(bytes * (1 + model.AllPipelines.Count()));
        var decoder = new Decoder(model, layout.Name, layout.Channels, layout.Rate, Forward);
        WarmUp.Run(model, (int)layout.Rate);
        return new LoadedModel(model, decoder, new DecisionJson(model), ContactWatch.LimitsOf(model, layout.Channels));
    }

    /// <summary>Reads the model's file again.</summary>
    public void Reload()
    {
        lock (Reloading)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Volatile.Write(ref _outcome, Load());
            Volatile.Write(ref _allocatedBytes, _allocatedBytes + GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    /// <summary>
    /// A <see cref="LoadedModel"/>, or the message that says why there is none; null if no reload has ended since the last call.
    /// </summary>
    public object? TakeOutcome() => Volatile.Read(ref _outcome) is null ? null : Interlocked.Exchange(ref _outcome, null);

    private object Load()
    {
        // A constant, since any number of further requests must allocate nothing.
        if (!_arena.HasRoomFor(1 << 20))
        {
            return "Earlier reloads have used up the memory that is set aside for them. Restart edge-host to load this model. "
                + "The previous model keeps running.";
        }

        try
        {
            var file = new FileInfo(path);
            RequireRoom(file.Exists ? BytesPerFileByte * LengthOf(file) : 0);
            return Prepare(Model.Load(path));
        }
        catch (Exception failure) when (failure is InputException or IOException)
        {
            return $"{failure.Message[..Math.Min(failure.Message.Length, MaxMessageLength)]} The previous model keeps running.";
        }

        static long LengthOf(FileInfo file) => (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
    }

    private void RequireRoom(long bytes)
    {
        if (!_arena.HasRoomFor(bytes))
        {
            throw new InputException(path, "needs more memory than is left for reloads", "Restart edge-host to load it.");
        }
    }

    private void Forward(Decision decision) => OnDecision?.Invoke(decision);
}
