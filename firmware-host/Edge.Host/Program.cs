using System.CommandLine;
using Edge.Core;
using Edge.Hardware;
using Edge.Hardware.Linux;
using Edge.Host.Commands;
using Edge.Host.Lsl;
using Edge.Host.Reporting;

var root = new RootCommand("""
    Reads an ADS1299, real or simulated, and decides live. A research tool, not a medical device.

    Example: edge-host run --model model.edge --board simulated
    """)
{
    new RunCommand(),
    new RecordCommand(),
    new MonitorCommand(),
    new DoctorCommand(),
    new ImpedanceCommand(),
    new ParkCommand(),
    new StreamsCommand(),
    new BenchCommand(),
};

ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    string command = parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ";
    string problem = parsed.UnmatchedTokens.Count > 0 ? $"'{parsed.UnmatchedTokens[0]}' is not understood." : parsed.Errors[0].Message;
    return Terminal.Fail($"{problem} See `edge-host {command}--help`.", ExitCode.BadInput);
}

int exitCode = Invoke(parsed);
if (LibLsl.IsLoaded)
{
    // Its threads are still running, and an ordinary exit would destroy their globals under them.
    Libc.ExitAtOnce(exitCode);
}

return exitCode;

static int Invoke(ParseResult parsed)
{
    try
    {
        return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
    catch (InputException failure)
    {
        return Terminal.Fail(failure.Message, ExitCode.BadInput);
    }
    catch (DeviceException failure)
    {
        return Terminal.Fail(failure.Message, ExitCode.Failed);
    }
}
