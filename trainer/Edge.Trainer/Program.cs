using System.CommandLine;
using Edge.Core;
using Edge.Trainer.Commands;
using Edge.Trainer.Recordings;
using Edge.Trainer.Terminal;

const int BadInput = 2, Interrupted = 130;

// Windows would otherwise write its old code page, which loses "µV" and breaks JSON.
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
}

RootCommand root = new(
    "Fits EEG classifiers, scores them on held-out data, and writes models for edge-host. A research tool, not a medical device.")
{
    TrainCommand.Create(),
    EvaluateCommand.Create(),
    CompareCommand.Create(),
    PredictCommand.Create(),
    ScreenCommand.Create(),
    InspectCommand.Create(),
    ConvertCommand.Create(),
    ManifestCommand.Create(),
    RecipesCommand.Create(),
};
Examples.ShowInHelp(root.WithExample("edge-trainer train my-recordings -o model.edge"));

ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    string command = parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ";
    Screen.Error($"{parsed.Errors[^1].Message} See `edge-trainer {command}--help`.");
    return BadInput;
}

try
{
    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
{
    Screen.Error(failure.Message);
    return BadInput;
}
catch (OutOfMemoryException)
{
    Screen.Error("ran out of memory. Use fewer recordings, --channels or --threads.");
    return BadInput;
}
catch (OperationCanceledException)
{
    Screen.Error($"stopped. {WorkDirFlags.WhatIsKept(parsed)}");
    return Interrupted;
}
