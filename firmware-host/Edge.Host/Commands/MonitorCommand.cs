namespace Edge.Host.Commands;

internal sealed class MonitorCommand : StreamCommand
{
    public MonitorCommand()
        : base("monitor", """
            Watch the signal's quality, with no model and no file.
            Example: edge-host monitor --board pieeg
            """) => Stream((_, plan) => plan with { WithQuality = true });
}
