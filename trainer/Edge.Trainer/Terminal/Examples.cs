using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace Edge.Trainer.Terminal;

/// <summary>Ends each command's help with an example.</summary>
internal static class Examples
{
    private static readonly ConditionalWeakTable<Command, string[]> Known = [];

    public static Command WithExample(this Command command, params string[] examples)
    {
        Known.Add(command, examples);
        return command;
    }

    public static void ShowInHelp(Command root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    private sealed class HelpWithExamples(HelpAction plain) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int code = plain.Invoke(parseResult);
            if (Known.TryGetValue(parseResult.CommandResult.Command, out string[]? examples))
            {
                parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {string.Join("\n  ", examples)}");
            }

            return code;
        }
    }
}
