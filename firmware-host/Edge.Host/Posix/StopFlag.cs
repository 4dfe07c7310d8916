namespace Edge.Host.Posix;

/// <summary>A request to end the session, which any thread may make.</summary>
internal sealed class StopFlag
{
    private volatile bool _isRaised;

    public bool IsRaised => _isRaised;

    public void Raise() => _isRaised = true;
}
