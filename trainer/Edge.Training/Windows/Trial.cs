using System.Buffers;
using Edge.Core.Quality;
using Edge.Core.Signal;

namespace Edge.Training.Windows;

/// <summary>What is known about one window or epoch.</summary>
/// <param name="Class">Its position among the set's classes.</param>
/// <param name="Subject">Whose it is.</param>
/// <param name="Session">The sitting, within the subject.</param>
/// <param name="Run">The run, within the session.</param>
/// <param name="Recording">The position of its recording in the dataset.</param>
/// <param name="Block">The stimulus or block within the recording. Windows of one block are not independent.</param>
/// <param name="Stretch">The gap-free stretch within the recording.</param>
/// <param name="Time">Seconds from the recording's start to its end, or to its stimulus.</param>
/// <param name="Fault">Why the device would refuse it.</param>
internal sealed record Trial(
    int Class, string Subject, string Session, string Run, int Recording, int Block, int Stretch, double Time, SignalFault Fault)
{
    /// <summary>What the fault is judged from, by electrode. Empty for an average of epochs, which were each judged before.</summary>
    public ElectrodeQuality[] Quality { get; init; } = [];

    /// <inheritdoc cref="Core.Windows.Window.Signature"/>
    public float[] Signature { get; init; } = [];

    public bool IsClean => Fault == SignalFault.None;

    public Trial JudgedBy(SignalLimits limits, int spares)
    {
        SignalFault fault = Quality.Length == 0 ? Fault : limits.Judge(Quality, spares).Fault;
        if (limits.Familiar is not null)
        {
            float[] scratch = ArrayPool<float>.Shared.Rent(limits.Scratch);
            fault = limits.Compare(FaultSite.Everywhere(fault), Quality, Signature, scratch).Fault.Fault;
            ArrayPool<float>.Shared.Return(scratch);
        }

        return fault == Fault ? this : this with { Fault = fault };
    }
}
