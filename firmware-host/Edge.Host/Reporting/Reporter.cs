using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;

namespace Edge.Host.Reporting;

/// <summary>What a session is about to stream.</summary>
/// <param name="Source">In words.</param>
/// <param name="IsSynthetic">The signal comes from no person.</param>
/// <param name="Rate">Nominal samples per second.</param>
/// <param name="Channels">The electrodes, in the order of a frame.</param>
/// <param name="Model">Null unless it decides.</param>
internal sealed record StreamInfo(string Source, bool IsSynthetic, double Rate, string[] Channels, Model? Model);

/// <summary>
/// Tells a person or a program what happens. Between the start and the summary it must not allocate. Times are seconds on the sample clock.
/// </summary>
internal abstract class Reporter
{
    public abstract void Start();

    public virtual void Frame(long index, long time, ReadOnlySpan<float> microvolts)
    {
    }

    /// <summary>Each channel's faults over the last half second.</summary>
    public abstract void Quality(double time, long lostSamples, ReadOnlySpan<SignalFault> faults);

    /// <param name="decision">The decoder's answer.</param>
    /// <param name="words">Its model's names.</param>
    /// <param name="output">The class that the outputs hold, after the dwell time.</param>
    /// <param name="latencyMs">Null where it has no meaning.</param>
    public abstract void Decision(in Decision decision, DecisionJson words, string? output, double? latencyMs);

    public abstract void Marker(double time, double duration, ReadOnlySpan<char> label);

    public abstract void Fault(double time, string name, string message, string? channel = null);

    public abstract void ModelChanged(double time, Model model);

    public abstract void Screening(in ScreeningResult result, DecisionJson words);

    public abstract void End(Summary summary);
}
