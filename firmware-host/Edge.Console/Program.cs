using System.CommandLine;
using Edge.Console.Setup;
using Edge.Console.Web;
using Edge.Core;

var options = new SettingOptions();
var command = new RootCommand("""
    Fit the headset, calibrate, train, go live and screen, from a browser. A research tool, not a medical device.

    Examples:
      edge-console --board simulated
      edge-console --board pieeg --listen 0.0.0.0:8080

    Each option is also an environment variable, such as EDGE_CONSOLE_BOARD. EDGE_CONSOLE_TOKEN sets the access token.
    """);
options.AddTo(command);
command.SetAction(async parsed =>
{
    try
    {
        await Server.RunAsync(Settings.From(options.Read(parsed)), Console.Out);
        return 0;
    }
    catch (InputException failure)
    {
        await Console.Error.WriteLineAsync(failure.Message);
        return 2;
    }
});

ParseResult arguments = command.Parse(args);

// The server handles SIGINT and SIGTERM itself, so that a recording is closed first.
int exitCode = await arguments.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
return arguments.Errors.Count > 0 ? 2 : exitCode;
