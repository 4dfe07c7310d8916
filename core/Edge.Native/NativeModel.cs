using Edge.Core.Models;

namespace Edge.Native;

/// <summary>What an <c>edge_model</c> stands for.</summary>
internal sealed unsafe class NativeModel : IDisposable
{
    private readonly NativeHeap _heap = new();

    public NativeModel(Model model)
    {
        Model = model;
        Info = _heap.Allocate<ModelInfo>();
        *Info = new ModelInfo
        {
            Size = sizeof(ModelInfo),
            ChannelCount = model.Channels.Count,
            Channels = _heap.Texts(model.Channels),
            ClassCount = model.Classes.Count,
            Classes = _heap.Texts(model.Classes),
            TriggerCount = model.Triggers.Count,
            Triggers = _heap.Texts(model.Triggers),
            Rate = model.Rate,
            WindowSeconds = model.WindowSeconds,
            HopSeconds = model.HopSeconds,
            CommandCount = model.Commands.Count,
            Commands = _heap.Texts(model.Commands),
        };
    }

    public Model Model { get; }

    public ModelInfo* Info { get; }

    public void Dispose() => _heap.Dispose();
}
