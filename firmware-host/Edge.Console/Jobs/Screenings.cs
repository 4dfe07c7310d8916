using System.Text.Json;
using Edge.Console.Children;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Console.Jobs;

/// <summary>Works out each screening session's result, once.</summary>
internal sealed class Screenings(Library library, Task shutdown)
{
    private const string ReportName = "report.html";

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Task<RecordingEntry>> _running = [];

    /// <summary>Judges a session by its model, and keeps the result with it. Those who ask at once share one trainer.</summary>
    public Task<RecordingEntry> JudgeAsync(string id)
    {
        lock (_gate)
        {
            RecordingEntry entry = library.Recordings[id];
            return entry switch
            {
                { Screening: not null } => Task.FromResult(entry),
                { Model: null } or { Completion: Completion.Recording } =>
                    throw RefusalException.Conflict("That is not a finished screening session."),
                _ when _running.GetValueOrDefault(id) is { IsCompleted: false } running => running,
                _ => _running[id] = Task.Run(() => RunTrainerAsync(entry)),
            };
        }
    }

    /// <summary>Judges those of these sessions that have no result yet. One that cannot be judged says why when it is opened.</summary>
    public async Task SettleAsync(Func<RecordingEntry, bool> which)
    {
        var waiting =
            library.Recordings.All.Where(run => run is { Model: not null, Screening: null, Completion: not Completion.Recording });
        foreach (RecordingEntry session in waiting.Where(which))
        {
            try
            {
                await JudgeAsync(session.Id);
            }
            catch (Exception failure) when (failure is RefusalException or InputException or IOException)
            {
                // The next session may fare better.
            }
        }
    }

    /// <summary>Completes when no trainer is at work on a result.</summary>
    public async Task IdleAsync()
    {
        Task[] running;
        lock (_gate)
        {
            running = [.. _running.Values];
        }

        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<RecordingEntry> RunTrainerAsync(RecordingEntry session)
    {
        ModelEntry model = library.Models[session.Model];
        Performance? performance = session.Performance ?? ScoreFromFile(session);
        using WorkFolder work = library.NewWorkFolder();
        string[] arguments =
        [
            "screen", $"{WorkFolder.ToLibrary}models/{model.Id}.edge", $"{WorkFolder.ToLibrary}recordings/{session.Id}.bdf",
            "--report", ReportName, "--json",
        ];
        JsonElement result =
            (await new ChildProcess(Sibling.Trainer, arguments) { WorkingDirectory = work.Root }.RunAsync(shutdown)).Result();
        await File.WriteAllTextAsync(work.PathOf(ReportName), ServerPaths.Remove(await File.ReadAllTextAsync(work.PathOf(ReportName))));
        return library.Edit(() =>
        {
            // Read again, as its code may have been corrected meanwhile.
            RecordingEntry current = library.Recordings[session.Id] with { Performance = performance };
            RecordingEntry judged = new ScreeningRules(library).Conclude(current, library.Models.Find(model.Id) ?? model, result);

            // The trainer's report would show the outcome that is withheld.
            if (judged.Sheet!.Reasons.Count == 0)
            {
                work.Keep(ReportName, library.Recordings.ReportOf(session.Id));
            }

            library.Recordings.Save(judged);
            return judged;
        });
    }

    /// <summary>A session during which the power went has its answers only in its file.</summary>
    private Performance? ScoreFromFile(RecordingEntry session)
    {
        if (library.Studies.Find(session.Study)?.Frozen?.Kind != ProtocolKind.NBack)
        {
            return null;
        }

        using Recording recording = RecordingFile.Open(library.Recordings.FileOf(session.Id));
        var scorecard = new Scorecard();
        foreach (Marker marker in recording.Events)
        {
            scorecard.Add(marker.Label, marker.Onset);
        }

        return scorecard.Result;
    }
}
