namespace Edge.Host.Sources;

/// <summary>Turns a source into one numbered stream, in which every sample is a frame or part of a gap.</summary>
internal abstract class SampleReader : IDisposable
{
    /// <summary>The samples accounted for so far.</summary>
    public abstract long Position { get; }

    /// <summary>Samples per second of CLOCK_MONOTONIC, or of a simulation's clock.</summary>
    public abstract double MeasuredRate { get; }

    /// <summary>The attempts to get the stream back.</summary>
    public abstract long Resets { get; }

    /// <summary>Null unless the source has two clocks.</summary>
    public virtual long? Slips => null;

    /// <summary>Does all that may allocate or fail before the stream starts.</summary>
    /// <param name="deliver">Gets the stream, on the thread that polls.</param>
    /// <param name="limit">The position at which it ends.</param>
    /// <exception cref="Hardware.DeviceException">The source cannot be used.</exception>
    public abstract void Prepare(StreamHandler deliver, long limit);

    public abstract void Start();

    /// <summary>Waits briefly for the source, and delivers what it has.</summary>
    /// <returns>False once the limit is reached.</returns>
    public abstract bool Poll();

    /// <summary>Leaves the source safe and idle.</summary>
    public abstract void Stop();

    public abstract void Dispose();
}
