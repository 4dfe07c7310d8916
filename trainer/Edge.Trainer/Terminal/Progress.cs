using System.Runtime.InteropServices;
using System.Text.Json;
using Edge.Training.Maths;
using Spectre.Console;

namespace Edge.Trainer.Terminal;

internal enum ProgressStyle
{
    /// <summary>Bars on a terminal, and nothing in a pipe.</summary>
    Auto,
    Json,
    None,
}

/// <summary>
/// Runs a long job, with its progress on standard error. Ctrl-C cancels it between solver calls; a second Ctrl-C ends the program at once.
/// </summary>
internal static class Progress
{
    public static T Run<T>(ProgressStyle style, int? threads, Func<Work, T> job)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        });
        T result = style == ProgressStyle.Auto && !Console.IsErrorRedirected
            ? WithBars(report => job(new Work(report, threads, stop.Token)))
            : job(new Work(style == ProgressStyle.Json ? WriteLine : null, threads, stop.Token));
        stop.Token.ThrowIfCancellationRequested();
        return result;
    }

    private static void WriteLine(string stage, int done, int total) =>
        Console.Error.WriteLine(JsonSerializer.Serialize(new { type = "progress", stage, done, total }));

    private static T WithBars<T>(Func<Action<string, int, int>, T> job) => AnsiConsole
        .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
        .Progress()
        .AutoClear(true)
        .HideCompleted(true)
        .Columns(new SpinnerColumn(), new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
        .Start(bars =>
        {
            Dictionary<string, ProgressTask> tasks = [];
            return job((stage, done, total) =>
            {
                if (done == 0 || !tasks.TryGetValue(stage, out ProgressTask? task))
                {
                    tasks[stage] = task = bars.AddTask(Markup.Escape(Screen.Plain(stage)), maxValue: Math.Max(1, total));
                }

                if (stage == Work.SearchStage)
                {
                    task.IsIndeterminate = true;
                    task.MaxValue = total + 1;
                    task.Description = $"Searching: {done:N0} candidates tried";
                }

                task.Value = done;
            });
        });
}
